package openstackv2

import (
	"net/http"
	"regexp"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

// adminCall is the condition of the calls to the admin API whose path matches, and whose body holds some text.
func adminCall(name, method, path, inBody string) mutation.Condition {
	matches := regexp.MustCompile("^/v3/" + strings.ReplaceAll(path, "*", "[^/]+") + "$").MatchString
	return mutation.Where(name, func(c *mutation.Call) bool {
		return c.Method == method && matches(c.Path) && strings.Contains(c.Sent, inBody)
	})
}

var (
	userDisabled    = adminCall("the user is disabled", http.MethodPatch, "users/*", `"enabled":false`)
	userEnabled     = adminCall("the user is enabled again", http.MethodPatch, "users/*", `"enabled":true`)
	userDeleted     = adminCall("the user is deleted", http.MethodDelete, "users/*", "")
	passwordReset   = adminCall("the password is reset", http.MethodPatch, "users/*", "password")
	passwordChanged = adminCall("the user changes the password", http.MethodPost, "users/*/password", "")
	tenantDisabled  = adminCall("the tenant is disabled", http.MethodPatch, "projects/*", `"enabled":false`)
	tenantDeleted   = adminCall("the tenant is deleted", http.MethodDelete, "projects/*", "")
	roleDeleted     = adminCall("the role is deleted", http.MethodDelete, "roles/*", "")
	roleWithdrawn   = adminCall("a role is withdrawn", http.MethodDelete, "projects/*/users/*/roles/*", "")
	// The scenario takes the world's role away last.
	lastRoleWithdrawn = adminCall("the last role is withdrawn", http.MethodDelete, "projects/*/users/*/roles/4004", "")

	passwordLogin = mutation.BodyHas(credentials)

	cannotCreateUsers = mutation.Refuses(http.StatusInternalServerError).Only(mutation.OnRoute(http.MethodPost, "/v3/users"))
	forgetsGrants     = mutation.PretendsSuccess(http.StatusNoContent).Only(adminCall("a grant", http.MethodPut, "projects/*/users/*/roles/*", ""))
)

// overlooks goes on giving its earlier answers to one kind of request after a change.
func overlooks(change, where mutation.Condition) mutation.Bug {
	return func(c *mutation.Call) *mutation.Response {
		if change.Holds(c) {
			c.Memory["changed"] = "yes"
		}
		r := c.Forward()
		if !where.Holds(c) {
			return r
		}
		key := c.Method + c.Path + c.Query.Encode() + c.TokenIn(v3Subject)
		switch {
		case tenantList.Holds(c):
			key += c.TokenIn(caller)
		case ec2Login.Holds(c):
			key += c.Get("credentials.access")
		default:
			key += c.Sent
		}
		earlier, found := c.Memory[key]
		switch {
		case found && c.Memory["changed"] != "":
			r.Status = http.StatusOK
			r.SetBody(earlier)
		case r.OK():
			c.Memory[key] = r.Body()
		}
		return r
	}
}

// endsEveryToken revokes all but the administrator's tokens on a change.
func endsEveryToken(change mutation.Condition) mutation.Bug {
	return mutation.Chain(mutation.RecordsTokens, mutation.After(func(c *mutation.Call, _ *mutation.Response) {
		for token := range c.Memory {
			if c.LookUp(token).Get("token.user.name") != "conformance-admin" {
				_ = c.Fake.Revoke(token) // it may be dead already
			}
		}
	}).Only(change))
}

func addChangeMutants(m *mutation.Mutants) {
	const prefix = "openstack-v2.change."
	addOverlooked := func(rule reports.RequirementID, change mutation.Condition, uses ...mutation.Condition) {
		for _, use := range uses {
			m.Add(prefix+rule, "overlooks that "+change.Name+" ["+use.Name+"]", overlooks(change, use))
		}
	}
	m.Add("openstack-v2.admin-api.throwaways", "crashes on a new user", cannotCreateUsers)
	m.Add("openstack-v2.admin-api.throwaways", "forgets a new grant", forgetsGrants)
	addOverlooked("user", userDisabled, v3Validation, passwordLogin)
	addOverlooked("user", userEnabled, validation)
	addOverlooked("user", userDeleted, head, tenantList, ec2Login)
	addOverlooked("password", passwordReset, v3Exchange, passwordLogin)
	addOverlooked("password", passwordChanged, exchange, endpointList)
	addOverlooked("tenant", tenantDisabled, belongsTo, passwordLogin)
	addOverlooked("tenant", tenantDeleted, v3Validation, mutation.All(exchange, mutation.Not(scoped(inLogin))))
	addOverlooked("role", roleDeleted, v3Validation, passwordLogin)
	addOverlooked("role", lastRoleWithdrawn, exchange)
	m.Add(prefix+"role", "lists a withdrawn role while the user has another", overlooks(roleWithdrawn, mutation.All(passwordLogin, hasRoleLeft)))

	m.Add(prefix+"user", "ends every token", endsEveryToken(userDeleted))
	m.Add(prefix+"password", "ends every token", endsEveryToken(passwordReset))
	m.Add(prefix+"tenant", "ends every token", endsEveryToken(tenantDisabled))
	m.Add(prefix+"role", "ends every token", endsEveryToken(roleDeleted))

	for _, kind := range []string{"user", "project"} {
		madeInDomain := mutation.Where("a "+kind+" is made in a new domain", func(c *mutation.Call) bool {
			return c.Has(kind+".domain_id") && c.Get(kind+".domain_id") != "default"
		})
		m.Add(prefix+"domain", "overlooks the domain of an EC2 key's "+kind, from(madeInDomain, ignoresSignature.Only(ec2Login)))
	}
}

var hasRoleLeft = mutation.Where("a role is left", func(c *mutation.Call) bool { return c.Clone().Forward().OK() })

// from switches a bug on once a call has met the condition.
func from(start mutation.Condition, bug mutation.Bug) mutation.Bug {
	return bug.Only(mutation.Where("after "+start.Name, func(c *mutation.Call) bool {
		if start.Holds(c) {
			c.Memory[start.Name] = "yes"
		}
		return c.Memory[start.Name] != ""
	}))
}
