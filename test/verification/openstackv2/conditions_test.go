package openstackv2

import (
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

const (
	tokensPath  = "/v2.0/tokens"
	tenantsPath = "/v2.0/tenants"
	ec2Path     = "/v2.0/ec2tokens"
	v3Path      = "/v3/auth/tokens"

	// The places of a token in a request.
	caller    = "X-Auth-Token"
	subject   = tokensPath + "/"
	inLogin   = "auth.token.id"
	inV3Login = "auth.identity.token.id"
	v3Subject = "X-Subject-Token"

	credentials = "auth.passwordCredentials"
	username    = credentials + ".username"
	password    = credentials + ".password"
	tenantID    = "auth.tenantId"
	tenantName  = "auth.tenantName"

	tokenID  = "access.token.id"
	expires  = "access.token.expires"
	issuedAt = "access.token.issued_at"
	auditIDs = "access.token.audit_ids"
	tenant   = "access.token.tenant"
	catalog  = "access.serviceCatalog"
)

var (
	login      = mutation.OnRoute(http.MethodPost, tokensPath)
	exchange   = mutation.BodyHas("auth.token")
	v3Exchange = mutation.BodyHas("auth.identity.token")
	tenantList = mutation.OnRoute(http.MethodGet, tenantsPath)
	ec2Login   = mutation.OnRoute(http.MethodPost, ec2Path)

	v3Validation = mutation.OnRoute(http.MethodGet, v3Path)
	inV3         = mutation.Where("in v3", func(c *mutation.Call) bool { return strings.HasPrefix(c.Path, "/v3") })

	validation   = onToken(http.MethodGet, "")
	head         = onToken(http.MethodHead, "")
	revocation   = onToken(http.MethodDelete, "")
	endpointList = onToken(http.MethodGet, "/endpoints")
	validations  = []mutation.Condition{validation, head}
	belongsTo    = mutation.Where("with belongsTo", func(c *mutation.Call) bool { return c.Query.Has("belongsTo") })

	sendsXML       = mutation.HeaderHas("Content-Type", "xml")
	wantsXML       = mutation.HeaderHas("Accept", "xml")
	requestFormats = mutation.WithAndWithout(sendsXML)
	replyFormats   = mutation.WithAndWithout(wantsXML)
	namings        = []mutation.Condition{mutation.BodyHas(tenantID), mutation.BodyHas(tenantName)}
	// tenantChoices are the namings, and no tenant at all.
	tenantChoices = mutation.FirstMatching(namings[0], namings[1], mutation.Where("no tenant", login.Holds))

	// loginMethods are the ways to get a token. The last has no unscoped ones.
	loginMethods = mutation.FirstMatching(exchange, wantsXML, login, ec2Login)
)

func onToken(method, suffix string) mutation.Condition {
	return mutation.Where(method+" of a token"+suffix, func(c *mutation.Call) bool {
		return c.Method == method && c.Path == subject+c.TokenIn(subject)+suffix
	})
}

// scoped holds where the token at a place has a tenant.
func scoped(place string) mutation.Condition {
	return mutation.Where("a scoped token", func(c *mutation.Call) bool { return c.LookUp(c.TokenIn(place)).Has("token.project") })
}

func calledBy(name string) mutation.Condition {
	return mutation.Where("called by "+name, func(c *mutation.Call) bool { return c.LookUp(c.TokenIn(caller)).Get("token.user.name") == name })
}

func loginOf(name string) mutation.Condition {
	return mutation.Where("a login of "+name, func(c *mutation.Call) bool { return c.Get(username) == name })
}

// presentedToken is what the server has on record for the token that a call validates or exchanges.
func presentedToken(c *mutation.Call) *mutation.Response {
	return c.LookUp(c.TokenIn(subject) + c.Get(inLogin))
}

// tokenHas holds where the v3 body of the token that a call validates or exchanges has a key.
func tokenHas(key string) mutation.Condition {
	return mutation.Where("a token with "+key, func(c *mutation.Call) bool { return presentedToken(c).Has("token." + key) })
}

func namedUser(c *mutation.Call) fixtures.User {
	return mutation.Find(mutation.World.Users, func(u fixtures.User) bool { return u.Name == c.Get(username) })
}

func namedProject(c *mutation.Call) fixtures.Project {
	return mutation.Find(mutation.World.Projects, func(p fixtures.Project) bool {
		return string(p.ID) == c.Get(tenantID) || p.Name == c.Get(tenantName)
	})
}

var (
	knownTenant    = mutation.Where("a known tenant", func(c *mutation.Call) bool { return namedProject(c).ID != "" })
	disabledTenant = mutation.Where("a disabled tenant", func(c *mutation.Call) bool { return namedProject(c).Disabled })
)
