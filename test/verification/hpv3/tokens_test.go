package hpv3

import (
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

func rescopeMutants(m *mutation.Mutants) {
	from := scopesOf(source)
	m.Add("hp-v3.rescope.new-scope", "keeps the old scope", Bug(func(call *Call) *Response {
		same := place(source).describe(call)
		same.Header.Set(callerHeader, source(call))
		return same
	}).Only(byToken)).Across(
		mutation.All(from[0], toProject), mutation.All(from[1], toProject), mutation.All(from[1], unscoped), mutation.All(from[0], toDomain), mutation.All(from[2], toProject),
	).Across(formats...)
	m.Add("hp-v3.rescope.new-scope", "sends no catalog", mutation.Drop("token.catalog").Only(byToken))
	m.Add("hp-v3.rescope.new-scope", "does not store the new token", mutation.After(func(call *Call, _ *Response) { call.Fake.RevokeAll() }).Only(byToken))
	m.Add("hp-v3.rescope.by-name", "takes ids only", mutation.Refuses(http.StatusBadRequest).Only(byToken, mutation.With(projectPath+".name"))).Across(formatPairs...)
	m.Add("hp-v3.rescope.plural-method", "knows only the singular", singularOnly).Across(formats...)

	m.Add("hp-v3.rescope.keeps-expiry", "extends the token", renews(source).Only(byToken)).Across(from[:2]...).Across(formats...)
	m.Add("hp-v3.rescope.keeps-expiry", "ends the token", mutation.After(func(call *Call, _ *Response) { _ = call.Fake.Expire(source(call)) }).Only(byToken))
	m.Add("hp-v3.rescope.refusal-spares-token", "revokes the token", revokesOnRefusal(source)).Across(formats...)

	m.Add("hp-v3.rescope.dead-token", "takes it", mutation.Retry(func(call *Call) { call.Set(sourcePath, liveToken(call, "conformance-member")) })).
		Across(deathsOf(source)...).Across(scopes...).Across(formats...)
	m.Add("hp-v3.rescope.dead-token", "refuses every token", mutation.Refuses(http.StatusUnauthorized).Only(byToken))
	m.Add("hp-v3.rescope.disabled-user", "takes it", overlooksDisabling.Only(byToken)).Across(formats...)
	m.Add("hp-v3.rescope.disabled-user", "revokes it for good", revokesOnRefusal(source))
}

func cachesCallers(call *Call) *Response {
	if listing.Holds(call) && call.Memory[caller(call)] != "" {
		return letsAnyoneIn(call)
	}
	if listing.Holds(call) {
		call.Memory[caller(call)] = "valid"
	}
	return call.Forward()
}

func revocationMutants(m *mutation.Mutants) {
	pretends := mutation.Pretends(http.StatusOK).Only(revocation)
	m.Add("hp-v3.revoke.immediate", "says so and does nothing", pretends).Across(scopesOf(subject)...).Across(formats...)
	m.Add("hp-v3.revoke.immediate", "caches what it knows of a token", cachesCallers)
	m.Add("hp-v3.revoke.status", "answers 204", revokesWith204).Across(formats...)
	m.Add("hp-v3.revoke.trailing-slash", "has no such route", mutation.Refuses(http.StatusNotFound).Only(slashed)).Across(formats...)
	m.Add("hp-v3.revoke.trailing-slash", "says so and does nothing", pretends.Only(slashed))

	revokesCaller := mutation.Before(func(call *Call) { call.Header.Set(subjectHeader, caller(call)) }).Only(revocation)
	m.Add("hp-v3.revoke.subject-only", "revokes the caller's token", revokesCaller).Across(formats...)
	m.Add("hp-v3.revoke.subject-only", "revokes every token", mutation.After(func(call *Call, _ *Response) { call.Fake.RevokeAll() }).Only(revocation))
	m.Add("hp-v3.revoke.subject-only", "says so and does nothing", pretends)
	m.Add("hp-v3.revoke.subject-only", "clears the caller's token from its cache", mutation.Chain(
		mutation.Before(func(call *Call) { delete(call.Memory, caller(call)) }).Only(revocation), cachesCallers))

	m.Add("hp-v3.revoke.dead-subject", "answers 200", pretends).Across(deathsOf(subject)...).Across(formats...)
	m.Add("hp-v3.revoke.dead-subject", "finds no token", mutation.Refuses(http.StatusNotFound).Only(revocation))
	m.Add("hp-v3.revoke.subject-required", "revokes the caller's token", revokesCaller).Across(formats...)
	m.Add("hp-v3.revoke.json-by-default", "prefers XML", mutation.PrefersXML.Only(revocation)).Across(mutation.VagueAccepts...)

	trustsAnyCaller := mutation.Before(func(call *Call) { call.Header.Set(callerHeader, subject(call)) }).Only(revocation)
	same := func(path string) Corner {
		return mutation.Where("the same "+path, func(call *Call) bool {
			return place(caller).describe(call).Get(path) == place(subject).describe(call).Get(path)
		})
	}
	for id, corners := range map[reports.RequirementID][]Corner{
		"hp-v3.revoke.caller-required": {revocation}, "hp-v3.revoke.dead-caller": deathsOf(caller),
		"hp-v3.revoke.stranger": mutation.FirstOf(same("token.user.name"), same("token.project.id"), scopesOf(caller)[2], revocation),
	} {
		m.Add(id, "does not look at the caller", trustsAnyCaller).Across(corners...).Across(formats...)
		m.Add(id, "refuses, and revokes all the same", revokesOnRefusal(subject))
		m.Add(id, "refuses every revocation", mutation.Refuses(http.StatusForbidden).Only(revocation))
	}
	m.Add("hp-v3.revoke.disabled-caller", "lets the user revoke", overlooksDisabling.Only(revocation)).Across(formats...)
	m.Add("hp-v3.revoke.disabled-caller", "refuses, and revokes all the same", revokesOnRefusal(subject))
}

// cachesReplies repeats what it last said of a token, once the token is refused.
func cachesReplies(p place) Bug {
	return func(call *Call) *Response {
		key := "reply for " + p(call)
		r := call.Forward()
		if r.OK() {
			call.Memory[key] = r.Body()
		} else if cached, found := call.Memory[key]; found {
			r.Status = http.StatusOK
			r.SetBody(cached)
		}
		return r
	}
}

func validationMutants(m *mutation.Mutants) {
	describesCaller := mutation.Before(func(call *Call) { call.Header.Set(subjectHeader, caller(call)) }).Only(validation)
	m.Add("hp-v3.validate.describes-token", "describes the caller", describesCaller).Across(scopesOf(subject)...).Across(formats...)
	m.Add("hp-v3.validate.describes-token", "leaves out the roles", mutation.Drop("token.roles").Only(validation))
	m.Add("hp-v3.validate.gone", "looks only at the caller", describesCaller).Across(deathsOf(subject)[:2]...).Across(validations...)
	for _, way := range validations {
		m.Add("hp-v3.validate.gone", "has an id for each login, and caches "+way.Name, mutation.Chain(cachesReplies(subject).Only(way), numbersTokens))
	}
	m.Add("hp-v3.validate.gone", "finds no token on HEAD", mutation.Refuses(http.StatusNotFound).Only(mutation.Method(http.MethodHead)))
	m.Add("hp-v3.validate.expired", "looks only at the caller", describesCaller).Across(validations...)
}

func crossVersionMutants(m *mutation.Mutants) {
	m.Add("hp-v3.cross-version.v2-token", "keeps v2.0 tokens apart", func(call *Call) *Response {
		if call.Memory[caller(call)] != "" {
			return mutation.Refuses(http.StatusUnauthorized)(call)
		}
		response := call.Forward()
		if id := response.Get("access.token.id"); id != "" {
			call.Memory[id] = "v2.0"
		}
		return response
	})
	inV2 := mutation.Where("v2.0 validation", func(call *Call) bool { return strings.HasPrefix(call.Path, "/v2.0/tokens/") })
	m.Add("hp-v3.cross-version.v3-token", "does not know v3 tokens in v2.0", mutation.Refuses(http.StatusNotFound).Only(inV2))
	m.Add("hp-v3.cross-version.v3-token", "loses the scope in v2.0", mutation.Drop("access.token.tenant").Only(inV2))
	m.Add("hp-v3.cross-version.v3-token", "does not tell v2.0 of a revocation", cachesReplies(func(call *Call) string { return call.Path }).Only(inV2))
}
