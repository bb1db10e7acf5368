package hp

import (
	"errors"
	"fmt"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

// Reasons that concern the caller. Each operation has its own status for them.
const (
	NoCaller      identity.Reason = "no X-Auth-Token header"
	InvalidCaller identity.Reason = "the token in X-Auth-Token is not valid"
	OtherCaller   identity.Reason = "X-Auth-Token holds another token than the request names"
	NotOwner      identity.Reason = "only its user or a global admin may revoke a token"
)

// CallerID returns the header X-Auth-Token.
func CallerID(x *web.Exchange) string { return x.Request.Header.Get("X-Auth-Token") }

// Caller returns the token in X-Auth-Token. The error is NoCaller, InvalidCaller, the reason of a disabled account,
// or an injected fault.
func Caller(x *web.Exchange) (*identity.Token, error) {
	id := CallerID(x)
	if id == "" {
		return nil, NoCaller
	}
	caller, err := x.Authenticate(id)
	if err == nil || web.IsFault(err) || errors.Is(err, identity.UserDisabled) || errors.Is(err, identity.UserDomainDisabled) {
		return caller, err
	}
	return nil, fmt.Errorf("%w: %w", InvalidCaller, err)
}

// Revoke ends a token on behalf of the caller. A dead token is UnknownToken or TokenExpired, even when it is the
// caller's too.
func Revoke(x *web.Exchange, id string) error {
	owner, dead := x.Store.Owner(id)
	caller, err := Caller(x)
	switch {
	case errors.Is(err, InvalidCaller) && CallerID(x) == id && dead != nil:
		return dead
	case err != nil:
		return err
	case dead != nil:
		return dead
	case owner.ID != caller.User.ID && !slices.ContainsFunc(caller.GlobalRoles, isAdmin):
		return NotOwner
	case !x.Store.Revoke(id):
		return identity.UnknownToken // another request was first
	}
	return nil
}

func isAdmin(role *identity.Role) bool { return role.Name == "admin" }
