package openstackv2

import (
	"net/http"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

var validation = &check.Feature{Name: "v2-validate", Absent: validate.absent}

func describeValidation(s *check.Suite) {
	s.Describe("validating a token", func() {
		rule := s.May(validation, "openstack-v2.validate.allowed",
			"An administrator or a service may validate a token. HEAD answers 200 or 204.", kilo, check.World)
		for _, op := range validations {
			rule.It(op.name+", administrator", func(c *check.C) {
				op.expectSuccess(c, adminToken(c), scopedToken(c))
			})
			rule.It(op.name+", service", func(c *check.C) {
				op.expectSuccess(c, tokenOf(c, check.ServiceUser, check.AdminProject), scopedToken(c))
			})
		}

		rule = s.May(validation, "openstack-v2.validate.same-token",
			"Validation describes a scoped token as it was issued: id, times, user, tenant, roles, and any catalog.", kilo, check.World).
			GuardsAccess()
		for _, method := range scopedLoginMethods {
			rule.It("scoped, "+method.name, func(c *check.C) {
				validated := expectValidatedAsIssued(c, method.logIn(c, c.AccountProject()), c.AccountProject())
				if validated.Node.At(v2.CatalogPath).Exists() {
					expectEndpoints(c, validated.Reply, validated.Catalog)
				}
			})
		}

		rule = s.May(validation, "openstack-v2.validate.unscoped",
			"Validation describes an unscoped token as it was issued, with no tenant.", kilo, check.World).GuardsAccess()
		for _, method := range unscopedLoginMethods {
			rule.It("unscoped, "+method.name, func(c *check.C) {
				expectValidatedAsIssued(c, method.logIn(c, v2.NoTenant), v2.NoTenant)
			})
		}
	})

	s.Describe("a validation that is refused", func() {
		rule := s.May(validation, "openstack-v2.validate.forbidden",
			"Any other user who validates someone else's token is refused, with 403 or 401.", kilo, check.World)
		for _, op := range validations {
			rule.It(op.name, func(c *check.C) {
				expectWorks(c, op)
				subject, statuses := scopedToken(c), forOrdinaryCaller.either()

				v2.ExpectRefused(op.send(c, strangerToken(c), subject), statuses...)
				v2.ExpectRefused(op.send(c, sameTenantToken(c), subject), statuses...)
				v2.ExpectRefused(op.sendWithBelongsTo(c, sameTenantToken(c), subject, c.AccountProject()), statuses...)
			})
		}

		rule = s.May(validation, "openstack-v2.validate.caller",
			"A caller without a token is refused with 401, and one whose token was never issued with 401 or 404.", kilo, check.World)
		for _, op := range validations {
			for _, forged := range forgedTokens {
				rule.It(op.name+", "+forged.name, func(c *check.C) {
					expectWorks(c, op)
					v2.ExpectRefused(op.send(c, forged.token(c), scopedToken(c)), forDeadCaller.either()...)
				})
			}
			rule.It(op.name+", no token", func(c *check.C) {
				expectWorks(c, op)
				v2.ExpectRefused(op.send(c, "", scopedToken(c)), http.StatusUnauthorized)
			})
		}

		rule = s.May(validation, "openstack-v2.validate.dead-token",
			"A token that was never issued is answered with 404 or 401.", kilo, check.World)
		for _, op := range validations {
			for _, forged := range forgedTokens {
				rule.It(op.name+", "+forged.name, func(c *check.C) {
					expectWorks(c, op)
					v2.ExpectRefused(op.send(c, adminToken(c), forged.token(c)), forDeadSubject.either()...)
				})
			}
		}

		rule = s.May(validation, "openstack-v2.validate.belongs-to",
			"With belongsTo, a token of that tenant validates, and any other is refused with 401.", kilo, check.World)
		for _, op := range validations {
			rule.It(op.name, func(c *check.C) {
				expectWorks(c, op)
				tenant, beta := c.AccountProject(), c.Project(check.Beta)
				admin, scoped, unscoped := adminToken(c), scopedToken(c), unscopedToken(c)

				expectSuccess(op.sendWithBelongsTo(c, admin, scoped, tenant), op.judge, op.success...)
				// Tempest gives another tenant's name in place of its id.
				for _, other := range append(v2.LookAlikes(tenant), beta, check.Project{ID: beta.Name}) {
					v2.ExpectRefused(op.sendWithBelongsTo(c, admin, scoped, other), http.StatusUnauthorized)
				}
				v2.ExpectRefused(op.sendWithBelongsTo(c, admin, unscoped, tenant).Assuming(tokensWork(unscoped)), http.StatusUnauthorized)
			})
		}
	})
}

// expectValidatedAsIssued validates a token of the account, and asserts that the reply agrees with the login's.
func expectValidatedAsIssued(c *check.C, t v2.Access, tenant check.Project) v2.Access {
	expectScope(c, expectUser(t, c.Account()), c.Account(), tenant)
	// Times that are worked out afresh would otherwise fall in the same second.
	c.Pause(t.Date.Add(2 * time.Second))

	validated := validatedToken(c, t.ID)

	expectScope(c, expectTenant(expectUser(validated, c.Account()), tenant), c.Account(), tenant)
	validated.JudgedBy(sameTokenRule, func() { validated.ExpectText(v2.IDPath).To(Equal(string(t.ID))) })
	validated.JudgedBy(sameTokenRule, func() { validated.ExpectExpires().To(check.BeSameInstant(t.Expires())) })
	if t.Node.At(issuedAtPath).Exists() && validated.Node.At(issuedAtPath).Exists() {
		validated.JudgedBy(sameTokenRule, func() { validated.Expect(issuedAtPath, issuedAt(validated)).To(check.BeSameInstant(issuedAt(t))) })
	}
	if t.Node.At(auditIDsPath).Exists() && validated.Node.At(auditIDsPath).Exists() {
		validated.JudgedBy(sameTokenRule, func() { validated.Expect(auditIDsPath, auditIDs(validated)).To(Equal(auditIDs(t))) })
	}
	return validated
}
