// Package newuser has what a user whom the suite creates needs in order to log in under any password policy.
package newuser

import (
	"crypto/rand"
	"strings"
	"unicode"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// Options returns Keystone's user options that exempt a user from lock-out and from a change of password on first use.
func Options() map[string]bool {
	return map[string]bool{
		"ignore_lockout_failure_attempts":       true,
		"ignore_change_password_upon_first_use": true,
		// Keystone expires a new user's first password before it reads the option above.
		"ignore_password_expiry": true,
	}
}

// Password returns a random password with two characters of each class that policies ask for. It stays well under
// the length at which bcrypt cuts a password off.
func Password() fixtures.Secret { return PasswordLike("") }

// PasswordLike is a Password that also has the punctuation and the non-ASCII letters of the model.
func PasswordLike(model fixtures.Secret) fixtures.Secret {
	unusual := strings.Map(func(r rune) rune {
		if r <= unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r)) {
			return -1
		}
		return r
	}, string(model))
	return fixtures.Secret("Kc7!Qx4@" + unusual + rand.Text()[:randomLength])
}

// randomLength gives 100 bits.
const randomLength = 20

// PasswordForms returns the kinds of password to try in turn on a server whose policy refuses one: the usual, a short
// one, one without punctuation, and a long one.
func PasswordForms() []func() fixtures.Secret {
	return []func() fixtures.Secret{
		Password,
		func() fixtures.Secret { return fixtures.Secret("Kc7!" + rand.Text()[:12]) },
		func() fixtures.Secret { return fixtures.Secret("Kc7x" + rand.Text()[:12]) },
		func() fixtures.Secret { return Password() + "#e9" + Password() },
	}
}
