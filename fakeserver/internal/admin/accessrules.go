package admin

import (
	"cmp"
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

// An access rule is made along with an application credential, and can be shared by several.
var accessRules = &resource[identity.AccessRule]{
	name: "access_rule", path: "/users/{user}/access_rules",
	table: func(dir *identity.Directory) table[identity.AccessRule] { return &dir.AccessRules },

	mayList:   allOf(ownOrByApplication, anyOf(systemReader, userInPath)),
	mayRead:   allOf(ownOrByApplication, anyOf(systemReader, accessRuleOwner)),
	mayDelete: allOf(ownOrByApplication, anyOf(systemAdmin, accessRuleOwner)),
	filters:   []string{"service", "method", "path"},
	listed:    belongsToUserInPath,

	show: showAccessRule,
	release: func(c *call, rule *identity.AccessRule) error {
		for credential := range c.dir.ApplicationCredentials.All() {
			if slices.Contains(credential.AccessRules, *rule) {
				return forbidden("May not delete access rule in use.")
			}
		}
		return nil
	},
}

var accessRuleSchema = schema{closed: true, fields: fields{
	"id": idText, "service": idText, "path": text(1, 128).matching(`^/`, "must start with a slash"),
	"method": oneOf(http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPut, http.MethodPatch, http.MethodDelete),
}}

func belongsToUserInPath(c *call, shown document) bool {
	return c.dir.AccessRules.Get(shown.id("id")).User == c.id("user")
}

func accessRuleOwner(c *call, shown document) bool {
	return userInPath(c, nil) && (shown == nil || belongsToUserInPath(c, shown))
}

func showAccessRule(_ *call, r *identity.AccessRule) document {
	return document{"id": r.ID, "service": r.Service, "method": r.Method, "path": r.Path}
}

func (c *call) takeAccessRules(in document) ([]identity.AccessRule, error) {
	var list []any
	take(in, "access_rules", &list)
	var rules []identity.AccessRule
	for _, item := range list {
		rule, err := c.accessRuleFor(asDocument(item))
		if err != nil {
			return nil, err
		}
		if !slices.Contains(rules, *rule) {
			rules = append(rules, *rule)
		}
	}
	return rules, nil
}

// accessRuleFor returns the caller's rule with this id or this content, and makes it if there is none.
func (c *call) accessRuleFor(in document) (*identity.AccessRule, error) {
	wanted := &identity.AccessRule{
		ID: cmp.Or(in.id("id"), identity.NewID()), User: c.caller.User.ID,
		Service: in.text("service"), Method: in.text("method"), Path: in.text("path"),
	}
	if existing := c.dir.AccessRules.Get(wanted.ID); existing != nil {
		if existing.User != wanted.User {
			return nil, conflict("access_rule")
		}
		return existing, nil
	}
	if wanted.Service == "" || wanted.Method == "" || wanted.Path == "" {
		return nil, invalid("Invalid input: an access rule needs a service, a method and a path, or the id of a rule.")
	}
	for existing := range c.dir.AccessRules.All() {
		candidate := *wanted
		if candidate.ID = existing.ID; candidate == *existing {
			return existing, nil
		}
	}
	return wanted, c.dir.AccessRules.Put(wanted)
}
