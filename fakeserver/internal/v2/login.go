package v2

import (
	"cmp"
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/xmlbody"
)

// Credential reads one kind of credential.
type Credential func(web.Object) identity.Proof

// LoginSyntax is what a dialect accepts in POST /v2.0/tokens.
type LoginSyntax struct {
	Namespaces []string
	// Credentials are by their key in "auth".
	Credentials map[string]Credential
}

// Read returns the credential and the tenant of a login. With no tenant, the scope is Unscoped.
func (s LoginSyntax) Read(x *web.Exchange) (identity.Proof, identity.ScopeRequest, error) {
	body, err := Read(x, xmlbody.Vocabulary{Namespaces: s.Namespaces})
	if err != nil {
		return nil, identity.ScopeRequest{}, err
	}
	body.Require("auth")
	auth := body.Object("auth")
	proof, proofErr := s.readCredential(auth)
	scope, scopeErr := readTenant(auth)
	return proof, scope, cmp.Or(body.Err(), proofErr, scopeErr)
}

func (s LoginSyntax) readCredential(auth web.Object) (identity.Proof, error) {
	var proofs []identity.Proof
	for key, read := range s.Credentials {
		if auth.Has(key) {
			proofs = append(proofs, read(auth.Object(key)))
		}
	}
	if len(proofs) != 1 {
		return nil, web.Errorf(http.StatusBadRequest, "Expecting to find one credential of a known kind in auth.")
	}
	return proofs[0], nil
}

func readTenant(auth web.Object) (identity.ScopeRequest, error) {
	tenant := identity.DomainRef{ID: identity.ID(auth.String("tenantId")), Name: auth.String("tenantName")}
	switch {
	case tenant.ID != "" && tenant.Name != "":
		return identity.ScopeRequest{}, web.Errorf(http.StatusBadRequest, "Give tenantId or tenantName, not both.")
	case tenant == identity.DomainRef{}:
		return identity.ScopeRequest{Kind: identity.Unscoped}, nil
	}
	return identity.ScopeRequest{Kind: identity.ProjectScope, Target: tenant}, nil
}

// ReadPassword reads "passwordCredentials".
func ReadPassword(credential web.Object) identity.Proof {
	if !credential.Has("userId") {
		credential.Require("username")
	}
	credential.Require("password")
	return identity.Password{
		User:     identity.DomainRef{ID: identity.ID(credential.String("userId")), Name: credential.String("username")},
		Password: identity.Secret(credential.String("password")),
	}
}

// ReadToken reads the "token" of a re-scope.
func ReadToken(token web.Object) identity.Proof {
	id := token.String("id")
	if id == "" {
		token.Missing("id")
	}
	return identity.ExistingToken{ID: id}
}
