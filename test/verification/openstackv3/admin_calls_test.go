package openstackv3

import (
	"net/http"
	"path"
	"regexp"

	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

// The admin calls that change the world, and what a bug can find out about them.

func asAdmin(c *mutation.Call, method, route string) *mutation.Response {
	return c.AskFake(method, route, "", callerHeader, c.AdminToken())
}

// adminCall is the condition of the calls whose path, after /v3, matches a pattern in which * is an id.
func adminCall(name, method, pattern string) mutation.Condition {
	matches := regexp.MustCompile("^/v3" + regexp.MustCompile(`\*`).ReplaceAllString(pattern, "[^/]+") + "$").MatchString
	return mutation.Where(name, func(c *mutation.Call) bool { return c.Method == method && matches(c.Path) })
}

func disabling(kind string) mutation.Condition {
	return mutation.Where(kind+" disabled", func(c *mutation.Call) bool { return c.Method == http.MethodPatch && c.Get(kind+".enabled") == "false" })
}

func deletion(kind string) mutation.Condition {
	return adminCall(kind+" deleted", http.MethodDelete, "/"+kind+"s/*")
}

func named(name string, conditions ...mutation.Condition) mutation.Condition {
	return mutation.Where(name, mutation.All(conditions...).Holds)
}

var (
	leavesARole = mutation.Where("a role is left", func(c *mutation.Call) bool { return asAdmin(c, http.MethodGet, path.Dir(c.Path)).Has("roles.1") })
	hasUsers    = mutation.Where("with users", func(c *mutation.Call) bool {
		return asAdmin(c, http.MethodGet, "/v3/users?domain_id="+path.Base(c.Path)).Has("users.0")
	})
	projectGrantWithdrawn = adminCall("grant withdrawn", http.MethodDelete, "/projects/*/users/*/roles/*")

	passwordChangedByUser   = adminCall("password changed by the user", http.MethodPost, "/users/*/password")
	passwordChangedByAdmin  = named("password changed by an administrator", mutation.Method(http.MethodPatch), mutation.BodyHas("user.password"))
	userDomainDisabled      = named("user's domain disabled", disabling("domain"), hasUsers)
	projectDomainDisabled   = named("project's domain disabled", disabling("domain"), mutation.Not(hasUsers))
	oneGrantWithdrawn       = named("one of two grants withdrawn", projectGrantWithdrawn, leavesARole)
	groupLeft               = adminCall("group left", http.MethodDelete, "/groups/*/users/*")
	groupGrantWithdrawn     = adminCall("group's grant withdrawn", http.MethodDelete, "/projects/*/groups/*/roles/*")
	credentialDeleted       = adminCall("application credential deleted", http.MethodDelete, "/users/*/application_credentials/*")
	implicationDeleted      = adminCall("implication deleted", http.MethodDelete, "/roles/*/implies/*")
	trustDeleted            = adminCall("trust deleted", http.MethodDelete, "/OS-TRUST/trusts/*")
	lastGrantWithdrawn      = named("last grant withdrawn", projectGrantWithdrawn, mutation.Not(leavesARole))
	domainGrantWithdrawn    = named("grant on a domain withdrawn", adminCall("", http.MethodDelete, "/domains/*/users/*/roles/*"), leavesARole)
	systemGrantWithdrawn    = named("grant on the system withdrawn", adminCall("", http.MethodDelete, "/system/users/*/roles/*"), leavesARole)
	inheritedGrantWithdrawn = adminCall("inherited grant withdrawn", http.MethodDelete, "/OS-INHERIT/.+")
)

// since has a bug set in once a call of some kind has come.
func since(start mutation.Condition, bug mutation.Bug) mutation.Bug {
	return bug.Only(mutation.Where("", func(c *mutation.Call) bool {
		if start.Holds(c) {
			c.Memory["since "+start.Name] = "yes"
		}
		return c.Memory["since "+start.Name] != ""
	}))
}

// doesNothing reports an admin call as done.
var doesNothing = mutation.PretendsSuccess(http.StatusNoContent)

// letsIn answers a login that should be refused with some token.
var letsIn = mutation.AcceptsAsIf(func(c *mutation.Call) {
	c.Header.Del(receiptHeader)
	makeValidLogin(c)
}).Only(login)
