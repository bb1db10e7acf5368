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
			held = append(held, s.use(t))
		}
	}
	if len(held) == 0 {
		c.Given(kinds[0].judgedBy, func() { expectToken(kinds[0].prepare(s).send()) })
	}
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

func (s *scenario) use(t heldToken) heldToken {
	c := s.c
	validated := check.Given(c, validationRule, func() *check.Reply {
		return validate.expectDone(s.validate(t.id))
	})
	t.expires = validated.Node.At("token.expires_at").Time()
	// One request fills the caches of HEAD and of callers, on a server that lets users check their own tokens.
	if head.send(c, t.id, t.id).IsFault() {
		head.send(c, s.api.Token(), t.id)
	}
	t.inV2 = c.Offers(version2) && !s.validateInV2(t.id).IsFault()
	return t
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
	for _, t := range held {
		c.Note("using " + t.kind.name)
		expectNotFound(t.kind.name, head.send(c, s.api.Token(), t.id))
		if t.login.byTrust {
			// Keystone answers 403 once the trustor is disabled, as it would if a valid caller asked about another's token.
			validate.send(c, t.id, t.id).ExpectStatusOf("a request whose caller has "+t.kind.name, loginRefusals...)
		} else {
			expectRefusedAsCaller(c, t.kind.name, t.id, s.api.Token())
		}
		sendLogin(c, v3.WithToken(t.id)).ExpectStatusOf("a login with "+t.kind.name, loginRefusals...)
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
	for _, t := range held {
		reply := s.validate(t.id)
		expectNotFound(t.kind.name, reply)
		skipIfExpired(s.c, reply, t.expires)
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
	for _, t := range held {
		validated := s.validate(t.id)
		expectRefusedOrWithoutRole(t.kind.name, validated, s.role)
		skipIfExpired(s.c, validated, t.expires)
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
