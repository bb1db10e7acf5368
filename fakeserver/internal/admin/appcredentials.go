package admin

import (
	"cmp"
	"crypto/rand"
	"encoding/base64"
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	v3 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v3"
)

// applicationOwner is the user of the credential, or of the path if there is no such credential.
func applicationOwner(c *call, credential document) bool {
	return cmp.Or(credential.id("user_id"), c.id("user")) == c.caller.User.ID
}

var applicationCredentials = &resource[identity.ApplicationCredential]{
	name: "application_credential", path: "/users/{user}/application_credentials",
	table: func(dir *identity.Directory) table[identity.ApplicationCredential] {
		return &dir.ApplicationCredentials
	},
	schema: schema{required: []string{"name"}, fields: fields{
		"name": nameText, "description": anyText.orNull(), "secret": anyText.orNull(), "expires_at": anyText.orNull(),
		"roles": roleList, "unrestricted": boolean, "access_rules": listOf(accessRuleSchema.check),
	}},

	mayList:   allOf(ownOrByApplication, anyOf(auditor, userInPath)),
	mayRead:   allOf(ownOrByApplication, anyOf(auditor, applicationOwner)),
	mayCreate: allOf(ownOrByApplication, unrestricted, userInPath),
	mayDelete: allOf(ownOrByApplication, unrestricted, anyOf(admin, applicationOwner)),
	filters:   []string{"name"},
	listed:    func(c *call, credential document) bool { return credential.id("user_id") == c.id("user") },

	show:  showApplicationCredential,
	build: buildApplicationCredential,
	amend: func(c *call, a *identity.ApplicationCredential, reply document) error {
		if c.Request.Method == http.MethodPost {
			reply["secret"] = string(a.Secret)
		}
		return nil
	},
}

func showApplicationCredential(c *call, a *identity.ApplicationCredential) document {
	held := c.rolesByID(a.Roles)
	if len(a.Roles) == 0 {
		held = c.dir.EffectiveRoles(a.User, identity.Scope{Kind: identity.ProjectScope, ID: a.Project})
	}
	shown := []document{}
	for _, role := range held {
		shown = append(shown, v3.RoleBody(role))
	}
	d := document{
		"id": a.ID, "name": a.Name, "description": a.Stated["description"], "user_id": a.User, "project_id": orNull(a.Project),
		"system": nil, "expires_at": timeOrNull(a.Expires, ""), "unrestricted": a.Stated["unrestricted"], "roles": shown,
	}
	if a.Unrestricted {
		d["unrestricted"] = true
	}
	if len(a.AccessRules) > 0 {
		var rules []document
		for _, rule := range a.AccessRules {
			rules = append(rules, showAccessRule(c, &rule))
		}
		d["access_rules"] = rules
	}
	return d
}

func buildApplicationCredential(c *call, id identity.ID, in document) (a *identity.ApplicationCredential, err error) {
	a = &identity.ApplicationCredential{ID: id, User: c.caller.User.ID}
	if c.caller.Project != nil {
		a.Project = c.caller.Project.ID
	}
	a.Stated = identity.Attributes{"description": in["description"], "unrestricted": in["unrestricted"]}
	take(in, "name", &a.Name)
	take(in, "unrestricted", &a.Unrestricted)
	takeText(in, "secret", &a.Secret)
	a.Secret = cmp.Or(a.Secret, newSecret())
	delete(in, "description")
	// The token decides the user and the project, whatever the request says.
	delete(in, "user_id")
	delete(in, "project_id")
	if a.Roles, err = c.takeDelegatedRoles(in); err != nil {
		return nil, err
	}
	if a.AccessRules, err = c.takeAccessRules(in); err != nil {
		return nil, err
	}
	return a, c.takeExpiry(in, &a.Expires)
}

// takeDelegatedRoles returns the roles named, which the caller's token must carry, or else all of that token's.
func (c *call) takeDelegatedRoles(in document) ([]identity.ID, error) {
	named, err := c.takeRoles(in)
	if err != nil {
		return nil, err
	}
	var held []identity.ID
	for _, role := range c.caller.Roles {
		held = append(held, role.ID)
	}
	if len(named) == 0 {
		return held, nil
	}
	if !isSubset(named, held) {
		return nil, invalid("Invalid application credential: cannot create one with an unassigned role.")
	}
	return named, nil
}

func isSubset(some, all []identity.ID) bool {
	return !slices.ContainsFunc(some, func(id identity.ID) bool { return !slices.Contains(all, id) })
}

func newSecret() identity.Secret {
	secret := make([]byte, 64)
	rand.Read(secret)
	return identity.Secret(base64.RawURLEncoding.EncodeToString(secret))
}
