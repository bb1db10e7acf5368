package hpv3

import (
	"cmp"
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

const (
	tokensPath    = "/v3/auth/tokens"
	projectsPath  = "/v3/projects"
	callerHeader  = "X-Auth-Token"
	subjectHeader = "X-Subject-Token"

	userPath    = "auth.identity.password.user"
	sourcePath  = "auth.identity.token.id"
	projectPath = "auth.scope.project"
	domainPath  = "auth.scope.domain"
)

func route(method, path string) mutation.Condition {
	return mutation.Where(method+" "+path, func(call *mutation.Call) bool {
		return call.Method == method && strings.TrimSuffix(call.Path, "/") == path
	})
}

func withQuery(name string) mutation.Condition {
	return mutation.Where("with ?"+name, func(call *mutation.Call) bool { return call.Query.Has(name) })
}

// Routes.
var (
	root       = route(http.MethodGet, "")
	login      = route(http.MethodPost, tokensPath)
	revocation = route(http.MethodDelete, tokensPath)
	validation = mutation.Where("validation", func(call *mutation.Call) bool {
		return call.Path == tokensPath && (call.Method == http.MethodGet || call.Method == http.MethodHead)
	})
	listing = route(http.MethodGet, projectsPath)
	lookup  = mutation.Where("by id", func(call *mutation.Call) bool {
		return strings.HasPrefix(call.Path, projectsPath+"/") && !listing.Holds(call)
	})
	slashed = mutation.Where("trailing slash", func(call *mutation.Call) bool { return strings.HasSuffix(call.Path, "/") })

	projectRoutes = []mutation.Condition{mutation.All(listing, asksJSON), mutation.All(listing, asksXML), mutation.All(lookup, asksJSON), mutation.All(lookup, asksXML)}
	validations   = []mutation.Condition{
		mutation.All(route(http.MethodGet, tokensPath), asksJSON), mutation.All(route(http.MethodGet, tokensPath), asksXML), route(http.MethodHead, tokensPath),
	}
)

// Formats.
var (
	sendsXML  = mutation.HeaderHas("Content-Type", "xml")
	sendsJSON = mutation.Not(sendsXML)
	asksXML   = mutation.HeaderHas("Accept", "xml")
	asksJSON  = mutation.Not(asksXML)

	formats     = []mutation.Condition{asksJSON, asksXML}
	formatPairs = []mutation.Condition{mutation.All(sendsJSON, asksJSON), mutation.All(sendsXML, asksXML), mutation.All(sendsXML, asksJSON), mutation.All(sendsJSON, asksXML)}
)

// Credentials and scopes, as a login states them.
var (
	byPassword = mutation.BodyHas(userPath)
	byKey      = mutation.Where("access key", func(call *mutation.Call) bool { return call.Has(keyPath(call)) })
	byToken    = mutation.BodyHas(sourcePath)
	secrets    = []mutation.Condition{byPassword, byKey}
	byUserID   = mutation.BodyHas(userPath + ".id")
	userLogins = []mutation.Condition{byUserID, mutation.BodyHas(userPath + ".name"), byKey}

	unscoped  = mutation.All(login, mutation.Not(mutation.BodyHas("auth.scope")))
	toProject = mutation.BodyHas(projectPath)
	toDomain  = mutation.BodyHas(domainPath)
	scopes    = []mutation.Condition{unscoped, toProject, toDomain}
)

func methodPath(call *mutation.Call) string {
	if call.IsXML() {
		return "auth.identity.methods"
	}
	return "auth.identity.methods.0"
}

func keyPath(call *mutation.Call) string {
	if call.IsXML() {
		return "auth.identity.password.accessKey"
	}
	return "auth.identity.accessKey"
}

// qualified is a name with a domain's id, and a name with a domain's name.
func qualified(path string) []mutation.Condition {
	return []mutation.Condition{mutation.All(mutation.BodyHas(path+".name"), mutation.BodyHas(path+".domain.id")), mutation.All(mutation.BodyHas(path+".name"), mutation.BodyHas(path+".domain.name"))}
}

func namings(path string) []mutation.Condition {
	return append(qualified(path), mutation.BodyHas(path+".id"))
}

// tokenPlace is where a call carries a token.
type tokenPlace func(*mutation.Call) string

func caller(call *mutation.Call) string  { return call.Header.Get(callerHeader) }
func subject(call *mutation.Call) string { return call.Header.Get(subjectHeader) }
func source(call *mutation.Call) string  { return call.Get(sourcePath) }

// describe asks the fake about a live token, in the format that the call asks for.
func (p tokenPlace) describe(call *mutation.Call) *mutation.Response {
	accept := cmp.Or(call.Header.Get("Accept"), "application/json")
	return call.AskFake(http.MethodGet, tokensPath, "", callerHeader, p(call), subjectHeader, p(call), "Accept", accept)
}

// scopedTokensIn is a live token with no scope, one with a project and one with a domain.
func scopedTokensIn(p tokenPlace) []mutation.Condition {
	scoped := func(name string, project, domain bool) mutation.Condition {
		return mutation.Where(name, func(call *mutation.Call) bool {
			token := p.describe(call)
			return token.OK() && token.Has("token.project.id") == project && token.Has("token.domain.id") == domain
		})
	}
	return []mutation.Condition{scoped("unscoped token", false, false), scoped("project token", true, false), scoped("domain token", false, true)}
}

// deadTokensIn is a token that the server never issued, a revoked one and an expired one. HP's v2.0 tells the last
// apart, and the first has not the form of the server's own.
func deadTokensIn(p tokenPlace) []mutation.Condition {
	dead := func(name string, issued bool, status int) mutation.Condition {
		return mutation.Where(name, func(call *mutation.Call) bool {
			return p(call) != "" && strings.HasPrefix(p(call), "HPAuth_") == issued &&
				call.AskFake(http.MethodGet, "/v2.0/tokens/"+p(call), "").Status == status
		})
	}
	return []mutation.Condition{
		dead("unknown token", false, http.StatusNotFound), dead("revoked token", true, http.StatusNotFound),
		dead("expired token", true, http.StatusUnauthorized),
	}
}
