package federation

import (
	"crypto/ed25519"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/mapping"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

const signingAlgorithm = "EdDSA"

var (
	encoding = base64.RawURLEncoding

	errForeignToken = errors.New("the bearer token is not from this fake's OpenID provider, or is from before a reset")
	errExpiredToken = errors.New("the bearer token has expired")
)

// claims is the content of a JSON Web Token: strings, numbers and lists of strings.
type claims map[string]any

// newClaims lets the world's own claims replace the usual ones.
func newClaims(issuer string, client identity.ID, name string, groups []string, own map[string]string) claims {
	c := claims{"iss": issuer, "aud": client, "azp": client, "sub": name, "preferred_username": name}
	if len(groups) > 0 {
		c["groups"] = groups
	}
	for claim, value := range own {
		c[claim] = value
	}
	return c
}

func (c claims) sign(key ed25519.PrivateKey) string {
	payload, _ := json.Marshal(c) // such values always encode
	signed := encoding.EncodeToString([]byte(`{"alg":"`+signingAlgorithm+`","typ":"JWT"}`)) + "." + encoding.EncodeToString(payload)
	return signed + "." + encoding.EncodeToString(ed25519.Sign(key, []byte(signed)))
}

// readClaims returns the content of a live token that the key signed.
func readClaims(token string, key ed25519.PrivateKey, now time.Time) (claims, error) {
	parts := strings.Split(token, ".")
	if len(parts) != 3 {
		return nil, errForeignToken
	}
	signature, err := encoding.DecodeString(parts[2])
	if err != nil || !ed25519.Verify(key.Public().(ed25519.PublicKey), []byte(parts[0]+"."+parts[1]), signature) {
		return nil, errForeignToken
	}
	payload, _ := encoding.DecodeString(parts[1]) // sign wrote it
	c, err := web.DecodeJSON(payload)
	if err != nil {
		return nil, err
	}
	if expires, _ := c["exp"].(json.Number).Int64(); now.Unix() >= expires {
		return nil, errExpiredToken
	}
	return c, nil
}

// attributes names each claim as mod_auth_openidc does with its default prefix and with the one in Keystone's guide,
// and as the header of the latter reaches Keystone.
func (c claims) attributes() mapping.Attributes {
	attributes := mapping.Attributes{identity.RemoteUserAttribute: claimText(c["preferred_username"])}
	for claim, value := range c {
		header := "HTTP_OIDC_" + strings.ToUpper(strings.ReplaceAll(claim, "-", "_"))
		for _, name := range []string{"OIDC_CLAIM_" + claim, "OIDC-" + claim, header} {
			attributes[name] = claimText(value)
		}
	}
	return attributes
}

func claimText(value any) string {
	list, isList := value.([]any)
	if !isList {
		return fmt.Sprint(value)
	}
	texts := make([]string, len(list))
	for i, item := range list {
		texts[i] = claimText(item)
	}
	return strings.Join(texts, ";")
}
