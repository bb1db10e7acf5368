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

func (s *scenario) validation(id check.Token) check.Request {
	return validate.request(s.api.Token(), id)
}

func (s *scenario) validationInV2(id check.Token) check.Request {
	return check.Request{Method: http.MethodGet, Path: v2.TokenPath(v2.TokensPath, id), Admin: true}.Accepting(check.JSON).As(s.api.Token())
}

// skipIfExpired ends a check whose token ran out by itself, since that shows nothing about the change.
func skipIfExpired(c *check.C, reply *check.Reply, expires time.Time) {
	if isNear := expires.Sub(reply.Date).Abs() < 10*time.Minute; isNear && !reply.Date.Add(time.Second).Before(expires) {
		c.Skip("the server's tokens expire before the scenario ends: let them last a minute or more")
	}
}

// loginRefusals are the statuses with which Keystone refuses a login whose token, credential or trust is gone.
var loginRefusals = []int{http.StatusUnauthorized, http.StatusForbidden, http.StatusNotFound}

// probeEach returns the probes of each sort in turn, for all the tokens.
func probeEach(held []heldToken, sorts ...func(heldToken) []probe) (probes []probe) {
	for _, sort := range sorts {
		for _, t := range held {
			probes = append(probes, sort(t)...)
		}
	}
	return probes
}

// ended are the probes which show that the tokens are refused in every use.
func (s *scenario) ended(held []heldToken) []probe {
	first := held[0]
	asServicesDo := probe{s.validation(first.id).RawQuery("nocatalog&allow_expired=1"), func(reply *check.Reply) {
		expectNotFound(first.kind.name+" with ?nocatalog and ?allow_expired", reply)
	}}
	return append(probeEach(held, s.invalid, s.refusedInOtherUses), asServicesDo)
}

func (s *scenario) invalid(t heldToken) []probe {
	return []probe{{s.validation(t.id), func(reply *check.Reply) {
		expectNotFound(t.kind.name, validate.assumingItWorks(reply))
		skipIfExpired(s.c, reply, t.expires)
	}}}
}

func (s *scenario) refusedInOtherUses(t heldToken) (probes []probe) {
	name, exchange := t.kind.name, v3.WithToken(t.id)
	if t.inHead {
		probes = append(probes, probe{head.request(s.api.Token(), t.id), func(reply *check.Reply) {
			expectNotFound(name, head.assumingItWorks(reply))
		}})
	}
	probes = append(probes, s.refusedAsCaller(t), probe{loginRequest(exchange), func(reply *check.Reply) {
		reply.Assuming(func(c *check.C) { expectPlainLoginsWork(c, exchange) }).ExpectStatusOf("a login with "+name, loginRefusals...)
	}})
	if t.inV2 {
		probes = append(probes,
			probe{s.validationInV2(t.id), refusedWith("v2.0's validation of "+name, http.StatusNotFound, http.StatusUnauthorized)},
			probe{v2LoginRequest(v2.WithToken(t.id)), refusedWith("a v2.0 login with "+name, loginRefusals...)})
	}
	return probes
}

func (s *scenario) refusedAsCaller(t heldToken) probe {
	if t.login.byTrust {
		// Keystone answers 403 once the trustor is disabled, as it would if a valid caller asked about another's token.
		return probe{validate.request(t.id, t.id), refusedWith("a request whose caller has "+t.kind.name, loginRefusals...)}
	}
	return probe{validate.request(t.id, s.api.Token()), func(reply *check.Reply) {
		if !slices.Contains(deadCallerStatuses, reply.Status) {
			expectRefusedAsCaller(s.c, t.kind.name, t.id, s.api.Token())
		}
	}}
}

func nextLoginRefused(t heldToken) []probe {
	return []probe{t.login.probe(refusedWith("the next login for "+t.kind.name, loginRefusals...))}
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

// deadCallerStatuses include 404, which is Keystone's answer if the caller's project or domain is disabled.
var deadCallerStatuses = []int{http.StatusUnauthorized, http.StatusNotFound}

// expectRefusedAsCaller has the token's holder ask about another user's token, for which a valid caller gets 403.
func expectRefusedAsCaller(c *check.C, what string, caller, subject check.Token) {
	// Keystone looks up a caller's project and domain in the cache of the worker's previous request.
	const staleWorkers = 3
	reply := validate.send(c, caller, subject)
	for tries := 0; tries < staleWorkers && reply.Status == http.StatusForbidden; tries++ {
		reply = validate.send(c, caller, subject)
	}
	reply.JudgedBy(deadCallerRule, func() { reply.ExpectStatusOf("a request whose caller has "+what, deadCallerStatuses...) })
}

// validationWithoutRole is the validation of a token that must lack the scenario's role, or else have ended.
func (s *scenario) validationWithoutRole(t heldToken) probe {
	return probe{s.validation(t.id), func(reply *check.Reply) {
		expectRefusedOrWithoutRole(t.kind.name, validate.assumingItWorks(reply), s.role)
		skipIfExpired(s.c, reply, t.expires)
	}}
}

func (s *scenario) roleGoneInOtherUses(t heldToken) (probes []probe) {
	name := t.kind.name
	lacksRole := func(what string) func(*check.Reply) {
		return func(reply *check.Reply) { expectRefusedOrWithoutRole(what, reply, s.role) }
	}
	if t.inV2 {
		probes = append(probes, probe{s.validationInV2(t.id), lacksRole(name + " in v2.0")})
	}
	if scope := t.login.scope; scope != nil {
		probes = append(probes, s.sending(v3.WithToken(t.id).To(*scope)).probe(lacksRole("a token obtained with "+name)))
	}
	if s.keepsRole {
		return append(probes, t.login.probe(lacksRole("the next login for "+name)))
	}
	return append(probes, nextLoginRefused(t)...)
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
