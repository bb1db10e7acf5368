package federation

import (
	"errors"
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	v3 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v3"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

var errNoBearer = errors.New("no Authorization: Bearer header")

func login(x *web.Exchange) error {
	scheme, bearer, _ := strings.Cut(x.Request.Header.Get("Authorization"), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		if wantsSAML(x) {
			return web.Errorf(http.StatusNotImplemented, "fake-keystone does not implement SAML.")
		}
		return v3.Unauthorized(errNoBearer)
	}
	c, err := readClaims(bearer, signingKey(x), x.Store.Clock.Now())
	if err != nil {
		return v3.Unauthorized(err)
	}
	assertion := identity.Assertion{
		IdentityProvider: identity.ID(x.Param("idp")), Protocol: identity.ID(x.Param("protocol")), Attributes: c.attributes(),
	}
	if err := x.Identify(x.Store.MappedUser(assertion)); err != nil {
		return err
	}
	token, err := x.Store.FederatedLogin(assertion)
	if err != nil {
		return v3.FederationFault(err)
	}
	return v3.SendToken(x, http.StatusCreated, token)
}

// wantsSAML recognises the first request of a SAML client, which announces its ECP profile in the PAOS header.
func wantsSAML(x *web.Exchange) bool {
	return x.Param("protocol") == "saml2" || x.Request.Header.Get("Paos") != ""
}
