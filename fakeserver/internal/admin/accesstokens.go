package admin

import (
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

var accessTokenKeeper = allOf(admin, undelegated)

var accessTokens = &resource[identity.AccessToken]{
	name: "access_token", path: "/users/{user}" + oauth1Root + "/access_tokens",
	table: func(dir *identity.Directory) table[identity.AccessToken] { return &dir.AccessTokens },

	mayList:   accessTokenKeeper,
	mayRead:   accessTokenKeeper,
	mayDelete: accessTokenKeeper,
	gone:      func(c *call, t *identity.AccessToken) bool { return t.User != c.id("user") },
	listed:    func(c *call, d document) bool { return d.id("authorizing_user_id") == c.id("user") },

	show: func(_ *call, t *identity.AccessToken) document {
		return document{
			"id": t.ID, "consumer_id": t.Consumer, "authorizing_user_id": t.User, "project_id": t.Project,
			"expires_at": timeOrNull(t.Expires, "Z"),
		}
	},
	sublists: []string{"roles"},
}

func mountAccessTokens(r routes) {
	accessTokens.mount(r)
	r.handle("GET "+accessTokens.path+"/{id}/roles", serveAccessTokenRoles)
	r.handle("GET "+accessTokens.path+"/{id}/roles/{role}", serveAccessTokenRoles)
}

func serveAccessTokenRoles(c *call) error {
	t, err := accessTokens.authorize(c, "id", admin)
	if err != nil {
		return err
	}
	list := roles.documents(c, c.rolesByID(t.Roles))
	for _, role := range list {
		delete(role, "description")
	}
	if c.id("role") == "" {
		return c.sendCollection("roles", list)
	}
	at := slices.IndexFunc(list, func(role document) bool { return role.id("id") == c.id("role") })
	if at < 0 {
		return notFound("role", c.id("role"))
	}
	return c.JSON(http.StatusOK, document{"role": list[at]})
}
