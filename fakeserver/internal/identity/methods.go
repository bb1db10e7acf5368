package identity

import (
	"iter"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// Methods is the set of ways in which a token's holder proved who they are.
type Methods uint8

// The methods of authentication.
const (
	ByPassword Methods = 1 << iota
	ByToken
	ByApplicationCredential
	ByAccessKey
	BySignature
	ByTOTP
	ByFederation
	ByOAuth1
)

// The names of the methods that a fixtures file has no use for. A token names its protocol in place of OpenIDMethod.
const (
	OpenIDMethod = "openid"
	OAuth1Method = "oauth1"
)

// Has reports whether the set holds any of the given methods.
func (m Methods) Has(methods Methods) bool { return m&methods != 0 }

// loginMethods are those that a v3 login or a multi-factor rule can name.
var loginMethods = [...]struct {
	method Methods
	name   fixtures.AuthMethod
}{
	{ByFederation, OpenIDMethod},
	{ByOAuth1, OAuth1Method},
	{ByTOTP, fixtures.TOTPMethod},
	{ByApplicationCredential, fixtures.ApplicationCredentialMethod},
	{ByToken, fixtures.TokenMethod},
	{ByPassword, fixtures.PasswordMethod},
}

// Names yields Keystone's names for the methods.
func (m Methods) Names() iter.Seq[string] {
	return func(yield func(string) bool) {
		if m.Has(BySignature|ByAccessKey) && !yield("ec2credential") {
			return
		}
		for _, known := range loginMethods {
			if m.Has(known.method) && !yield(string(known.name)) {
				return
			}
		}
	}
}

// methodsNamed leaves out the names that the fake has no method for, as Keystone does with one that is switched off.
func methodsNamed(names []fixtures.AuthMethod) (methods Methods) {
	for _, known := range loginMethods {
		if slices.Contains(names, known.name) {
			methods |= known.method
		}
	}
	return methods
}
