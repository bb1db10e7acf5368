package openstackv3

import (
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

// The conditions, look-ups and bugs that several mutants share.

const (
	tokensPath    = "/v3/auth/tokens"
	callerHeader  = "X-Auth-Token"
	subjectHeader = "X-Subject-Token"

	user    = "auth.identity.password.user"
	tokenID = "auth.identity.token.id"
	project = "auth.scope.project"
	domain  = "auth.scope.domain"
	system  = "auth.scope.system"
)

var (
	login      = mutation.OnRoute(http.MethodPost, tokensPath)
	validation = mutation.OnRoute(http.MethodGet, tokensPath)
	head       = mutation.OnRoute(http.MethodHead, tokensPath)
	revocation = mutation.OnRoute(http.MethodDelete, tokensPath)

	validations = []mutation.Condition{validation, head}
	operations  = []mutation.Condition{validation, head, revocation}

	byPassword   = mutation.BodyHas(user)
	byToken      = mutation.BodyHas(tokenID)
	loginMethods = []mutation.Condition{byPassword, byToken}

	scopes     = []mutation.Condition{unscoped, mutation.BodyHas(project), mutation.BodyHas(domain)}
	authRoutes = mutation.Paths("/v3/auth/projects", "/v3/auth/domains", "/v3/auth/catalog")
	noCatalog  = mutation.Where("?nocatalog", func(c *mutation.Call) bool { return c.Query.Has("nocatalog") })
	itself     = mutation.Where("itself", func(c *mutation.Call) bool { return c.Header.Get(callerHeader) == c.Header.Get(subjectHeader) })
)

// namings are the ways in which the user or project at a path can be named; the qualified ones come last.
func namings(path string) []mutation.Condition {
	return []mutation.Condition{mutation.BodyHas(path + ".id"), mutation.BodyHas(path + ".domain.id"), mutation.BodyHas(path + ".domain.name")}
}

var domainNamings = []mutation.Condition{mutation.BodyHas(domain + ".id"), mutation.BodyHas(domain + ".name")}

// isNamed reports whether the reference at a path in the call means this entity.
func isNamed(c *mutation.Call, path string, id fixtures.ID, name string, in fixtures.ID) bool {
	if c.Has(path + ".id") {
		return c.Get(path+".id") == string(id)
	}
	return c.Get(path+".name") == name && (in == "" || namedDomain(c, path+".domain").ID == in)
}

func namedDomain(c *mutation.Call, path string) fixtures.Domain {
	return mutation.Find(mutation.World.Domains, func(d fixtures.Domain) bool { return isNamed(c, path, d.ID, d.Name, "") })
}

func namedUser(c *mutation.Call) fixtures.User {
	return mutation.Find(mutation.World.Users, func(u fixtures.User) bool { return isNamed(c, user, u.ID, u.Name, u.Domain) })
}

func userCalled(name string) fixtures.User {
	return mutation.Find(mutation.World.Users, func(u fixtures.User) bool { return u.Name == name })
}

func projectCalled(name string) fixtures.Project {
	return mutation.Find(mutation.World.Projects, func(p fixtures.Project) bool { return p.Name == name })
}

func scopeOf(token *mutation.Response) string {
	for _, scope := range []string{"project", "domain", "system"} {
		if token.Has("token." + scope) {
			return scope
		}
	}
	return "no"
}

// scoped holds if the token in a header has the scope.
func scoped(header, scope string) mutation.Condition {
	return mutation.Where(fmt.Sprintf("%s with %s scope", header, scope), func(c *mutation.Call) bool {
		return scopeOf(c.LookUp(c.TokenIn(header))) == scope
	})
}

// obtainedBy holds if the subject token lists the method.
func obtainedBy(method string) mutation.Condition {
	return mutation.Where("a token by "+method, func(c *mutation.Call) bool {
		return slices.ContainsFunc(c.LookUp(c.TokenIn(subjectHeader)).Select("token.methods.*"), func(m *tree.Node) bool { return m.Text == method })
	})
}

// addAcceptsToken adds a mutant that takes a token in each of the states for a valid one, under each condition.
func addAcceptsToken(m *mutation.Mutants, id reports.RequirementID, place string, states []string, conditions ...mutation.Condition) {
	for _, state := range states {
		for _, condition := range conditions {
			m.Add(id, fmt.Sprintf("accepts a token that is %s [%s]", state, condition.Name), mutation.AcceptsToken(place, state, condition))
		}
	}
}

var invalidStates = []string{"unknown", "altered", "revoked"}

var grantsAdmin = mutation.OnSuccess(func(r *mutation.Response) {
	for _, roles := range r.Select("token.roles") {
		roles.Append(tree.Parse(`{"id":"4001","name":"admin"}`))
	}
})

// makeValidLogin turns a login into one that works.
func makeValidLogin(c *mutation.Call) {
	member := userCalled("conformance-member")
	c.SetBody(fmt.Sprintf(`{"auth":{"identity":{"methods":["password"],"password":{"user":{"id":%q,"password":%q}}}}}`,
		member.ID, string(member.Password)))
}

var answersInXML = mutation.OnSuccess(func(r *mutation.Response) {
	r.Header.Set("Content-Type", "application/xml")
	r.SetBody(`<token xmlns="http://docs.openstack.org/identity/api/v3"/>`)
})

// isAdminAPI holds for the routes that the specs use only to set things up.
var isAdminAPI = mutation.Where("the admin API", func(c *mutation.Call) bool {
	route := strings.Trim(strings.TrimPrefix(c.Path, "/v3"), "/")
	return route != "" && !strings.HasPrefix(route, "auth/") && !strings.HasSuffix(route, "tokens")
})
