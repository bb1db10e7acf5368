package v3

import (
	"cmp"
	"errors"
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/ec2"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

var errNoAccessKey = errors.New("the credentials name no access key")

func ec2Login(x *web.Exchange) error {
	token, err := signatureLogin(x, "identity:ec2tokens_validate", ec2.Request.Verify)
	if err != nil {
		return err
	}
	return SendToken(x, http.StatusOK, token)
}

// signatureLogin issues a token for a signed request that an admin or a service forwards. The error is a fault.
func signatureLogin(x *web.Exchange, action string, verify func(r ec2.Request, secret string) error) (*identity.Token, error) {
	caller, err := Caller(x)
	if err != nil {
		return nil, err
	}
	if !caller.HasRole("admin") && !caller.HasRole("service") {
		return nil, Forbidden(action)
	}
	signed, err := x.ReadSigned("credentials", "credential", "ec2Credentials")
	if err != nil {
		return nil, err
	}
	if signed.Access == "" {
		return nil, Unauthorized(errNoAccessKey)
	}
	token, err := x.SignatureLogin(identity.ScopeRequest{Kind: identity.DefaultScope}, signed.Access, func(secret string) error {
		return cmp.Or(verify(signed, secret), signed.CheckAge(x.Store.Clock.Now()))
	})
	switch {
	case errors.Is(err, identity.UnknownKey):
		return nil, web.Refuse(http.StatusNotFound, "Could not find the credential.", err)
	case err != nil:
		return nil, Unauthorized(err)
	}
	return token, nil
}
