package openstackv3

import (
	"net/http"
	"slices"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

// heldToken is a token that was issued, and used, before a change.
type heldToken struct {
	id      check.Token
	kind    *scenarioKind
	login   scenarioLogin
	expires time.Time
	// inV2 says that v2.0 validated the token, and inHead that it is tried with HEAD.
	inV2, inHead bool
}

// prepareAll makes what each kind of token needs, if the server has the kind. It all comes before the first token,
// since a new grant may end a user's tokens.
func (s *scenario) prepareAll(kinds []*scenarioKind) (prepared []heldToken) {
	for _, kind := range kinds {
		t := heldToken{kind: kind}
		if !slices.ContainsFunc(kind.features, func(f *check.Feature) bool { return !s.c.Offers(f) }) &&
			s.c.Succeeds(kind.judgedBy, func() { t.login = kind.prepare(s) }) {
			prepared = append(prepared, t)
		}
	}
	s.projectToken = "" // which may have expired by the time of the change
	return prepared
}

// getTokens logs in for each prepared kind, and leaves out one whose own requirement fails.
func (s *scenario) getTokens(prepared []heldToken) (held []heldToken) {
	var logins []probe
	for _, t := range prepared {
		s.c.Succeeds(t.kind.judgedBy, func() {
			logins = append(logins, t.login.probe(func(reply *check.Reply) {
				if s.c.Succeeds(t.kind.judgedBy, func() { t.id = expectToken(reply) }) {
					held = append(held, t)
				}
			}))
		})
	}
	try(s.c, logins)
	return held
}

// expectToken asserts that a login of any kind, in either version, succeeded.
func expectToken(login *check.Reply) check.Token {
	if login.Status >= http.StatusMultipleChoices {
		login.ExpectStatus(http.StatusCreated, http.StatusOK)
	}
	login.Case().Given(tokenInHeaderRule, func() { login.Expect("the token", issuedToken(login)).NotTo(BeEmpty()) })
	return issuedToken(login)
}

// use puts each token into the server's caches as a subject. Most, and always the first, are their own callers.
func (s *scenario) use(held []heldToken) {
	var uses []probe
	for i := range held {
		t := &held[i]
		validated := func(reply *check.Reply) {
			s.c.Given(validationRule, func() { validate.expectDone(reply) })
			t.expires = reply.Node.At("token.expires_at").Time()
		}
		if t.kind.needsValidator && i > 0 {
			uses = append(uses, probe{s.validation(t.id), validated})
		} else {
			uses = append(uses, liveValidation(s.c, t.id, validated))
		}
		if t.inHead && i == 0 { // in case HEAD has a cache of its own
			uses = append(uses, probe{head.request(s.api.Token(), t.id), func(*check.Reply) {}})
		}
		if s.c.Offers(version2) {
			uses = append(uses, probe{s.validationInV2(t.id), func(reply *check.Reply) { t.inV2 = !reply.IsFault() }})
		}
	}
	try(s.c, uses)
}

// liveValidation is the validation of a token that should be valid. The token is its own caller, which takes Keystone
// half as long. If that is refused, as a policy may have it, the judge gets the answer to the administrator.
func liveValidation(c *check.C, id check.Token, judge func(*check.Reply)) probe {
	return probe{validate.request(id, id), func(reply *check.Reply) {
		if reply.IsFault() {
			reply = validate.send(c, validatorToken(c), id)
		}
		judge(reply)
	}}
}

// validateLive is liveValidation for a single token.
func validateLive(c *check.C, id check.Token) (validated *check.Reply) {
	try(c, []probe{liveValidation(c, id, func(reply *check.Reply) { validated = reply })})
	return validated
}
