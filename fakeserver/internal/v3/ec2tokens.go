package v3

import (
	"encoding/json"
	"errors"
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/ec2"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

var errNoAccessKey = errors.New("the credentials name no access key")

func ec2Login(x *web.Exchange) error {
	token, err := SignatureLogin(x, "identity:ec2tokens_validate", ec2.Request.Verify)
	if err != nil {
		return err
	}
	return SendToken(x, http.StatusOK, token)
}

// SignatureLogin issues a token for a signed request that an admin or a service forwards. The error is a fault.
func SignatureLogin(x *web.Exchange, action string, verify func(r ec2.Request, secret string) error) (*identity.Token, error) {
	caller, err := Caller(x)
	if err != nil {
		return nil, err
	}
	if !caller.HasRole("admin") && !caller.HasRole("service") {
		return nil, Forbidden(action)
	}
	signed, err := readSignedRequest(x)
	if err != nil {
		return nil, err
	}
	var flaw error
	matches := func(secret identity.Secret) bool {
		if flaw = verify(signed, string(secret)); flaw == nil {
			flaw = signed.CheckAge(x.Store.Clock.Now())
		}
		return flaw == nil
	}
	token, err := x.Login(identity.ScopeRequest{Kind: identity.DefaultScope}, identity.Signature{Access: signed.Access, Matches: matches})
	switch {
	case flaw != nil:
		return nil, Unauthorized(flaw)
	case errors.Is(err, identity.UnknownKey):
		return nil, web.Refuse(http.StatusNotFound, "Could not find the credential.", err)
	case err != nil:
		return nil, Unauthorized(err)
	}
	return token, nil
}

func readSignedRequest(x *web.Exchange) (signed ec2.Request, err error) {
	body, err := x.ReadJSON()
	if err != nil {
		return signed, err
	}
	if len(body) == 0 {
		return signed, web.Errorf(http.StatusBadRequest, "Expecting to find credentials in the request body.")
	}
	for _, key := range []string{"credentials", "credential", "ec2Credentials"} {
		if body[key] == nil {
			continue
		}
		encoded, _ := json.Marshal(body[key]) // it was decoded a moment ago
		if err := json.Unmarshal(encoded, &signed); err != nil {
			return signed, web.Errorf(http.StatusBadRequest, "Invalid input: %v.", err)
		}
		break
	}
	if signed.Access == "" {
		return signed, Unauthorized(errNoAccessKey)
	}
	return signed, nil
}
