package hpv2

import (
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/ec2"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/hp"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	v2 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

const (
	noTenantPrefix identity.Reason = "the access key is not prefixed with a tenant id"
	signedForOther identity.Reason = "AWSAccessKeyId is prefixed with another tenant id than access"
)

func signatureLogin(x *web.Exchange) error {
	request, err := x.ReadSigned("ec2Credentials")
	if err != nil {
		return err
	}
	if request.Access == "" || request.Signature == "" || len(request.Params) == 0 {
		return web.Errorf(http.StatusBadRequest, "Expecting to find access, signature and params in ec2Credentials.")
	}
	token, err := logInSigner(x, request)
	if err != nil {
		return loginRefusals.Refuse(err)
	}
	return v2.NewAccess(x, token, hp.TimeLayout).Document().SendJSON(x, http.StatusOK)
}

// logInSigner takes the scope from the first prefix. A second one, on a key migrated from Swift, is part of the key.
func logInSigner(x *web.Exchange, request ec2.Request) (*identity.Token, error) {
	tenant, key, prefixed := strings.Cut(request.Access, ":")
	if !prefixed {
		return nil, noTenantPrefix
	}
	// "access" is not signed, so on its own it would let a signature for one tenant open another.
	if signed := request.Params["AWSAccessKeyId"]; signed != request.Access && strings.HasSuffix(signed, ":"+key) {
		return nil, signedForOther
	}
	scope := identity.ScopeRequest{
		Kind: identity.ProjectScope, Target: identity.DomainRef{ID: identity.ID(tenant)}, Roles: readRoleFilter(x),
	}
	return x.SignatureLogin(scope, key, request.VerifyQuery)
}

// writeJSONFault is for the one operation that has no XML.
func writeJSONFault(x *web.Exchange, fault *web.Fault) {
	_ = hp.Fault(x, fault).SendJSON(x, fault.Status) // a fault always encodes
}
