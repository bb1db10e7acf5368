package admin

import (
	"errors"
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	v3 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v3"
)

var roles = &resource[identity.Role]{
	name: "role", path: "/roles",
	table: func(dir *identity.Directory) table[identity.Role] { return &dir.Roles },
	extra: func(r *identity.Role) *identity.Attributes { return &r.Extra },
	schema: schema{required: []string{"name"}, fields: fields{
		"name": nameText, "description": text(0, 255), "domain_id": anyText.orNull(), "options": immutableOption,
	}},
	fixed: []string{"domain_id"},

	mayList:        auditor,
	mayRead:        auditor,
	revealsMissing: []string{http.MethodGet, http.MethodHead, http.MethodPatch, http.MethodDelete},
	filters:        []string{"name", "domain_id"},
	listed: func(c *call, role document) bool {
		return c.Query().Get("domain_id") != "" || role["domain_id"] == nil
	},

	show: func(_ *call, r *identity.Role) document { return v3.RoleBody(r) },
	build: func(_ *call, id identity.ID, in document) (*identity.Role, error) {
		role := &identity.Role{ID: id}
		takeText(in, "domain_id", &role.Domain)
		return role, nil
	},
	change: func(_ *call, r *identity.Role, in document) error {
		take(in, "name", &r.Name)
		takeOptions(in, &r.Options)
		return nil
	},
	release: releaseRole,
}

func releaseRole(c *call, role *identity.Role) error {
	c.dropGrants(func(grant identity.Grant) bool { return grant.Role == role.ID })
	for _, prior := range where(c.dir.Roles.All(), func(r *identity.Role) bool { return implies(r, role) }) {
		if err := c.setImplied(prior, without(prior.Implies, role.ID)); err != nil {
			return err
		}
	}
	return nil
}

// rolesByID leaves out the roles that have been deleted.
func (c *call) rolesByID(ids []identity.ID) []*identity.Role {
	var found []*identity.Role
	for _, id := range ids {
		if role := c.dir.Roles.Get(id); role != nil {
			found = append(found, role)
		}
	}
	return found
}

// roleList is how a request to delegate names roles: each by its id or by its name.
var roleList = listOf(rule(schema{closed: true, fields: fields{"id": idText, "name": nameText}}.check).and(
	func(value any) error {
		if len(asDocument(value)) != 1 {
			return errors.New("must have either an id or a name")
		}
		return nil
	},
))

// takeRoles resolves the names in a roleList. It does not check the ids.
func (c *call) takeRoles(in document) ([]identity.ID, error) {
	var list []any
	take(in, "roles", &list)
	var ids []identity.ID
	for _, item := range list {
		id, name := asDocument(item).id("id"), asDocument(item).text("name")
		if id == "" {
			named := identity.WithName(c.dir, c.dir.Roles.All(), name, func(r *identity.Role) string { return r.Name })
			if len(named) == 0 {
				return nil, notFound("role", name)
			}
			if len(named) > 1 {
				return nil, invalid("There are multiple roles named %q. Use an id instead.", name)
			}
			id = named[0].ID
		}
		if !slices.Contains(ids, id) {
			ids = append(ids, id)
		}
	}
	return ids, nil
}
