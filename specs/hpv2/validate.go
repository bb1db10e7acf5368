package hpv2

import (
	"net/http"
	"slices"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

const hashHeader = "X-HP-IDM-swift-account-hash"

func describeValidation(s *check.Suite) {
	s.Describe("a validation", func() {
		rule := s.Must("hp-v2.validate.same-token",
			"A GET with no caller's token answers 200, and describes the token as it was issued: id, expiry, user, tenant and roles.",
			validateSection, check.Password, check.AccountProject)
		for _, scope := range scopes {
			for _, f := range v2.BothFormats {
				rule.It(scope.name+", "+f.String(), func(c *check.C) {
					t := logIn(c, accountLogin(c).To(scope.project(c)))
					described := expectIssued(c, validateIn(f).request(t.ID)).expectSameToken(t)
					expectToken(c, described, c.Account(), scope.project(c))
					described.Expect("the ids of the user's roles", roleIDs(described)).To(Equal(roleIDs(t)))
				})
			}
		}

		rule = s.Must("hp-v2.validate.head",
			"A HEAD with no caller's token answers 204 for a valid token.", document.Section("Quick Validation of Token"), check.Password, check.AccountProject)
		for _, scope := range scopes {
			rule.It(scope.name, func(c *check.C) {
				head.expectValid(c, logIn(c, accountLogin(c).To(scope.project(c))).ID)
			})
		}

		rule = s.Must("hp-v2.validate.until-expiry",
			"A token is valid until its expiry, which validation does not move.", validateSections, check.Password, check.Clock)
		for _, op := range validations {
			rule.It(op.String(), func(c *check.C) {
				t := logIn(c, asUser(c, hp.Waiter(c)))
				expires := t.trustedExpiry(c)
				c.Wait(hp.Lifetime(c) - hp.Margin(c))
				send(c, op.request(t.ID)).before(c, expires).expectSuccess()
				c.WaitPast(expires)
				op.expectRefused(c, t.ID, http.StatusUnauthorized)
			})
		}

		rule = s.Must("hp-v2.validate.belongs-to",
			"With belongsTo, a token of that tenant is valid, and a token of another is refused with 400.", validateSections, check.Password, check.AccountProject)
		for _, op := range validations {
			rule.It(op.String(), func(c *check.C) {
				ask := op.request(logIn(c, scopedLogin(c)).ID)
				send(c, ask.Query("belongsTo", c.AccountProject().ID)).expectSuccess()
				for _, other := range slices.Concat(ownTenants(c)[1:], v2.LookAlikes(c.AccountProject()), []check.Project{v2.UnknownTenant()}) {
					send(c, ask.Query("belongsTo", other.ID)).expectRefused(http.StatusBadRequest)
				}
			})
		}

		rule = s.Should("hp-v2.validate.belongs-to-unscoped",
			"An unscoped token belongs to no tenant: with belongsTo it is refused with 400.", validateSections, check.Password, check.AccountProject)
		for _, op := range validations {
			rule.It(op.String(), func(c *check.C) {
				token := logIn(c, accountLogin(c)).ID
				send(c, op.request(token).Query("belongsTo", c.AccountProject().ID)).expectRefused(http.StatusBadRequest)
				op.expectValid(c, token)
			})
		}

		rule = s.Must("hp-v2.validate.with-caller",
			"A valid X-Auth-Token may be sent, and changes nothing about the answer.", validateSections, check.Password, check.AccountProject)
		for _, op := range validations {
			rule.It(op.String(), func(c *check.C) {
				t, caller := logIn(c, scopedLogin(c)), logIn(c, accountLogin(c)).ID
				reply := send(c, op.request(t.ID).As(caller)).expectSuccess()
				if op != head {
					reply.expectSameToken(t)
				}
			})
		}

		rule = s.Must("hp-v2.validate.any-caller",
			"The X-Auth-Token need not be the owner's, or an administrator's, and has no bearing on belongsTo.", validateSections, check.World)
		for _, op := range validations {
			rule.It(op.String(), func(c *check.C) {
				ask := op.request(scopedToken(c))
				send(c, ask.As(strangerToken(c))).expectSuccess()
				for _, caller := range []check.Token{strangerToken(c), adminToken(c)} {
					send(c, ask.As(caller).Query("belongsTo", c.AccountProject().ID)).expectSuccess()
					send(c, ask.As(caller).Query("belongsTo", c.Project(check.ForeignProject).ID)).expectRefused(http.StatusBadRequest)
				}
			})
		}

		rule = s.Must("hp-v2.validate.belongs-to-with-filter",
			"belongsTo and a role filter in one request are both applied.", validateSection, check.World)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				plain := validateIn(f).request(scopedToken(c))
				ask := func(tenant check.Project, service string) answer {
					return send(c, plain.Query("belongsTo", tenant.ID).Query("HP-IDM-serviceId", service))
				}
				compute := string(c.Service(check.ComputeService).ID)
				ask(c.AccountProject(), compute).expectSuccess()
				ask(c.Project(check.Beta), compute).expectRefused(http.StatusBadRequest)
				ask(c.AccountProject(), string(c.Service(check.DNSService).ID)).expectRefused(http.StatusUnauthorized)
			})
		}

		rule = s.Must("hp-v2.validate.swift-hash",
			"The header "+hashHeader+" holds the Swift account hash of the token's tenant, if there is one.", validateSections, check.World)
		for _, op := range validations {
			rule.It(op.String(), func(c *check.C) {
				for _, project := range append(ownTenants(c), v2.NoTenant) {
					reply := op.expectValid(c, logIn(c, accountLogin(c).To(project)).ID)
					reply.ExpectHeader(hashHeader).To(Equal(project.Entry.SwiftAccountHash))
				}
				for _, way := range op.everyWay(c, scopedToken(c)) {
					send(c, way).expectSuccess().ExpectHeader(hashHeader).To(Equal(c.AccountProject().Entry.SwiftAccountHash))
				}
			})
		}

		rule = s.Should("hp-v2.validate.identity-headers",
			"The header HTTP_X_USER_ID holds the user's id, and HTTP_X_TENANT_NAME the name of the token's tenant.",
			document.Section("Validate Token, Examples"), check.Password, check.AccountProject)
		for _, scope := range scopes {
			for _, f := range v2.BothFormats {
				rule.It(scope.name+", "+f.String(), func(c *check.C) {
					reply := validateIn(f).expectValid(c, logIn(c, accountLogin(c).To(scope.project(c))).ID)
					reply.ExpectHeader("HTTP_X_USER_ID").To(Equal(c.Account().ID))
					reply.ExpectHeader("HTTP_X_TENANT_NAME").To(check.BeNamed(scope.project(c).Name))
				})
			}
		}
	})
}

