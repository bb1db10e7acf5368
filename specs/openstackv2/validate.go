package openstackv2

import (
	"net/http"
	"slices"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

var validation = &check.Feature{Name: "v2-validate", Absent: validate.absent}

func describeValidation(s *check.Suite) {
	s.Describe("validating a token", func() {
		rule := s.May(validation, "openstack-v2.validate.same-token",
			"Validation describes a scoped token as it was issued: id, times, user, tenant, roles, and any catalog.", kilo, check.World)
		for _, method := range scopedLoginMethods {
			rule.It("scoped, "+method.name, func(c *check.C) {
				validated := expectValidatedAsIssued(c, method.logIn(c, c.AccountProject()), c.AccountProject())
				if validated.At(v2.CatalogPath).Exists() {
					expectEndpoints(c, validated.Reply, validated.Endpoints())
				}
			})
		}

		rule = s.May(validation, "openstack-v2.validate.unscoped",
			"Validation describes an unscoped token as it was issued, with no tenant.", kilo, check.World)
		for _, method := range unscopedLoginMethods {
			rule.It("unscoped, "+method.name, func(c *check.C) {
				expectValidatedAsIssued(c, method.logIn(c, v2.NoTenant), v2.NoTenant)
			})
		}

		rule = s.May(validation, "openstack-v2.validate.allowed",
			"An administrator or a service may validate a token. HEAD answers 200 or 204.", kilo, check.World)
		for _, op := range validations {
			rule.It(op.name+", administrator", func(c *check.C) {
				op.expectSuccess(c, adminToken(c), logIn(c, scopedLogin(c)).ID)
			})
			rule.It(op.name+", service", func(c *check.C) {
				op.expectSuccess(c, tokenOf(c, check.ServiceUser, check.AdminProject), logIn(c, scopedLogin(c)).ID)
			})
		}
	})

	s.Describe("a validation that is refused", func() {
		rule := s.May(validation, "openstack-v2.validate.forbidden",
			"Any other user who validates someone else's token is refused with 403.", kilo, check.World)
		for _, op := range validations {
			rule.It(op.name, func(c *check.C) {
				subject := logIn(c, scopedLogin(c)).ID

				v2.ExpectRefused(op.send(c, strangerToken(c), subject), http.StatusForbidden)
				v2.ExpectRefused(op.send(c, sameTenantToken(c), subject), http.StatusForbidden)
				v2.ExpectRefused(op.sendWithBelongsTo(c, sameTenantToken(c), subject, c.AccountProject()), http.StatusForbidden)

				expectWorks(c, op)
			})
		}

		rule = s.May(validation, "openstack-v2.validate.caller",
			"A caller without a valid token is refused with 401.", kilo, check.World)
		for _, op := range validations {
			for _, caller := range invalidCallers {
				rule.It(op.name+", "+caller.name, func(c *check.C) {
					v2.ExpectRefused(op.send(c, caller.token(c), logIn(c, scopedLogin(c)).ID), http.StatusUnauthorized)
					expectWorks(c, op)
				})
			}
		}

		rule = s.May(validation, "openstack-v2.validate.dead-token",
			"A token that was never issued is answered with 404.", kilo, check.World)
		for _, op := range validations {
			for _, forged := range forgedTokens {
				rule.It(op.name+", "+forged.name, func(c *check.C) {
					v2.ExpectRefused(op.send(c, adminToken(c), forged.token(c)), http.StatusNotFound)
					expectWorks(c, op)
				})
			}
		}

		rule = s.May(validation, "openstack-v2.validate.expired",
			"An expired token is answered with 404, and is refused as a caller with 401.", kilo, check.World, check.Clock)
		for _, op := range validations {
			rule.It(op.name, func(c *check.C) {
				unscoped, scoped := logIn(c, accountLogin(c)), logIn(c, scopedLogin(c))
				op.expectSuccess(c, adminToken(c), unscoped.ID) // so that a cache would hold it

				c.WaitPast(slices.MaxFunc([]time.Time{unscoped.Expires(), scoped.Expires()}, time.Time.Compare))

				admin := adminToken(c)
				v2.ExpectRefused(op.send(c, admin, unscoped.ID), http.StatusNotFound)
				v2.ExpectRefused(op.sendWithBelongsTo(c, admin, scoped.ID, c.AccountProject()), http.StatusNotFound)
				v2.ExpectRefused(op.send(c, unscoped.ID, admin), http.StatusUnauthorized)
				expectWorks(c, op)
			})
		}

		rule = s.May(validation, "openstack-v2.validate.belongs-to",
			"With belongsTo, a token of that tenant validates, and any other is refused with 401.", kilo, check.World)
		for _, op := range validations {
			rule.It(op.name, func(c *check.C) {
				tenant := c.AccountProject()
				admin, scoped, unscoped := adminToken(c), logIn(c, scopedLogin(c)).ID, logIn(c, accountLogin(c)).ID

				op.sendWithBelongsTo(c, admin, scoped, tenant).ExpectStatus(op.success...)
				for _, other := range append(v2.LookAlikes(tenant), c.Project(check.Beta)) {
					v2.ExpectRefused(op.sendWithBelongsTo(c, admin, scoped, other), http.StatusUnauthorized)
				}
				v2.ExpectRefused(op.sendWithBelongsTo(c, admin, unscoped, tenant), http.StatusUnauthorized)
			})
		}
	})
}

// expectValidatedAsIssued validates a token of the account, and asserts that the reply agrees with the login's.
func expectValidatedAsIssued(c *check.C, t v2.Access, tenant check.Project) v2.Access {
	t.ExpectUser(c.Account())
	// Times that are worked out afresh would otherwise fall in the same second.
	c.Pause(t.Date.Add(2 * time.Second))
	validated := v2.ExpectIssued(validate.send(c, adminToken(c), t.ID), http.StatusOK).ExpectUser(c.Account()).ExpectTenant(tenant)
	validated.ExpectID().To(Equal(t.ID))
	validated.ExpectExpires().To(check.BeSameInstant(t.Expires()))
	expectScope(c, validated, c.Account(), tenant)
	if t.At(issuedAtPath).Exists() && validated.At(issuedAtPath).Exists() {
		validated.Expect(issuedAtPath, issuedAt(validated)).To(check.BeSameInstant(issuedAt(t)))
	}
	return validated
}
