package admin

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

// leftOut lists the parts of Keystone's API that the fake does not have, with the paths that they start with.
var leftOut = map[string][]string{
	"SAML":                        {"/OS-FEDERATION/saml2", "/auth/OS-FEDERATION/saml2"},
	"single sign-on in a browser": {"/auth/OS-FEDERATION/websso", "/auth/OS-FEDERATION/identity_providers"},
	"OAuth2":                      {"/OS-OAUTH2"},
	"policies":                    {"/policies", "/endpoints/{id}/OS-ENDPOINT-POLICY"},
	"per-domain configuration":    {"/domains/config", "/domains/{id}/config"},
	"PKI tokens":                  {"/auth/tokens/OS-PKI", "/OS-SIMPLE-CERT"},
}

func mountLeftOut(router *web.Router) {
	for feature, paths := range leftOut {
		for _, path := range paths {
			router.Handle(web.AnyMethod+" "+root+path+"/{rest...}", func(*web.Exchange) error {
				return notImplemented(feature)
			})
		}
	}
}

func notImplemented(feature string) error {
	return web.Errorf(http.StatusNotImplemented, "fake-keystone does not implement %s.", feature)
}
