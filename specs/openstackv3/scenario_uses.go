package openstackv3

import (
	"net/http"
	"slices"
	"strings"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// heldToken is a token that was issued, and used, before a change.
type heldToken struct {
	id      check.Token
	kind    *scenarioKind
	login   scenarioLogin
	expires time.Time
	// inV2 says that v2.0 validated the token.
	inV2 bool
}

// hold gets a token of each kind that the server has, and uses it so that any cache has it.
func (s *scenario) hold(kinds []*scenarioKind) []heldToken {
	c := s.c
	var prepared, held []heldToken
	// All set-up comes first: a new grant may end a user's tokens, and the tokens may be short-lived.
	for _, kind := range kinds {
		t := heldToken{kind: kind}
		if !slices.ContainsFunc(kind.features, func(f *check.Feature) bool { return !c.Offers(f) }) &&
			c.Succeeds(kind.judgedBy, func() { t.login = kind.prepare(s) }) {
			prepared = append(prepared, t)
		}
	}
	for _, t := range prepared {
		c.Note("getting " + t.kind.name)
		if c.Succeeds(t.kind.judgedBy, func() { t.id = expectToken(t.login.send()) }) {
			held = append(held, t)
		}
	}
	if len(held) == 0 {
		c.Given(kinds[0].judgedBy, func() { expectToken(kinds[0].prepare(s).send()) })
	}
	s.use(held)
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

// sendForEach makes a request for each token, a few at a time, and returns the replies in the tokens' order. The
// requests change nothing, and they are most of a run.
func (s *scenario) sendForEach(held []heldToken, request func(heldToken) check.Request) (replies []*check.Reply) {
	const atOnce = 4
	for some := range slices.Chunk(held, atOnce) {
		var requests []check.Request
		for _, t := range some {
			requests = append(requests, request(t))
		}
		replies = append(replies, s.c.SendTogether(requests...)...)
	}
	return replies
}

func (s *scenario) applyToEach(op operation, held []heldToken) []*check.Reply {
	return s.sendForEach(held, func(t heldToken) check.Request { return op.request(s.api.Token(), t.id) })
}

func (s *scenario) use(held []heldToken) {
	c := s.c
	for i, validated := range s.applyToEach(validate, held) {
		c.Given(validationRule, func() { validate.expectDone(validated) })
		held[i].expires = validated.Node.At("token.expires_at").Time()
		held[i].inV2 = c.Offers(version2) && !s.validateInV2(held[i].id).IsFault()
	}
	// One request fills the caches of HEAD and of callers, on a server that lets users check their own tokens.
	for i, reply := range s.sendForEach(held, func(t heldToken) check.Request { return head.request(t.id, t.id) }) {
		if reply.IsFault() {
			head.send(c, s.api.Token(), held[i].id)
		}
	}
}

func (s *scenario) validate(id check.Token) *check.Reply {
	return validate.send(s.c, s.api.Token(), id)
}

func (s *scenario) validateInV2(id check.Token) *check.Reply {
	return s.c.Send(check.Request{Method: http.MethodGet, Path: v2.TokenPath(v2.TokensPath, id), Admin: true}.Accepting(check.JSON).As(s.api.Token()))
}

// skipIfExpired ends a check whose token ran out by itself, since that shows nothing about the change.
func skipIfExpired(c *check.C, reply *check.Reply, expires time.Time) {
	if isNear := expires.Sub(reply.Date).Abs() < 10*time.Minute; isNear && !reply.Date.Add(time.Second).Before(expires) {
		c.Skip("the server's tokens expire before the scenario ends: let them last a minute or more")
	}
}

// loginRefusals are the statuses with which Keystone refuses a login whose token, credential or trust is gone.
var loginRefusals = []int{http.StatusUnauthorized, http.StatusForbidden, http.StatusNotFound}

// expectEnded asserts that the tokens are refused in every use.
func (s *scenario) expectEnded(held []heldToken) {
	c := s.c
	s.expectInvalid(held)
	checked := s.applyToEach(head, held)
	exchanged := s.sendForEach(held, func(t heldToken) check.Request { return loginRequest(v3.WithToken(t.id)) })
	called := s.sendForEach(held, func(t heldToken) check.Request {
		if t.login.byTrust {
			// Keystone answers 403 once the trustor is disabled, as it would if a valid caller asked about another's token.
			return validate.request(t.id, t.id)
		}
		return validate.request(t.id, s.api.Token())
	})
	for i, t := range held {
		expectNotFound(t.kind.name, head.assumingItWorks(checked[i]))
		exchanged[i].Assuming(func(c *check.C) { expectPlainLoginsWork(c, v3.WithToken(t.id)) }).
			ExpectStatusOf("a login with "+t.kind.name, loginRefusals...)
		if t.login.byTrust {
			called[i].ExpectStatusOf("a request whose caller has "+t.kind.name, loginRefusals...)
		} else if called[i].Status != http.StatusUnauthorized && called[i].Status != http.StatusNotFound {
			expectRefusedAsCaller(c, t.kind.name, t.id, s.api.Token())
		}
		if t.inV2 {
			s.validateInV2(t.id).ExpectStatusOf("v2.0's validation of "+t.kind.name, http.StatusNotFound, http.StatusUnauthorized)
			c.Send(v2LoginRequest(v2.WithToken(t.id))).ExpectStatusOf("a v2.0 login with "+t.kind.name, loginRefusals...)
		}
	}
	asServicesDo := validate.request(s.api.Token(), held[0].id).RawQuery("nocatalog&allow_expired=1")
	expectNotFound(held[0].kind.name+" with ?nocatalog and ?allow_expired", c.Send(asServicesDo))
}

// expectInvalid asserts that the tokens no longer validate.
func (s *scenario) expectInvalid(held []heldToken) {
	for i, reply := range s.applyToEach(validate, held) {
		expectNotFound(held[i].kind.name, validate.assumingItWorks(reply))
		skipIfExpired(s.c, reply, held[i].expires)
	}
}

// expectNotFound leaves the exact status of a refusal to the requirement on tokens that are not valid.
func expectNotFound(what string, validation *check.Reply) {
	what = "the validation of " + what
	if validation.Status >= http.StatusInternalServerError || !validation.IsFault() {
		validation.ExpectStatusOf(what, http.StatusNotFound)
	}
	if validation.Status != http.StatusForbidden { // Keystone's answer for a trust whose trustor has lost a role
		validation.JudgedBy(deadSubjectRule, func() { validation.ExpectStatusOf(what, http.StatusNotFound) })
	}
}

// expectRefusedAsCaller has the token's holder ask about another user's token, for which a valid caller gets 403.
func expectRefusedAsCaller(c *check.C, what string, caller, subject check.Token) {
	// Keystone looks up a caller's project and domain in the cache of the worker's previous request.
	const staleWorkers = 3
	reply := validate.send(c, caller, subject)
	for tries := 0; tries < staleWorkers && reply.Status == http.StatusForbidden; tries++ {
		reply = validate.send(c, caller, subject)
	}
	reply.JudgedBy(deadCallerRule, func() {
		reply.ExpectStatusOf("a request whose caller has "+what, http.StatusUnauthorized, http.StatusNotFound)
	})
}

func (t heldToken) expectLoginRefused() {
	t.login.send().ExpectStatusOf("the next login for "+t.kind.name, loginRefusals...)
}

// expectRoleGone asserts that no use of the tokens shows the role. A token may end, or only lose the role.
func (s *scenario) expectRoleGone(held []heldToken) {
	for i, reply := range s.applyToEach(validate, held) {
		expectRefusedOrWithoutRole(held[i].kind.name, validate.assumingItWorks(reply), s.role)
		skipIfExpired(s.c, reply, held[i].expires)
	}
	for _, t := range held {
		s.c.Note("using " + t.kind.name)
		if t.inV2 {
			expectRefusedOrWithoutRole(t.kind.name+" in v2.0", s.validateInV2(t.id), s.role)
		}
		if t.login.scope != nil {
			expectRefusedOrWithoutRole("a token obtained with "+t.kind.name, sendLogin(s.c, v3.WithToken(t.id).To(*t.login.scope)), s.role)
		}
		if s.keepsRole {
			expectRefusedOrWithoutRole("the next login for "+t.kind.name, t.login.send(), s.role)
		} else {
			t.expectLoginRefused()
		}
	}
}

func expectRefusedOrWithoutRole(what string, reply *check.Reply, gone fixtures.Role) {
	if reply.IsFault() {
		reply.ExpectStatusOf(what, loginRefusals...)
		return
	}
	roles := slices.Concat(reply.Node.All("token.roles"), reply.Node.All(v2.UserPath+".roles"))
	if slices.ContainsFunc(roles, func(role raw.Node) bool {
		return role.At("id").Text() == string(gone.ID) || strings.EqualFold(role.At("name").Text(), gone.Name)
	}) {
		reply.Expect("the roles of "+what, raw.Texts(roles, "name")).To(check.Be("a list without "+gone.Name, BeEmpty()))
	}
}
