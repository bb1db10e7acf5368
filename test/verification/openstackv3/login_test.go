package openstackv3

import (
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

// reusesTokens answers a login that it has seen before with the same token, while that is live.
var reusesTokens = mutation.Bug(func(c *mutation.Call) *mutation.Response {
	r := c.Forward()
	if !login.Holds(c) {
		if isAdminAPI.Holds(c) && c.Method != http.MethodGet {
			clear(c.Memory) // the next token may have to differ
		}
		return r
	}
	key := "token for " + c.Query.Encode() + c.Body()
	if earlier := c.Memory[key]; r.OK() && earlier != "" && c.IsLive(earlier) {
		r.Header.Set(subjectHeader, earlier)
		r.SetBody(c.Memory[key+" body"])
	} else if r.OK() {
		c.Memory[key], c.Memory[key+" body"] = r.Header.Get(subjectHeader), r.Body()
	}
	return r
})

// ignoresDomainOf looks for a name in the default domain, whichever the request gives.
func ignoresDomainOf(path string) mutation.Bug {
	return mutation.Before(func(c *mutation.Call) { c.SetJSON(path+".domain", `{"id":"default"}`) })
}

func addPasswordMutants(m *mutation.Mutants) {
	m.Add("openstack-v3.login.token-in-header", "answers 200", mutation.ReplacesStatus(http.StatusCreated, http.StatusOK))
	m.Add("openstack-v3.login.token-in-header", "sends no token", mutation.DropsHeader(subjectHeader))
	m.Add("openstack-v3.login.token-in-header", "puts the token in the body too",
		mutation.OnSuccess(func(r *mutation.Response) { r.Set("token.token_id", r.Header.Get(subjectHeader)) }))

	m.Add("openstack-v3.login.password", "cannot find the user", mutation.Refuses(http.StatusUnauthorized)).OncePer(namings(user)...)
	m.Add("openstack-v3.login.password", "gives the user's name for the id", mutation.Sets("token.user.id", "conformance-member")).OncePer(namings(user)...)

	m.Add("openstack-v3.login.user-name-per-domain", "ignores the user's domain", ignoresDomainOf(user)).OncePer(namings(user)[1:]...)

	m.Add("openstack-v3.login.non-ascii", "garbles the password", mutation.Before(func(c *mutation.Call) {
		c.Set(user+".password", mutation.Latin1(c.Get(user+".password")))
	})).OncePer(mutation.WithAndWithout(mutation.Escaped)...)
	m.Add("openstack-v3.login.non-ascii", "encodes the project's name twice",
		mutation.OnSuccess(func(r *mutation.Response) { r.Set("token.project.name", mutation.Latin1(r.Get("token.project.name"))) }))

	m.Add("openstack-v3.login.new-token", "hands out the same token again", reusesTokens)
}

// comparesPasswords accepts a password that a comparison finds equal to the right one.
func comparesPasswords(equal func(given, right string) bool) mutation.Bug {
	return mutation.Before(func(c *mutation.Call) {
		if right := string(namedUser(c).Password); equal(c.Get(user+".password"), right) {
			c.Set(user+".password", right)
		}
	})
}

// domainIs tells a domain that the server has from one that it has not.
func domainIs(path string) []mutation.Condition {
	known := mutation.Where("a known domain", func(c *mutation.Call) bool { return namedDomain(c, path+".domain").ID != "" })
	return []mutation.Condition{known, mutation.Not(known)}
}

var (
	forbidsInstead = mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusForbidden)
	asDisabledUser = mutation.Where("a disabled user", func(c *mutation.Call) bool { return namedUser(c).Disabled })
)

var checksNoPassword = comparesPasswords(func(_, _ string) bool { return true })

