package hpv3

import (
	"fmt"
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

// startsAfresh answers a re-scope as it would the user's password.
var startsAfresh = mutation.Before(func(call *mutation.Call) {
	user := userByID(tokenPlace(source).describe(call).Get("token.user.id"))
	call.SetJSON("auth.identity", fmt.Sprintf(`{"methods":["password"],"password":{"user":{"id":%q,"password":%q}}}`, user.ID, string(user.Password)))
}).Only(byToken)

// remembersTokens keeps the first token that each user got for each project.
var remembersTokens = mutation.After(func(call *mutation.Call, r *mutation.Response) {
	if key := "first " + r.Get("token.user.id") + " " + r.Get("token.project.id"); login.Holds(call) && call.Memory[key] == "" {
		call.Memory[key] = r.Header.Get(callerHeader)
	}
})

func addRescopeMutants(m *mutation.Mutants) {
	from := scopedTokensIn(source)
	directions := []mutation.Condition{
		mutation.All(from[0], toProject), mutation.All(from[1], toProject), mutation.All(from[1], unscoped), mutation.All(from[0], toDomain), mutation.All(from[2], toProject),
	}
	m.Add("hp-v3.rescope.new-scope", "keeps the old scope", mutation.Bug(func(call *mutation.Call) *mutation.Response {
		same := tokenPlace(source).describe(call)
		same.Header.Set(callerHeader, source(call))
		return same
	}).Only(byToken)).OncePer(directions...).OncePer(formats...)
	m.Add("hp-v3.rescope.new-scope", "sends no catalog", mutation.Drops("token.catalog").Only(byToken))
	m.Add("hp-v3.rescope.new-scope", "does not store the new token", mutation.After(func(call *mutation.Call, _ *mutation.Response) { call.Fake.RevokeAll() }).Only(byToken))
	m.Add("hp-v3.rescope.by-name", "takes ids only", mutation.Refuses(http.StatusBadRequest).Only(byToken, mutation.BodyHas(projectPath+".name"))).OncePer(formatPairs...)
	m.Add("hp-v3.rescope.plural-method", "knows only the singular", singularOnly).OncePer(formats...)

	m.Add("hp-v3.rescope.keeps-expiry", "extends the token", renews(source).Only(byToken)).OncePer(from[:2]...).OncePer(formats...)
	m.Add("hp-v3.rescope.keeps-expiry", "ends the token", mutation.After(func(call *mutation.Call, _ *mutation.Response) { _ = call.Fake.Expire(source(call)) }).Only(byToken))
	m.Add("hp-v3.rescope.no-later-expiry", "gives the new token a whole lifetime", startsAfresh).OncePer(directions...)
	m.Add("hp-v3.rescope.ends-with-source", "states the source's expiry, and keeps the token for a whole lifetime", mutation.After(func(call *mutation.Call, _ *mutation.Response) {
		startsAfresh(call)
	}).Only(byToken))
	m.Add("hp-v3.rescope.refusal-spares-token", "revokes the token", revokesOnRefusal(source)).OncePer(formats...)

	m.Add("hp-v3.rescope.dead-token", "takes it", mutation.AcceptsAsIf(func(call *mutation.Call) { call.Set(sourcePath, liveToken(call, "conformance-member")) })).
		OncePer(deadTokensIn(source)...).OncePer(scopes...).OncePer(formats...)
	m.Add("hp-v3.rescope.dead-token", "refuses every token", mutation.Refuses(http.StatusUnauthorized).Only(byToken))
	m.Add("hp-v3.rescope.disabled-user", "takes it", overlooksDisabling.Only(byToken)).OncePer(formats...)
	m.Add("hp-v3.rescope.disabled-user", "revokes it for good", revokesOnRefusal(source))
}

func cachesCallers(call *mutation.Call) *mutation.Response {
	if listing.Holds(call) && call.Memory[caller(call)] != "" {
		return letsAnyoneIn(call)
	}
	if listing.Holds(call) {
		call.Memory[caller(call)] = "valid"
	}
	return call.Forward()
}

func addRevocationMutants(m *mutation.Mutants) {
	pretends := mutation.PretendsSuccess(http.StatusOK).Only(revocation)
	m.Add("hp-v3.revoke.immediate", "says so and does nothing", pretends).OncePer(scopedTokensIn(subject)...).OncePer(formats...)
	m.Add("hp-v3.revoke.immediate", "caches what it knows of a token", cachesCallers)
	m.Add("hp-v3.revoke.status", "answers 204", revokesWith204).OncePer(formats...)
	m.Add("hp-v3.revoke.trailing-slash", "has no such route", mutation.Refuses(http.StatusNotFound).Only(slashed)).OncePer(formats...)
	m.Add("hp-v3.revoke.trailing-slash", "says so and does nothing", pretends.Only(slashed))

	revokesCaller := mutation.Before(func(call *mutation.Call) { call.Header.Set(subjectHeader, caller(call)) }).Only(revocation)
	m.Add("hp-v3.revoke.subject-only", "revokes the caller's token", revokesCaller).OncePer(formats...)
	m.Add("hp-v3.revoke.subject-only", "revokes every token", mutation.After(func(call *mutation.Call, _ *mutation.Response) { call.Fake.RevokeAll() }).Only(revocation))
	m.Add("hp-v3.revoke.subject-only", "says so and does nothing", pretends)
	m.Add("hp-v3.revoke.subject-only", "clears the caller's token from its cache", mutation.Chain(
		mutation.Before(func(call *mutation.Call) { delete(call.Memory, caller(call)) }).Only(revocation), cachesCallers))

	endsOthers := func(key string) mutation.Bug {
		return mutation.After(func(call *mutation.Call, _ *mutation.Response) { _ = call.Fake.Revoke(call.Memory[key]) }).Only(revocation)
	}
	byItself := mutation.Where("by itself", func(call *mutation.Call) bool { return caller(call) == subject(call) })
	for _, by := range mutation.WithAndWithout(byItself) {
		m.Add("hp-v3.revoke.only-that-token", "ends a third token of that user, "+by.Name, mutation.Chain(endsOthers("first 9001 8002").Only(by), remembersTokens))
	}
	m.Add("hp-v3.revoke.only-that-token", "ends another user's token on the project", mutation.Chain(endsOthers("first 9005 8001"), remembersTokens))
	m.Add("hp-v3.revoke.not-handed-back", "hands back the revoked token", mutation.Chain(mutation.After(func(call *mutation.Call, r *mutation.Response) {
		r.Header.Set(callerHeader, call.Memory["first 9001 8001"])
	}), remembersTokens).Only(toProject)).OncePer(byKey, byToken)

	m.Add("hp-v3.revoke.dead-subject", "answers 200", pretends).OncePer(deadTokensIn(subject)...).OncePer(formats...)
	m.Add("hp-v3.revoke.dead-subject", "finds no token", mutation.Refuses(http.StatusNotFound).Only(revocation))
	m.Add("hp-v3.revoke.subject-required", "revokes the caller's token", revokesCaller).OncePer(formats...)
	m.Add("hp-v3.revoke.json-by-default", "prefers XML", mutation.PrefersXML.Only(revocation)).OncePer(mutation.AnyFormatAccepted...)

	trustsAnyCaller := mutation.Before(func(call *mutation.Call) { call.Header.Set(callerHeader, subject(call)) }).Only(revocation)
	same := func(path string) mutation.Condition {
		return mutation.Where("the same "+path, func(call *mutation.Call) bool {
			return tokenPlace(caller).describe(call).Get(path) == tokenPlace(subject).describe(call).Get(path)
		})
	}
	for id, conditions := range map[reports.RequirementID][]mutation.Condition{
		"hp-v3.revoke.caller-required": {revocation}, "hp-v3.revoke.dead-caller": deadTokensIn(caller),
		"hp-v3.revoke.stranger": mutation.FirstMatching(same("token.user.name"), same("token.project.id"), scopedTokensIn(caller)[2], revocation),
	} {
		m.Add(id, "does not look at the caller", trustsAnyCaller).OncePer(conditions...).OncePer(formats...)
		m.Add(id, "refuses, and revokes all the same", revokesOnRefusal(subject))
		m.Add(id, "refuses every revocation", mutation.Refuses(http.StatusForbidden).Only(revocation))
	}
	m.Add("hp-v3.revoke.disabled-admin", "lets a disabled admin revoke", overlooksDisabling.Only(revocation))
	m.Add("hp-v3.revoke.disabled-caller", "lets the user revoke", overlooksDisabling.Only(revocation)).OncePer(formats...)
	m.Add("hp-v3.revoke.disabled-caller", "refuses, and revokes all the same", revokesOnRefusal(subject))
}

// cachesReplies repeats what it last said of a token, once the token is refused.
func cachesReplies(p tokenPlace) mutation.Bug {
	return func(call *mutation.Call) *mutation.Response {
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

func addValidationMutants(m *mutation.Mutants) {
	describesCaller := mutation.Before(func(call *mutation.Call) { call.Header.Set(subjectHeader, caller(call)) }).Only(validation)
	m.Add("hp-v3.validate.describes-token", "describes the caller", describesCaller).OncePer(scopedTokensIn(subject)...).OncePer(formats...)
	m.Add("hp-v3.validate.describes-token", "leaves out the roles", mutation.Drops("token.roles").Only(validation))
	m.Add("hp-v3.validate.gone", "looks only at the caller", describesCaller).OncePer(deadTokensIn(subject)[:2]...).OncePer(validations...)
	for _, way := range validations {
		m.Add("hp-v3.validate.gone", "has an id for each login, and caches "+way.Name, mutation.Chain(cachesReplies(subject).Only(way), numbersTokens))
	}
	m.Add("hp-v3.validate.gone", "finds no token on HEAD", mutation.Refuses(http.StatusNotFound).Only(mutation.Method(http.MethodHead)))
	m.Add("hp-v3.validate.gone", "finds no token on GET", mutation.Refuses(http.StatusNotFound).Only(route(http.MethodGet, tokensPath)))
	m.Add("hp-v3.validate.expired", "looks only at the caller", describesCaller).OncePer(validations...)
}

func addCrossVersionMutants(m *mutation.Mutants) {
	m.Add("hp-v3.cross-version.v2-token", "keeps v2.0 tokens apart", func(call *mutation.Call) *mutation.Response {
		if call.Memory[caller(call)] != "" {
			return mutation.Refuses(http.StatusUnauthorized)(call)
		}
		response := call.Forward()
		if id := response.Get("access.token.id"); id != "" {
			call.Memory[id] = "v2.0"
		}
		return response
	})
	m.Add("hp-v3.cross-version.v2-token", "lists v2.0, and has no login there", mutation.Refuses(http.StatusNotFound).Only(mutation.Paths("/v2.0/tokens")...))
	inV2 := mutation.Where("v2.0 validation", func(call *mutation.Call) bool { return strings.HasPrefix(call.Path, "/v2.0/tokens/") })
	m.Add("hp-v3.cross-version.v3-token", "does not know v3 tokens in v2.0", mutation.Refuses(http.StatusNotFound).Only(inV2))
	m.Add("hp-v3.cross-version.v3-token", "loses the scope in v2.0", mutation.Drops("access.token.tenant").Only(inV2))
	m.Add("hp-v3.cross-version.v3-token", "does not tell v2.0 of a revocation", cachesReplies(func(call *mutation.Call) string { return call.Path }).Only(inV2))
}
