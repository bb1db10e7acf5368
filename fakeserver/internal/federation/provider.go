package federation

import (
	"cmp"
	"crypto/ed25519"
	"net/http"
	"net/url"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

const accessTokenLifetime = time.Hour

// The grants of RFC 6749 that need no browser.
const (
	passwordGrant = "password"
	clientGrant   = "client_credentials"
)

func describeProvider(x *web.Exchange) error {
	return x.JSON(http.StatusOK, map[string]any{
		"issuer":                                x.BaseURL() + providerPath,
		"token_endpoint":                        x.BaseURL() + tokenPath,
		"jwks_uri":                              x.BaseURL() + keysPath,
		"grant_types_supported":                 []string{passwordGrant, clientGrant},
		"token_endpoint_auth_methods_supported": []string{"client_secret_basic", "client_secret_post"},
		"id_token_signing_alg_values_supported": []string{signingAlgorithm},
		"subject_types_supported":               []string{"public"},
	})
}

func listKeys(x *web.Exchange) error {
	public := signingKey(x).Public().(ed25519.PublicKey)
	return x.JSON(http.StatusOK, map[string][]map[string]string{"keys": {
		{"kty": "OKP", "crv": "Ed25519", "use": "sig", "alg": signingAlgorithm, "x": encoding.EncodeToString(public)},
	}})
}

func signingKey(x *web.Exchange) (key ed25519.PrivateKey) {
	x.Store.View(func(d *identity.Directory) { key = d.OpenIDKey() })
	return key
}

func issueAccessToken(x *web.Exchange) error {
	body, err := x.Body()
	if err != nil {
		return err
	}
	form, err := url.ParseQuery(string(body))
	if err != nil || !form.Has("grant_type") {
		return refuse("invalid_request", "The body must be a form with a grant_type.", nil)
	}
	var c claims
	x.Store.View(func(d *identity.Directory) { c, err = grant(x, d, form) })
	if err != nil {
		return err
	}
	now := x.Store.Clock.Now()
	c["iat"], c["exp"] = now.Unix(), now.Add(accessTokenLifetime).Unix()
	token := c.sign(signingKey(x))
	x.Header().Set("Cache-Control", "no-store")
	return x.JSON(http.StatusOK, map[string]any{
		"access_token": token, "id_token": token, "token_type": "Bearer", "expires_in": accessTokenLifetime.Seconds(),
	})
}

// grant returns the claims of whoever the form logs in.
func grant(x *web.Exchange, d *identity.Directory, form url.Values) (claims, error) {
	client, err := authenticateClient(x.Request, d, form)
	if err != nil {
		return nil, err
	}
	issuer := x.BaseURL() + providerPath
	switch form.Get("grant_type") {
	case clientGrant:
		if client.Secret == "" {
			return nil, refuse("unauthorized_client", "A client without a secret cannot log in itself.", nil)
		}
		return newClaims(issuer, client.ID, string(client.ID), client.Groups, client.Claims), nil
	case passwordGrant:
		const refusal = "The name or the password is wrong."
		account := d.OpenIDAccounts.Get(identity.ID(form.Get("username")))
		if account == nil {
			return nil, refuse("invalid_grant", refusal, identity.UnknownOpenIDAccount)
		}
		if !identity.SameSecret(account.Password, identity.Secret(form.Get("password"))) {
			return nil, refuse("invalid_grant", refusal, identity.WrongPassword)
		}
		return newClaims(issuer, client.ID, account.Name, account.Groups, account.Claims), nil
	}
	return nil, refuse("unsupported_grant_type", "The grant types are password and client_credentials.", nil)
}

const invalidClient = "invalid_client"

// authenticateClient takes basic credentials both as they are and form-encoded. RFC 6749 asks for the latter, and
// keystoneauth sends the former.
func authenticateClient(r *http.Request, d *identity.Directory, form url.Values) (*identity.OpenIDClient, error) {
	id, secret, basic := r.BasicAuth()
	if !basic {
		id, secret = form.Get("client_id"), form.Get("client_secret")
	}
	decodedID, _ := url.QueryUnescape(id) // empty, and so no match, if it was not encoded
	decodedSecret, _ := url.QueryUnescape(secret)
	const refusal = "The client's id or secret is wrong."
	client := cmp.Or(d.OpenIDClients.Get(identity.ID(id)), d.OpenIDClients.Get(identity.ID(decodedID)))
	if client == nil {
		return nil, refuse(invalidClient, refusal, identity.UnknownOpenIDClient)
	}
	matches := func(given string) bool { return identity.SameSecret(client.Secret, identity.Secret(given)) }
	if client.Secret != "" && !matches(secret) && !matches(decodedSecret) {
		return nil, refuse(invalidClient, refusal, identity.WrongSecret)
	}
	return client, nil
}

// refuse returns an error of RFC 6749, section 5.2.
func refuse(code, description string, cause error) error {
	fault := &web.Fault{Status: http.StatusBadRequest, Name: code, Message: description, Cause: cause}
	if code == invalidClient {
		fault.Status = http.StatusUnauthorized
	}
	return fault
}

func writeProviderFault(x *web.Exchange, fault *web.Fault) {
	code := "invalid_request"
	switch {
	case fault.Status == http.StatusUnauthorized:
		code = invalidClient
		x.Header().Set("WWW-Authenticate", `Basic realm="openid"`)
	case fault.Status >= http.StatusInternalServerError:
		code = "server_error"
	}
	_ = x.JSON(fault.Status, map[string]string{"error": cmp.Or(fault.Name, code), "error_description": fault.Message}) // strings always encode
}