func addLoginRefusalMutants(m *mutation.Mutants) {
	const wrongPassword, exact = "openstack-v3.login.wrong-password", "openstack-v3.login.exact-password"
	m.Add(wrongPassword, "checks no password", checksNoPassword).OncePer(namings(user)...)
	m.Add(wrongPassword, "refuses every login", mutation.Refuses(http.StatusUnauthorized))
	m.Add(wrongPassword, "says 401 and issues a token all the same", mutation.After(func(c *mutation.Call, r *mutation.Response) {
		r.Header.Set(subjectHeader, c.AdminToken())
	}))

	m.Add(exact, "compares only as much as was sent", comparesPasswords(func(given, right string) bool { return strings.HasPrefix(right, given) }))
	m.Add(exact, "compares only as much as it has stored", comparesPasswords(strings.HasPrefix))
	m.Add(exact, "ignores case", comparesPasswords(strings.EqualFold))
	m.Add("openstack-v3.login.empty-password", "takes an empty password for an anonymous bind",
		comparesPasswords(func(given, _ string) bool { return given == "" }))

	m.Add("openstack-v3.login.unknown-user", "answers 404", mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusNotFound)).OncePer(namings(user)...)
	m.Add("openstack-v3.login.unknown-user", "refuses every login", mutation.Refuses(http.StatusUnauthorized))

	m.Add("openstack-v3.login.wrong-domain", "falls back on the default domain", ignoresDomainOf(user)).
		OncePer(namings(user)[1:]...).OncePer(domainIs(user)...)

	m.Add("openstack-v3.login.disabled-user", "lets a disabled user in", mutation.IgnoresDisabledUser).
		OncePer(namings(user)...)
	m.Add("openstack-v3.login.disabled-user", "overlooks the user's domain", mutation.IgnoresDisabledDomain).
		OncePer(namings(user)...)

	m.Add("openstack-v3.login.disabled-user-status", "answers 403", forbidsInstead).OncePer(mutation.WithAndWithout(asDisabledUser)...)

	const withScope = "openstack-v3.login.refused-with-scope"
	m.Add(withScope, "checks only the role when there is a scope", checksNoPassword).
		OncePer(mutation.BodyHas(project+".id"), mutation.BodyHas(project+".name"), mutation.BodyHas(domain), mutation.BodyHas(system), mutation.All(unscoped, hasDefaultProject))
	m.Add(withScope, "lets a disabled user in", mutation.IgnoresDisabledUser.Only(mutation.BodyHas(project)))
	m.Add(withScope, "overlooks the user's domain", mutation.IgnoresDisabledDomain.Only(mutation.BodyHas(project)))
	addAcceptsToken(m, withScope, tokenID, []string{"revoked"}, mutation.BodyHas(project))
	m.Add(withScope, "refuses every scope", mutation.Refuses(http.StatusUnauthorized)).OncePer(mutation.BodyHas(domain))
	m.Add("openstack-v3.login.challenge", "sends no challenge", mutation.DropsHeader("WWW-Authenticate"))
	m.Add("openstack-v3.login.unknown-method", "crashes", mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusInternalServerError))
	m.Add("openstack-v3.login.unknown-method", "skips methods that it does not know", mutation.AcceptsAsIf(makeValidLogin))
	m.Add("openstack-v3.login.supported-methods", "lists the methods that were asked for", mutation.After(func(c *mutation.Call, r *mutation.Response) {
		r.Put("error.identity.methods", c.Select("auth.identity.methods")[0])
	}))
	m.Add("openstack-v3.login.no-method", "guesses the method", mutation.Before(func(c *mutation.Call) { c.SetJSON("auth.identity.methods", `["password"]`) }))

	stopsAtFirst := mutation.Before(func(c *mutation.Call) { c.Delete("auth.identity.methods.1") })
	liveToken := mutation.Where("a live token", func(c *mutation.Call) bool { return c.IsLive(c.Get(tokenID)) })
	m.Add("openstack-v3.login.every-method-counts", "stops at the first method that succeeds", stopsAtFirst).OncePer(liveToken, mutation.Not(liveToken))
}

// parserSteps are the steps of reading a login, each with the requests that go wrong there first.
func parserSteps() []mutation.Condition {
	is := func(c *mutation.Call, path string, kind tree.Kind) bool {
		return c.Has(path) && c.Select(path)[0].Kind == kind
	}
	method := func(c *mutation.Call, name string) bool { return c.Get("auth.identity.methods.0") == name }
	return mutation.FirstMatching(
		mutation.Where("no body", func(c *mutation.Call) bool { return c.Sent == "" }),
		mutation.Where("bad syntax", func(c *mutation.Call) bool { return c.Node == nil }),
		mutation.Where("no object", func(c *mutation.Call) bool { return !is(c, "", tree.Object) }),
		mutation.Not(mutation.BodyHas("auth")),
		mutation.Where("auth of the wrong type", func(c *mutation.Call) bool { return !is(c, "auth", tree.Object) }),
		mutation.Not(mutation.BodyHas("auth.identity")),
		mutation.Not(mutation.BodyHas("auth.identity.methods")),
		mutation.Where("methods of the wrong type", func(c *mutation.Call) bool { return !is(c, "auth.identity.methods", tree.Array) }),
		mutation.Where("no token", func(c *mutation.Call) bool { return method(c, "token") && !c.Has("auth.identity.token") }),
		mutation.Where("no token id", func(c *mutation.Call) bool { return method(c, "token") }),
		mutation.Not(mutation.BodyHas("auth.identity.password")),
		mutation.Not(mutation.BodyHas(user)),
		mutation.Where("user of the wrong type", func(c *mutation.Call) bool { return !is(c, user, tree.Object) }),
		mutation.Not(mutation.BodyHas(user+".id")),
	)
}

