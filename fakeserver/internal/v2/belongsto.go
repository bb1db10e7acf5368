package v2

import (
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

// OtherTenant is why a validation with belongsTo is refused.
const OtherTenant identity.Reason = "the token does not belong to that tenant"

// CheckBelongsTo compares a token's project with the query parameter, if there is one.
func CheckBelongsTo(x *web.Exchange, token *identity.Token) error {
	tenant := identity.ID(x.Query().Get("belongsTo"))
	if tenant != "" && (token.Project == nil || token.Project.ID != tenant) {
		return OtherTenant
	}
	return nil
}
