package openstackv2

import (
	"net/http"
	"slices"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

var validation = &check.Feature{Name: "v2-validate", Absent: get.absent}

func validationRules(s *check.Suite) {
	check.Each(s.May(validation, "openstack-v2.validate.same-token",
		"Validation describes a scoped token as it was issued: id, times, user, tenant, roles, and any catalog.", kilo, check.World),
		scopedOrigins, func(c *check.C, from origin) {
			if validated := expectValidated(c, from.Value(c), c.AccountProject()); validated.At(v2.CatalogPath).Exists() {
				expectEndpoints(c, validated.Reply, validated.Endpoints())
			}
		})

	check.Each(s.May(validation, "openstack-v2.validate.unscoped",
		"Validation describes an unscoped token as it was issued, with no tenant.", kilo, check.World),
		unscopedOrigins, func(c *check.C, from origin) {
			expectValidated(c, from.Value(c), v2.NoTenant)
		})

	check.Cross(s.May(validation, "openstack-v2.validate.allowed",
		"An administrator or a service may validate a token. HEAD answers 200 or 204.", kilo, check.World),
		validations, check.Table(check.Named("administrator", check.Admin), check.Named("service", check.ServiceUser)),
		func(c *check.C, o operation, caller check.Row[check.UserName]) {
			o.succeed(c, tokenOf(c, caller.Value, check.AdminProject), logIn(c, atHome(c)).ID)
		})

	check.Each(s.May(validation, "openstack-v2.validate.forbidden",
		"Any other user who validates someone else's token is refused with 403.", kilo, check.World),
		validations, func(c *check.C, o operation) {
			subject := logIn(c, atHome(c)).ID
			v2.ExpectRefused(o.send(c, stranger(c), subject), http.StatusForbidden)
			v2.ExpectRefused(o.send(c, neighbour(c), subject), http.StatusForbidden)
			v2.ExpectRefused(c.Send(o.request(neighbour(c), subject).Query("belongsTo", c.AccountProject().ID)), http.StatusForbidden)
			o.succeed(c, admin(c), subject)
		})

	check.Cross(s.May(validation, "openstack-v2.validate.caller",
		"A caller without a valid token is refused with 401.", kilo, check.World),
		validations, badCallers, func(c *check.C, o operation, caller deadToken) {
			subject := logIn(c, atHome(c)).ID
			v2.ExpectRefused(o.send(c, caller.Value(c), subject), http.StatusUnauthorized)
			o.succeed(c, admin(c), subject)
		})

	check.Cross(s.May(validation, "openstack-v2.validate.dead-token",
		"A token that was never issued is answered with 404.", kilo, check.World),
		validations, deadTokens, func(c *check.C, o operation, dead deadToken) {
			caller := admin(c)
			v2.ExpectRefused(o.send(c, caller, dead.Value(c)), http.StatusNotFound)
			o.succeed(c, caller, logIn(c, asAccount(c)).ID)
		})

	check.Each(s.May(validation, "openstack-v2.validate.expired",
		"An expired token is answered with 404, and is refused as a caller with 401.", kilo, check.World, check.Clock),
		validations, func(c *check.C, o operation) {
			used, scoped := logIn(c, asAccount(c)), logIn(c, atHome(c))
			o.succeed(c, admin(c), used.ID) // which a cache would remember
			c.WaitPast(slices.MaxFunc([]time.Time{used.Expires(), scoped.Expires()}, time.Time.Compare))
			old, caller := used.ID, admin(c)
			v2.ExpectRefused(o.send(c, caller, old), http.StatusNotFound)
			v2.ExpectRefused(c.Send(o.request(caller, scoped.ID).Query("belongsTo", c.AccountProject().ID)), http.StatusNotFound)
			v2.ExpectRefused(o.send(c, old, caller), http.StatusUnauthorized)
			o.succeed(c, caller, logIn(c, asAccount(c)).ID)
		})

	check.Each(s.May(validation, "openstack-v2.validate.belongs-to",
		"With belongsTo, a token of that tenant validates, and any other is refused with 401.", kilo, check.World),
		validations, func(c *check.C, o operation) {
			caller, scoped, unscoped := admin(c), logIn(c, atHome(c)).ID, logIn(c, asAccount(c)).ID
			c.Send(o.request(caller, scoped).Query("belongsTo", c.AccountProject().ID)).ExpectStatus(o.success...)
			for _, other := range append(v2.LookAlikes(c.AccountProject()), c.Project(check.Beta)) {
				v2.ExpectRefused(c.Send(o.request(caller, scoped).Query("belongsTo", other.ID)), http.StatusUnauthorized)
			}
			v2.ExpectRefused(c.Send(o.request(caller, unscoped).Query("belongsTo", c.AccountProject().ID)), http.StatusUnauthorized)
		})
}

func expectValidated(c *check.C, t v2.Access, tenant check.Project) v2.Access {
	t.ExpectUser(c.Account())
	// Times that are worked out afresh would otherwise fall in the same second.
	c.Pause(t.Date.Add(2 * time.Second))
	validated := v2.ExpectIssued(get.send(c, admin(c), t.ID), http.StatusOK).ExpectUser(c.Account()).ExpectTenant(tenant)
	validated.ExpectID().To(Equal(t.ID))
	validated.ExpectExpires().To(check.BeSameInstant(t.Expires()))
	expectScope(c, validated, c.Account(), tenant)
	if t.At(issuedAtPath).Exists() && validated.At(issuedAtPath).Exists() {
		validated.Expect(issuedAtPath, issuedAt(validated)).To(check.BeSameInstant(issuedAt(t)))
	}
	return validated
}
