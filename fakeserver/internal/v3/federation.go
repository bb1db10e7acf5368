package v3

import (
	"errors"
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/mapping"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

// FederationFault answers a federated login, or its re-scope. As in Keystone, a mistake in the set-up is no 401.
func FederationFault(err error) error {
	var status int
	switch reason, _ := errors.AsType[identity.Reason](err); reason {
	case identity.UnknownIdentityProvider, identity.UnknownProtocol, identity.UnknownMapping,
		identity.UnknownMappedDomain, identity.UnknownMappedRole:
		status = http.StatusNotFound
	case identity.IdentityProviderDisabled, identity.WrongRemoteID:
		status = http.StatusForbidden
	case identity.IncompleteLocalUser:
		status = http.StatusBadRequest
	default:
		if !errors.Is(err, mapping.ErrBroken) {
			return Unauthorized(err)
		}
		status = http.StatusInternalServerError
	}
	return web.Errorf(status, "The federated login failed: %v.", err)
}

func writeFederation(e *web.Encoder, f *identity.Federation) {
	e.Object("OS-FEDERATION", func() {
		e.Array("groups", func() {
			for _, group := range f.Groups {
				writeID(e, "", group)
			}
		})
		writeID(e, "identity_provider", f.IdentityProvider)
		writeID(e, "protocol", f.Protocol)
	})
}

func writeServiceProviders(e *web.Encoder, providers []*identity.ServiceProvider) {
	if len(providers) == 0 {
		return
	}
	e.Array("service_providers", func() {
		for _, provider := range providers {
			e.Object("", func() {
				e.String("id", string(provider.ID))
				e.String("auth_url", provider.AuthURL)
				e.String("sp_url", provider.SPURL)
			})
		}
	})
}
