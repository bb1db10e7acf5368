package admin

import (
	"net/http"
	"slices"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

var groups = &resource[identity.Group]{
	name: "group", path: "/groups",
	table: func(dir *identity.Directory) table[identity.Group] { return &dir.Groups },
	extra: func(g *identity.Group) *identity.Attributes { return &g.Extra },
	schema: schema{required: []string{"name"}, fields: fields{
		"name": shortName, "description": anyText.orNull(), "domain_id": idText,
	}},
	fixed: []string{"domain_id"},

	mayList:        domainAuditor,
	mayRead:        domainAuditor,
	revealsMissing: []string{http.MethodDelete},
	filters:        []string{"name", "domain_id"},
	listed:         inScopeDomain,

	show: func(_ *call, g *identity.Group) document {
		return document{"id": g.ID, "name": g.Name, "domain_id": g.Domain, "description": g.Description}
	},
	build: func(c *call, id identity.ID, in document) (*identity.Group, error) {
		group := &identity.Group{ID: id, Domain: c.takeDomain(in)}
		return group, c.requireDomain(group.Domain)
	},
	change: func(_ *call, g *identity.Group, in document) error {
		takeName(in, &g.Name)
		readDescription(in, &g.Description)
		return nil
	},
	release: releaseGroup,
}

func releaseGroup(c *call, g *identity.Group) error {
	actor := identity.Actor{ID: g.ID, Group: true}
	for _, member := range c.members(g) {
		c.dir.RemoveMember(g.ID, member.ID)
		if len(c.dir.GrantsOf(actor)) > 0 {
			c.dir.RevokeTokensOf(member.ID)
		}
	}
	c.dropGrantsOf(actor)
	return nil
}

func (c *call) isMember(g *identity.Group, u *identity.User) bool {
	return slices.Contains(c.dir.GroupsOf(u.ID), g.ID)
}

// membershipExpiries returns the groups that a user is in only by federated logins, and until when.
func (c *call) membershipExpiries(u *identity.User) map[identity.ID]time.Time {
	expiries := map[identity.ID]time.Time{}
	for _, membership := range c.dir.ExpiringMemberships(u.ID) {
		if !slices.Contains(c.dir.GroupsOf(u.ID), membership.Group) {
			expiries[membership.Group] = membership.Expires
		}
	}
	return expiries
}

func (c *call) members(g *identity.Group) []*identity.User {
	return where(c.dir.Users.All(), func(u *identity.User) bool { return c.isMember(g, u) })
}

func mountMembers(r routes) {
	r.handle("GET /groups/{group}/users", func(c *call) error {
		group, err := groups.authorize(c, "group", domainAuditor)
		if err != nil {
			return err
		}
		return users.sendList(c, c.members(group))
	})
	for _, method := range []string{http.MethodGet, http.MethodPut, http.MethodDelete} {
		r.handle(method+" /groups/{group}/users/{user}", serveMembership)
	}
}

func serveMembership(c *call) error {
	user, err := users.authorize(c, "user", adminOrRead(domainAuditor))
	if err != nil {
		return err
	}
	group, err := groups.authorize(c, "group", adminOrRead(domainAuditor))
	if err != nil {
		return err
	}
	switch {
	case c.Request.Method == http.MethodPut:
		c.dir.AddMember(group.ID, user.ID)
	case c.reads() && !c.membershipExpiries(user)[group.ID].IsZero():
	case !c.isMember(group, user):
		return notFound("the user in the group", user.ID)
	case c.Request.Method == http.MethodDelete:
		c.dir.RemoveMember(group.ID, user.ID)
		c.dir.RevokeTokensOf(user.ID)
	}
	return c.done()
}
