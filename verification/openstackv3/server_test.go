package openstackv3

import (
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/verification/tree"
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
)

var world = fixtures.Conformance()

var (
	login      = route(http.MethodPost, tokensPath)
	validation = route(http.MethodGet, tokensPath)
	check      = route(http.MethodHead, tokensPath)
	revocation = route(http.MethodDelete, tokensPath)

	validations = []mutation.Corner{validation, check}
	verbs       = []mutation.Corner{validation, check, revocation}

	byPassword  = mutation.With(user)
	byToken     = mutation.With(tokenID)
	credentials = []mutation.Corner{byPassword, byToken}
)

func route(method, path string) mutation.Corner {
	return mutation.Where(method+" "+path, func(c *call) bool { return c.Method == method && c.Path == path })
}

// namings are the ways in which the user or project at a path can be named; the qualified ones come last.
func namings(path string) []mutation.Corner {
	return []mutation.Corner{mutation.With(path + ".id"), mutation.With(path + ".domain.id"), mutation.With(path + ".domain.name")}
}

var domainNamings = []mutation.Corner{mutation.With(domain + ".id"), mutation.With(domain + ".name")}

// isNamed reports whether the reference at a path in the call means this entity.
func isNamed(c *call, path string, id fixtures.ID, name string, in fixtures.ID) bool {
	if c.Has(path + ".id") {
		return c.Get(path+".id") == string(id)
	}
	return c.Get(path+".name") == name && (in == "" || namedDomain(c, path+".domain").ID == in)
}

func find[Entry any](entries []Entry, matches func(Entry) bool) (found Entry) {
	if at := slices.IndexFunc(entries, matches); at >= 0 {
		found = entries[at]
	}
	return found
}

func namedDomain(c *call, path string) fixtures.Domain {
	return find(world.Domains, func(d fixtures.Domain) bool { return isNamed(c, path, d.ID, d.Name, "") })
}

func namedUser(c *call) fixtures.User {
	return find(world.Users, func(u fixtures.User) bool { return isNamed(c, user, u.ID, u.Name, u.Domain) })
}

func userCalled(name string) fixtures.User {
	return find(world.Users, func(u fixtures.User) bool { return u.Name == name })
}

func projectCalled(name string) fixtures.Project {
	return find(world.Projects, func(p fixtures.Project) bool { return p.Name == name })
}

// root is a token that the server uses for itself.
func root(c *call) string {
	token, err := c.Fake.Token("conformance-admin", "conformance-admin")
	if err != nil {
		panic(err)
	}
	return token
}

// lookUp is what the server has on record for a token, expired or not.
func lookUp(c *call, token string) *response {
	return c.Aside(http.MethodGet, tokensPath+"?allow_expired=1", "", callerHeader, root(c), subjectHeader, token,
		"OpenStack-Identity-Access-Rules", "1")
}

func isLive(c *call, token string) bool {
	return c.Aside(http.MethodHead, tokensPath, "", callerHeader, root(c), subjectHeader, token).OK()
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
func scoped(header, scope string) mutation.Corner {
	return mutation.Where(fmt.Sprintf("%s with %s scope", header, scope), func(c *call) bool {
		return scopeOf(lookUp(c, tokenIn(c, header))) == scope
	})
}

// tokenIn reads a token from a header, or from a path in the body.
func tokenIn(c *call, place string) string {
	if strings.HasPrefix(place, "X-") {
		return c.Header.Get(place)
	}
	return c.Get(place)
}

func putToken(c *call, place, token string) {
	if strings.HasPrefix(place, "X-") {
		c.Header.Set(place, token)
	} else {
		c.Set(place, token)
	}
}

// ledger records every token that is issued, for the bugs that need to know of them.
var ledger = mutation.After(func(c *call, r *response) {
	if c.Method == http.MethodPost && r.OK() {
		c.Memory[r.Header.Get(subjectHeader)] = c.Body()
	}
})

// fate is why a token is not valid, by the ledger.
func fate(c *call, token string) string {
	if _, issued := c.Memory[token]; issued {
		switch {
		case isLive(c, token):
			return "live"
		case lookUp(c, token).OK():
			return "expired"
		}
		return "revoked"
	}
	for issued := range c.Memory {
		if len(issued) == len(token) && issued[:8] == token[:8] {
			return "altered"
		}
	}
	return "unknown"
}

// honours takes a token of some fate for a live one of the member's.
func honours(place, doomed string, where mutation.Corner) mutation.Bug {
	return mutation.Chain(ledger, mutation.Before(func(c *call) {
		if token := tokenIn(c, place); token != "" && fate(c, token) == doomed {
			live, _ := c.Fake.Token("conformance-member", "conformance-alpha")
			putToken(c, place, live)
		}
	}).Only(where))
}

// addHonouring adds a mutant for each way of being dead, in each corner.
func addHonouring(add func(name string, bug mutation.Bug), place string, fates []string, corners ...mutation.Corner) {
	for _, doomed := range fates {
		for _, corner := range corners {
			add(fmt.Sprintf("honours a token that is %s [%s]", doomed, corner.Name), honours(place, doomed, corner))
		}
	}
}

var deaths = []string{"unknown", "altered", "revoked"}

// refuses answers with a fault, and does nothing.
func refuses(status int) mutation.Bug {
	return func(c *call) *response {
		r := c.Aside(http.MethodGet, tokensPath, "")
		r.SetStatus(status)
		return r
	}
}

// pretends reports success, and does nothing.
func pretends(status int) mutation.Bug {
	return func(*call) *response {
		return &response{Status: status, Message: mutation.Message{Header: http.Header{}}}
	}
}

func sets(path, text string) mutation.Bug {
	return mutation.OnSuccess(func(r *response) {
		if r.Has(path) {
			r.Set(path, text)
		}
	})
}

var grantsAdmin = mutation.OnSuccess(func(r *response) {
	for _, roles := range r.Select("token.roles") {
		roles.Append(tree.Parse(`{"id":"4001","name":"admin"}`))
	}
})

func dropsHeader(name string) mutation.Bug {
	return mutation.After(func(_ *call, r *response) { r.Header.Del(name) })
}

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

var vagueAccepts = []mutation.Corner{
	mutation.Where("no Accept", func(c *call) bool { return c.Header.Get("Accept") == "" }),
	mutation.HeaderHas("Accept", "*/*"),
}