var crashesOnBadRequest = mutation.ReplacesStatus(http.StatusBadRequest, http.StatusInternalServerError)

func addLoginRequestMutants(m *mutation.Mutants) {
	m.Add("openstack-v3.login.malformed", "crashes", crashesOnBadRequest).OncePer(parserSteps()...)
	m.Add("openstack-v3.login.malformed", "calls everything malformed", mutation.Refuses(http.StatusBadRequest))
	m.Add("openstack-v3.login.key-case", "decodes keys in any case, as Go does", mutation.Before(func(c *mutation.Call) {
		c.Children[0].Name = strings.ToLower(c.Children[0].Name)
	}))
	m.Add("openstack-v3.login.user-name-needs-domain", "assumes the default domain", ignoresDomainOf(user))
	m.Add("openstack-v3.login.json-by-default", "prefers XML", answersInXML).OncePer(mutation.AnyFormatAccepted...)
	m.Add("openstack-v3.login.json-by-default", "prefers plain text for a refusal", mutation.PlainTextFor(http.StatusUnauthorized)).
		OncePer(mutation.AnyFormatAccepted...)
	m.Add("openstack-v3.login.charset", "does not know the media type", mutation.Refuses(http.StatusBadRequest)).
		OncePer(mutation.HeaderHas("Content-Type", "; "), mutation.HeaderHas("Content-Type", ";charset"))
	m.Add("openstack-v3.login.stale-caller-ignored", "checks the caller's token on every route", mutation.Refuses(http.StatusUnauthorized)).
		OncePer(mutation.Where("a caller", func(c *mutation.Call) bool { return c.Header.Get(callerHeader) != "" }))
	m.Add("openstack-v3.login.trailing-slash", "has no such route", mutation.Refuses(http.StatusNotFound)).OncePer(mutation.Paths(tokensPath + "/")...)
	m.Add("openstack-v3.login.method-not-allowed", "takes it for POST", mutation.Before(func(c *mutation.Call) { c.Method = http.MethodPost })).
		OncePer(mutation.Methods(http.MethodPut, http.MethodPatch)...)
	m.Add("openstack-v3.login.allow-header", "answers 404", mutation.ReplacesStatus(http.StatusMethodNotAllowed, http.StatusNotFound))
	m.Add("openstack-v3.login.allow-header", "lists no methods", mutation.DropsHeader("Allow")).OncePer(mutation.Methods(http.MethodPut, http.MethodPatch)...)
	m.Add("openstack-v3.login.too-large", "has no limit", mutation.Before(func(c *mutation.Call) { c.Sent = c.Body() }))
	m.Add("openstack-v3.login.too-large", "finds everything too large", mutation.Refuses(http.StatusRequestEntityTooLarge))
}

func addTokenBodyMutants(m *mutation.Mutants) {
	m.Add("openstack-v3.token.times", "leaves issued_at at zero", mutation.Sets("token.issued_at", "1970-01-01T00:00:00.000000Z"))
	m.Add("openstack-v3.token.times", "writes local time with a Z",
		mutation.OnSuccess(func(r *mutation.Response) { r.Shift(time.Hour/2, "token.issued_at", "token.expires_at") }))
	m.Add("openstack-v3.token.times", "subtracts the lifetime", mutation.OnSuccess(func(r *mutation.Response) { r.Shift(-2*time.Hour, "token.expires_at") }))

	for _, path := range []string{"token.issued_at", "token.expires_at"} {
		m.Add("openstack-v3.token.time-precision", fmt.Sprintf("writes nanoseconds in %s", path),
			mutation.OnSuccess(func(r *mutation.Response) { r.Shift(123*time.Nanosecond, path) }))
	}
	m.Add("openstack-v3.token.methods", "lists every method that it has",
		mutation.OnSuccess(func(r *mutation.Response) { r.SetJSON("token.methods", `["password","token"]`) }))
	m.Add("openstack-v3.token.audit-id", "has no audit ids", mutation.Drops("token.audit_ids"))
	m.Add("openstack-v3.token.audit-id", "has one audit id for all", mutation.Sets("token.audit_ids.0", "AAAAAAAAAAAAAAAAAAAAAA"))
}
