package admin

import (
	"crypto/rand"
	"encoding/base32"
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/redact"
)

// NewTOTPSecret gives a user a secret, and returns it in base32 with the route of its credential.
func (a *API) NewTOTPSecret(user check.User) (secret, path string) {
	secret = NewBase32Secret()
	a.c.Hide(redact.Secret, secret)
	created := a.Call(http.MethodPost, pathOf("credentials"), Wrap("credential", map[string]string{"type": "totp", "user_id": user.ID, "blob": secret}))
	return secret, pathOf("credentials", a.Field(created, "credential.id"))
}

// NewBase32Secret returns a TOTP secret that nobody has.
func NewBase32Secret() string {
	key := make([]byte, 20)
	rand.Read(key)
	return base32.StdEncoding.EncodeToString(key)
}

// SetMultiFactorRules gives a user rules, each a list of methods that are enough together, and switches them on or off.
func (a *API) SetMultiFactorRules(user check.User, enabled bool, rules ...[]string) {
	type options struct {
		Enabled bool       `json:"multi_factor_auth_enabled"`
		Rules   [][]string `json:"multi_factor_auth_rules"`
	}
	a.Call(http.MethodPatch, User(user).Path(), Wrap("user", map[string]options{"options": {enabled, rules}}))
}
