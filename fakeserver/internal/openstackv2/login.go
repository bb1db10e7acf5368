package openstackv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	v2 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v3"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

var loginSyntax = v2.LoginSyntax{
	Namespaces:  []string{v2.Namespace},
	Credentials: map[string]v2.Credential{"passwordCredentials": v2.ReadPassword, "token": v2.ReadToken},
}

var loginRefusals = v2.Statuses{
	For:       map[identity.Reason]int{identity.UserDisabled: http.StatusForbidden, identity.DelegatedToken: http.StatusForbidden},
	Otherwise: http.StatusUnauthorized,
}

func login(x *web.Exchange) error {
	proof, scope, err := loginSyntax.Read(x)
	if err != nil {
		return err
	}
	if _, byPassword := proof.(identity.Password); byPassword && scope.Kind == identity.Unscoped {
		scope.Kind = identity.DefaultScope
	}
	token, err := x.Login(scope, proof)
	if err != nil {
		return loginRefusals.Refuse(err)
	}
	return sendAccess(x, token)
}

// signatureLogin needs no caller and does not judge the timestamp: both came after Kilo.
func signatureLogin(x *web.Exchange) error {
	request, err := x.ReadSigned("credentials", "ec2Credentials")
	if err != nil {
		return err
	}
	token, err := x.SignatureLogin(identity.ScopeRequest{Kind: identity.DefaultScope}, request.Access, request.Verify)
	if err != nil {
		return v3.Unauthorized(err)
	}
	return sendAccess(x, token)
}
