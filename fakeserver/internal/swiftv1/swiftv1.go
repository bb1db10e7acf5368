// Package swiftv1 is the login that Swift had before Keystone, as HP Cloud kept it: a v2.0 login in headers.
package swiftv1

import (
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/hp"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	v2 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

// Mount adds the routes.
func Mount(r *web.Router) {
	for _, path := range []string{"/v1.0", "/v1.1", "/auth/v1.0", "/auth/v1.1"} {
		hp.Handle(r, "GET "+path, login)
	}
}

const noCredentials identity.Reason = "X-Auth-User or X-Auth-Key is missing"

var refusals = hp.Refusals(http.StatusUnauthorized, map[identity.Reason]int{
	identity.DomainDisabled: http.StatusForbidden,
	identity.KeyInactive:    http.StatusForbidden,
	identity.KeyExpired:     http.StatusForbidden,
})

func login(x *web.Exchange) error {
	user, key := x.Request.Header.Get("X-Auth-User"), x.Request.Header.Get("X-Auth-Key")
	if user == "" || key == "" {
		return refusals.Refuse(noCredentials)
	}
	tenant, name, _ := strings.Cut(user, ":")
	if tenant == "" || name == "" {
		return web.Errorf(http.StatusBadRequest, "X-Auth-User must be tenantId:username.")
	}
	scope := identity.ScopeRequest{Kind: identity.ProjectScope, Target: identity.DomainRef{ID: identity.ID(tenant)}}
	token, err := x.Login(scope, proofFor(x, name, identity.Secret(key)))
	if err != nil {
		return refusals.Refuse(err)
	}
	x.Header().Set("X-Auth-Token", token.ID)
	hp.SetHeader(x, "X-Storage-Url", strings.Join(storageURLs(x, token), ","))
	if x.Quirk(web.SwiftNoContent) {
		return x.Empty(http.StatusNoContent)
	}
	return v2.NewAccess(x, token, hp.TimeLayout).Document().Send(x, http.StatusOK)
}

// proofFor reads the name as an access key if no user has it.
func proofFor(x *web.Exchange, name string, secret identity.Secret) identity.Proof {
	password := identity.Password{User: identity.DomainRef{Name: name}, Password: secret}
	pair := identity.KeyPair{Access: name, Secret: secret}
	if x.Store.Claimant(password) == nil && x.Store.Claimant(pair) != nil {
		return pair
	}
	return password
}

// storageURLs returns Swift's public URLs. Where no service has HP's name for it, any object store stands in.
func storageURLs(x *web.Exchange, token *identity.Token) []string {
	var swift, others []string
	for _, entry := range x.Store.Catalog(token, x.BaseURL()) {
		for _, endpoint := range entry.Endpoints {
			switch {
			case endpoint.Interface != identity.Public:
			case entry.Service.IsSwift():
				swift = append(swift, endpoint.URL)
			case entry.Service.Type == "object-store":
				others = append(others, endpoint.URL)
			}
		}
	}
	if len(swift) == 0 {
		return others
	}
	return swift
}
