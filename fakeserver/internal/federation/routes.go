// Package federation serves OpenID Connect logins. It plays the two parts that surround a real Keystone: the provider
// that issues access tokens, and the web server's module that checks them and hands their claims to a mapping.
package federation

import "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"

const (
	providerPath = "/_openid"
	tokenPath    = providerPath + "/token"
	keysPath     = providerPath + "/keys"
	loginPath    = "/v3/OS-FEDERATION/identity_providers/{idp}/protocols/{protocol}/auth"
)

// Mount adds the routes.
func Mount(r *web.Router) {
	r.Faults(providerPath, writeProviderFault)
	r.Handle("GET "+providerPath+"/.well-known/openid-configuration", describeProvider)
	r.Handle("GET "+keysPath, listKeys)
	r.Handle("POST "+tokenPath, issueAccessToken)
	r.Handle("GET "+loginPath, login)
	r.Handle("POST "+loginPath, login)
}
