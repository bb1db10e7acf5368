package openstackv3

import (
	"fmt"
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

// What a server knows, and the corners of its code, for the mutants to draw on.

type (
	call     = mutation.Call
	response = mutation.Response
)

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
	check      = mutation.OnRoute(http.MethodHead, tokensPath)
	revocation = mutation.OnRoute(http.MethodDelete, tokensPath)

	validations = []mutation.Condition{validation, check}
	verbs       = []mutation.Condition{validation, check, revocation}

	byPassword  = mutation.BodyHas(user)
	byToken     = mutation.BodyHas(tokenID)
	credentials = []mutation.Condition{byPassword, byToken}

	scopes     = []mutation.Condition{unscoped, mutation.BodyHas(project), mutation.BodyHas(domain)}
	authRoutes = mutation.Paths("/v3/auth/projects", "/v3/auth/domains", "/v3/auth/catalog")
	noCatalog  = mutation.Where("?nocatalog", func(c *call) bool { return c.Query.Has("nocatalog") })
	itself     = mutation.Where("itself", func(c *call) bool { return c.Header.Get(callerHeader) == c.Header.Get(subjectHeader) })
)

// namings are the ways in which the user or project at a path can be named; the qualified ones come last.
func namings(path string) []mutation.Condition {
	return []mutation.Condition{mutation.BodyHas(path + ".id"), mutation.BodyHas(path + ".domain.id"), mutation.BodyHas(path + ".domain.name")}
}

var domainNamings = []mutation.Condition{mutation.BodyHas(domain + ".id"), mutation.BodyHas(domain + ".name")}

// isNamed reports whether the reference at a path in the call means this entity.
func isNamed(c *call, path string, id fixtures.ID, name string, in fixtures.ID) bool {
	if c.Has(path + ".id") {
		return c.Get(path+".id") == string(id)
	}
	return c.Get(path+".name") == name && (in == "" || namedDomain(c, path+".domain").ID == in)
}

func namedDomain(c *call, path string) fixtures.Domain {
	return mutation.Find(mutation.World.Domains, func(d fixtures.Domain) bool { return isNamed(c, path, d.ID, d.Name, "") })
}

func namedUser(c *call) fixtures.User {
	return mutation.Find(mutation.World.Users, func(u fixtures.User) bool { return isNamed(c, user, u.ID, u.Name, u.Domain) })
}

func userCalled(name string) fixtures.User {
	return mutation.Find(mutation.World.Users, func(u fixtures.User) bool { return u.Name == name })
}

func projectCalled(name string) fixtures.Project {
	return mutation.Find(mutation.World.Projects, func(p fixtures.Project) bool { return p.Name == name })
}

func scopeOf(token *response) string {
	for _, scope := range []string{"project", "domain", "system"} {
		if token.Has("token." + scope) {
			return scope
		}
	}
	return "no"
}

// scoped is the corner of the calls in which the token in a header has a scope.
func scoped(header, scope string) mutation.Condition {
	return mutation.Where(fmt.Sprintf("%s with %s scope", header, scope), func(c *call) bool {
		return scopeOf(c.LookUp(c.TokenIn(header))) == scope
	})
}

// obtainedBy is the corner of the calls whose subject token lists a method.
func obtainedBy(method string) mutation.Condition {
	return mutation.Where("a token by "+method, func(c *call) bool {
		return slices.ContainsFunc(c.LookUp(c.TokenIn(subjectHeader)).Select("token.methods.*"), func(m *tree.Node) bool { return m.Text == method })
	})
}

// addHonouring adds a mutant for each way of being dead, in each corner.
func addHonouring(add func(name string, bug mutation.Bug), place string, fates []string, corners ...mutation.Condition) {
	for _, doomed := range fates {
		for _, corner := range corners {
			add(fmt.Sprintf("honours a token that is %s [%s]", doomed, corner.Name), mutation.AcceptsToken(place, doomed, corner))
		}
	}
}

var deaths = []string{"unknown", "altered", "revoked"}

var grantsAdmin = mutation.OnSuccess(func(r *response) {
	for _, roles := range r.Select("token.roles") {
		roles.Append(tree.Parse(`{"id":"4001","name":"admin"}`))
	}
})

// anybody turns a login into one that works.
func anybody(c *call) {
	member := userCalled("conformance-member")
	c.SetBody(fmt.Sprintf(`{"auth":{"identity":{"methods":["password"],"password":{"user":{"id":%q,"password":%q}}}}}`,
		member.ID, string(member.Password)))
}

var answersInXML = mutation.OnSuccess(func(r *response) {
	r.Header.Set("Content-Type", "application/xml")
	r.SetBody(`<token xmlns="http://docs.openstack.org/identity/api/v3"/>`)
})