func roleIDs(t answer) []string {
	return slices.Compact(slices.Sorted(slices.Values(raw.Texts(t.Roles(), "id"))))
}

func describeValidationRefusals(s *check.Suite) {
	s.Describe("a validation that must be refused", func() {
		rule := s.Must("hp-v2.validate.not-found",
			"A token that was never issued is answered with 404.", validateSections, check.Password)
		for _, forged := range forgeries {
			for _, op := range validations {
				rule.It(forged.name+", "+op.String(), func(c *check.C) {
					op.expectRefused(c, forged.token(c), http.StatusNotFound)
					op.expectValid(c, logIn(c, accountLogin(c)).ID)
				})
			}
		}

		rule = s.Must("hp-v2.validate.malformed",
			"An id that no token could have is answered with 400 or 404.", validateSections, check.Password)
		for _, op := range validations {
			rule.It(op.String(), func(c *check.C) {
				send(c, op.request(malformedToken).AnyFault()).expectRefused(http.StatusBadRequest, http.StatusNotFound)
				op.expectValid(c, logIn(c, accountLogin(c)).ID)
			})
		}

		expiry := s.Must("hp-v2.validate.expired", "An expired token is answered with 401.", validateSections, check.Password, check.Clock)
		for _, op := range validations {
			expiry.It(op.String(), func(c *check.C) {
				op.expectRefused(c, expiredToken(c, unscoped), http.StatusUnauthorized)
				op.expectValid(c, logIn(c, accountLogin(c)).ID)
			})
		}
		for _, scope := range []tenant{scoped} {
			for _, op := range validations {
				expiry.It(scope.name+", "+op.String(), func(c *check.C) {
					op.expectRefusedEveryWay(c, expiredToken(c, scope), http.StatusUnauthorized)
					op.expectValidEveryWay(c, scopedToken(c))
				})
			}
		}

		rule = s.Must("hp-v2.validate.disabled",
			"A token is answered with 403 while its user or that user's domain is disabled, and is valid again afterwards.",
			validateSections, check.World, check.Disabling)
		for _, d := range disablings {
			for _, op := range validations {
				rule.It(d.name+", "+op.String(), func(c *check.C) {
					user, subject := d.resolve(c)
					token := logIn(c, asUser(c, user).To(c.AccountProject())).ID
					op.expectValidEveryWay(c, token) // which a cache would remember
					enable := c.Disable(subject)
					op.expectRefusedEveryWay(c, token, http.StatusForbidden)
					enable()
					op.expectValidEveryWay(c, token)
				})
			}
		}

		rule = s.Must("hp-v2.validate.invalid-caller",
			"An X-Auth-Token that is not valid is refused with 403, although none is needed.", validateSections, check.Password)
		for _, op := range validations {
			rule.It(op.String(), func(c *check.C) { expectCallerRefused(c, op, v2.UnknownToken()) })
		}

		rule = s.Must("hp-v2.validate.expired-caller",
			"An X-Auth-Token that has expired is refused with 403.", validateSections, check.Password, check.Clock)
		for _, op := range validations {
			rule.It(op.String(), func(c *check.C) { expectCallerRefused(c, op, expiredToken(c, unscoped)) })
		}
	})
}

// malformedToken needs escaping in a path, in JSON and in XML.
const malformedToken check.Token = `<é" &>`

func expectCallerRefused(c *check.C, op operation, caller check.Token) {
	token := logIn(c, accountLogin(c)).ID
	send(c, op.request(token).As(caller)).expectRefused(http.StatusForbidden)
	send(c, op.request(token).As(token)).expectSuccess()
}
