package openstackv2

import (
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

// What a server knows, and the corners of its code, for the mutants to draw on.

type (
	call     = mutation.Call
	response = mutation.Response
	id       = reports.RequirementID
)

const (
	tokensPath  = "/v2.0/tokens"
	tenantsPath = "/v2.0/tenants"
	ec2Path     = "/v2.0/ec2tokens"

	// The places of a token in a request.
	caller    = "X-Auth-Token"
	subject   = tokensPath + "/"
	presented = "auth.token.id"
	inV3      = "auth.identity.token.id"

	credentials = "auth.passwordCredentials"
	username    = credentials + ".username"
	password    = credentials + ".password"
	tenantID    = "auth.tenantId"
	tenantName  = "auth.tenantName"

	expires  = "access.token.expires"
	issuedAt = "access.token.issued_at"
	tenant   = "access.token.tenant"
	catalog  = "access.serviceCatalog"
)

var (
	login      = mutation.OnRoute(http.MethodPost, tokensPath)
	exchange   = mutation.BodyHas("auth.token")
	v3Exchange = mutation.BodyHas("auth.identity.token")
	tenantList = mutation.OnRoute(http.MethodGet, tenantsPath)
	ec2Login   = mutation.OnRoute(http.MethodPost, ec2Path)

	validation   = onToken(http.MethodGet, "")
	check        = onToken(http.MethodHead, "")
	revocation   = onToken(http.MethodDelete, "")
	endpointList = onToken(http.MethodGet, "/endpoints")
	validations  = []mutation.Condition{validation, check}
	belongsTo    = mutation.Where("with belongsTo", func(c *call) bool { return c.Query.Has("belongsTo") })

	sendsXML = mutation.HeaderHas("Content-Type", "xml")
	wantsXML = mutation.HeaderHas("Accept", "xml")
	parsers  = mutation.WithAndWithout(sendsXML)
	writers  = mutation.WithAndWithout(wantsXML)
	namings  = []mutation.Condition{mutation.BodyHas(tenantID), mutation.BodyHas(tenantName)}
	// tenantChoices are the namings, and no tenant at all.
	tenantChoices = mutation.FirstMatching(namings[0], namings[1], mutation.Where("no tenant", login.Holds))

	// origins are the code that issues a token. The last has no unscoped ones.
	origins = mutation.FirstMatching(exchange, wantsXML, login, ec2Login)
)

func onToken(method, suffix string) mutation.Condition {
	return mutation.Where(method+" of a token"+suffix, func(c *call) bool {
		return c.Method == method && c.Path == subject+c.TokenIn(subject)+suffix
	})
}

// scoped is the corner of the calls in which the token at a place has a tenant.
func scoped(place string) mutation.Condition {
	return mutation.Where("a scoped token", func(c *call) bool { return c.LookUp(c.TokenIn(place)).Has("token.project") })
}

func calledBy(name string) mutation.Condition {
	return mutation.Where("called by "+name, func(c *call) bool { return c.LookUp(c.TokenIn(caller)).Get("token.user.name") == name })
}

func namedUser(c *call) fixtures.User {
	return mutation.Find(mutation.World.Users, func(u fixtures.User) bool { return u.Name == c.Get(username) })
}

func namedProject(c *call) fixtures.Project {
	return mutation.Find(mutation.World.Projects, func(p fixtures.Project) bool {
		return string(p.ID) == c.Get(tenantID) || p.Name == c.Get(tenantName)
	})
}

var (
	knownTenant    = mutation.Where("a known tenant", func(c *call) bool { return namedProject(c).ID != "" })
	disabledTenant = mutation.Where("a disabled tenant", func(c *call) bool { return namedProject(c).Disabled })
)

// anybody turns a login into one that works.
func anybody(c *call) {
	member := mutation.World.Users[0]
	c.Header.Set("Content-Type", "application/json")
	c.SetBody(`{"auth":{"passwordCredentials":{}}}`)
	c.Set(username, member.Name)
	c.Set(password, string(member.Password))
}

var (
	ignoresTenant = mutation.Ignores(tenantID, tenantName)
	// fallsBackOnNoTenant issues an unscoped token where it should refuse the scope.
	fallsBackOnNoTenant = mutation.AcceptsAsIf(func(c *call) { c.Delete(tenantID, tenantName) })

	crashesOnBadRequest = mutation.ReplacesStatus(http.StatusBadRequest, http.StatusInternalServerError)
)

// items are those of a list in either format.
func items(list *tree.Node) []*tree.Node {
	return slices.DeleteFunc(slices.Clone(list.Children), func(item *tree.Node) bool { return item.Kind == tree.Attribute })
}

// editsEach edits every item of a list in a successful response.
func editsEach(path string, edit func(*tree.Node)) mutation.Bug {
	return mutation.OnSuccess(func(r *response) {
		for _, list := range r.Select(path) {
			for _, item := range items(list) {
				edit(item)
			}
		}
	})
}

func editsRoles(edit func(*tree.Node)) mutation.Bug { return editsEach("access.user.roles", edit) }

func editsEndpoints(edit func(*tree.Node)) mutation.Bug {
	return editsEach(catalog, func(service *tree.Node) {
		for _, endpoint := range append(service.Select("endpoints.*"), service.Select("endpoint")...) {
			edit(endpoint)
		}
	})
}

func grants(id, name string) mutation.Bug {
	return mutation.OnSuccess(func(r *response) {
		role := tree.Parse(`{}`)
		if r.IsXML() {
			role = tree.Parse(`<role/>`).Children[0]
		}
		role.Set("id", id)
		role.Set("name", name)
		for _, roles := range r.Select("access.user.roles") {
			roles.Append(role)
		}
	})
}

var grantsAdmin = grants("4001", "admin")

// renamesFault keeps the status and the code.
func renamesFault(from, to string) mutation.Bug {
	return mutation.After(func(_ *call, r *response) {
		for _, fault := range r.Select(from) {
			fault.Name = to
		}
	})
}
