package openstackv2

import (
	"cmp"
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	v2 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

// sendAccess adds to the documented body what Keystone's clients have come to read.
func sendAccess(x *web.Exchange, token *identity.Token) error {
	access := v2.NewAccess(x, token, v2.Seconds)
	access.Token.IssuedAt = v2.FormatTime(x, token.IssuedAt, v2.Microseconds)
	access.Token.AuditIDs = []string{token.AuditID.String()}
	if token.AuditChain != (identity.AuditID{}) {
		access.Token.AuditIDs = append(access.Token.AuditIDs, token.AuditChain.String())
	}
	if token.Project != nil {
		access.Token.Tenant = new(v2.NewTenant(token.Project))
	}
	access.User.Username, access.User.RolesLinks = token.User.Name, []v2.Link{}
	access.Metadata = &v2.Metadata{Roles: []identity.ID{}}
	for i, role := range access.User.Roles {
		access.User.Roles[i].Service = "" // only HP ties a role to a service
		access.Metadata.Roles = append(access.Metadata.Roles, role.ID)
	}
	access.Catalog = new(newCatalog(x, token))
	if v2.WantsXML(x) {
		fitToXSD(&access)
	}
	return access.Document().Send(x, http.StatusOK)
}

// fitToXSD follows OpenStack's schemas, in which a token always has a tenant, that tenant has only an id and a name,
// and a catalog has at least one service.
func fitToXSD(access *v2.Access) {
	tenant := cmp.Or(access.Token.Tenant, &v2.Tenant{})
	access.Token.Tenant = &v2.Tenant{ID: tenant.ID, Name: tenant.Name}
	if len(*access.Catalog) == 0 {
		access.Catalog = nil
	}
}

func newCatalog(x *web.Exchange, token *identity.Token) []v2.Service {
	catalog := v2.NewCatalog(x, token, func(e *v2.Endpoint) { e.ID = string(e.Source) })
	for i := range catalog {
		catalog[i].EndpointsLinks = []v2.Link{}
	}
	return catalog
}
