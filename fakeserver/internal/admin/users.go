package admin

import (
	"cmp"
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	v3 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v3"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

var userReader = anyOf(domainAuditor, owner("id"))

var users = &resource[identity.User]{
	name: "user", path: "/users",
	table: func(dir *identity.Directory) table[identity.User] { return &dir.Users },
	extra: func(u *identity.User) *identity.Attributes { return &u.Extra },
	schema: schema{required: []string{"name"}, fields: fields{
		"name": nameText, "description": anyText.orNull(), "enabled": boolean, "password": anyText.orNull(),
		"domain_id": idText, "default_project_id": idText.orNull(), "options": userOptions.check,
		"federated": federatedList,
	}},
	fixed: []string{"domain_id"},

	mayList: domainAuditor,
	mayRead: userReader,
	// No password expires, so the last selects nobody.
	filters:    []string{"name", "enabled", "domain_id", "password_expires_at"},
	queryRules: fields{"password_expires_at": anyText.matching(`^((n?eq|[lg]te?):)?\d{4}`, "must be a time")},
	listed: func(c *call, d document) bool {
		return inScopeDomain(c, d) && hasFederatedIDOf(c.Query(), c.dir.Users.Get(d.id("id")))
	},

	show: func(_ *call, u *identity.User) document {
		d := document{
			"id": u.ID, "name": u.Name, "domain_id": u.Domain, "enabled": !u.Disabled, "password_expires_at": nil,
			"options": merged(u.Options, nil),
		}
		if u.DefaultProject != "" {
			d["default_project_id"] = u.DefaultProject
		}
		return d
	},
	build: func(c *call, id identity.ID, in document) (*identity.User, error) {
		user := &identity.User{ID: id, Domain: c.takeDomain(in)}
		return user, c.requireDomain(user.Domain)
	},
	change:  changeUser,
	release: releaseUser,
	amend: func(c *call, u *identity.User, reply document) error {
		if len(u.Federated) > 0 {
			reply["federated"] = showFederatedIDs(u.Federated)
		}
		if c.Request.Method == http.MethodPatch {
			reply["extra"] = u.Extra
		}
		return nil
	},
}

// maxRuleItems bounds the search for repeats in multi-factor rules. Keystone has no limit.
const maxRuleItems = 100

var userOptions = schema{closed: true, fields: fields{
	"ignore_change_password_upon_first_use": boolean.orNull(),
	"ignore_lockout_failure_attempts":       boolean.orNull(),
	"ignore_password_expiry":                boolean.orNull(),
	"ignore_user_inactivity":                boolean.orNull(),
	"lock_password":                         boolean.orNull(),
	"multi_factor_auth_enabled":             boolean.orNull(),
	"multi_factor_auth_rules":               setOf(setOf(anyText, 1, maxRuleItems), 0, maxRuleItems).orNull(),
}}

func (c *call) requireDomain(id identity.ID) error {
	_, err := lookUp(&c.dir.Domains, "domain", id)
	return err
}

func changeUser(c *call, u *identity.User, in document) error {
	if err := c.takeFederatedIDs(in, u); err != nil {
		return err
	}
	if in["password"] != nil && c.dir.Users.Get(u.ID) != nil {
		c.dir.RevokeTokensOf(u.ID) // even if the password stays the same
	}
	takeName(in, &u.Name)
	takeEnabled(in, &u.Disabled)
	takeText(in, "password", &u.Password)
	takeText(in, "default_project_id", &u.DefaultProject)
	takeOptions(in, &u.Options)
	if c.dir.Domains.Get(u.DefaultProject) != nil {
		return invalid("A user's default project cannot be a domain: %s.", u.DefaultProject)
	}
	return nil
}

func releaseUser(c *call, u *identity.User) error {
	c.dropGrantsOf(identity.Actor{ID: u.ID})
	for _, group := range c.dir.GroupsOf(u.ID) {
		c.dir.RemoveMember(group, u.ID)
	}
	c.dropTrusts(func(t *identity.Trust) bool { return t.Trustor == u.ID || t.Trustee == u.ID })
	return cmp.Or(
		credentials.removeAll(c, func(cr *identity.Credential) bool { return cr.User == u.ID }),
		applicationCredentials.removeAll(c, func(a *identity.ApplicationCredential) bool { return a.User == u.ID }),
		accessRules.removeAll(c, func(r *identity.AccessRule) bool { return r.User == u.ID }),
	)
}

func mountUserRoutes(r routes) {
	r.add("POST /users/{user}/password", changeOwnPassword, func(x *web.Exchange) (*identity.Token, error) {
		// The old password stands in for a token.
		return nil, x.Identify(x.Store.Claimant(identity.Vouched{User: identity.ID(x.Param("user"))}))
	})
	r.handle("GET /users/{user}/projects", listUserProjects)
	r.handle("GET /users/{user}/groups", listUserGroups)
	for _, path := range []string{"/auth", federationRoot} {
		r.handle("GET "+path+"/projects", listOwnProjects)
		r.handle("GET "+path+"/domains", listOwnDomains)
	}
}

func listOwnProjects(c *call) error {
	return c.sendCollection("projects", projects.documents(c, c.dir.ProjectsOf(c.caller.User.ID, c.caller.MappedGroups()...)))
}

func listOwnDomains(c *call) error {
	var own []document
	for _, domain := range c.dir.DomainsOf(c.caller.User.ID, c.caller.MappedGroups()...) {
		own = append(own, domains.document(c, domainAsProject(domain)))
	}
	return c.sendCollection("domains", own)
}

var passwordChange = schema{
	closed:   true,
	required: []string{"original_password", "password"},
	fields:   fields{"original_password": anyText, "password": anyText},
}

func changeOwnPassword(c *call) error {
	if err := validate("user", c.body["user"], passwordChange.check); err != nil {
		return err
	}
	in, user := asDocument(c.body["user"]), c.dir.Users.Get(c.id("user"))
	switch {
	case user == nil:
		return v3.Unauthorized(identity.UnknownUser)
	case !identity.SameSecret(user.Password, identity.Secret(in.text("original_password"))):
		return v3.Unauthorized(identity.WrongPassword)
	case user.Disabled:
		return v3.Unauthorized(identity.UserDisabled)
	case user.Options["lock_password"] == true:
		return invalid("You cannot change your password at this time: self-service is disabled for this user.")
	}
	changed := *user
	takeText(in, "password", &changed.Password)
	c.dir.RevokeTokensOf(user.ID)
	return cmp.Or(c.dir.Users.Put(&changed), c.done())
}

func listUserProjects(c *call) error {
	user, err := users.authorize(c, "user", userReader)
	if err != nil {
		return err
	}
	// Unlike /projects, this list shows a domain-scoped caller the projects of other domains.
	own := *projects
	own.listed, own.filters = nil, []string{"name", "enabled", "domain_id"}
	return own.sendList(c, c.dir.ProjectsOf(user.ID))
}

func listUserGroups(c *call) error {
	user, err := users.authorize(c, "user", userReader)
	if err != nil {
		return err
	}
	expiries := c.membershipExpiries(user)
	selected, err := groups.selection(c, where(c.dir.Groups.All(), func(g *identity.Group) bool {
		return c.isMember(g, user) || !expiries[g.ID].IsZero()
	}))
	if err != nil {
		return err
	}
	for _, group := range selected {
		group["membership_expires_at"] = timeOrNull(expiries[group.id("id")], "")
	}
	return c.sendCollection("groups", selected)
}
