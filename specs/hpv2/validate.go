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

func validationRules(s *check.Suite) {
	check.Cross(s.Must("hp-v2.validate.same-token",
		"A GET with no caller's token answers 200, and describes the token as it was issued: id, expiry, user, tenant and roles.",
		validateSection, check.Password, check.AccountProject),
		scopes, v2.BothFormats, func(c *check.C, scope tenant, f v2.Formats) {
			t := logIn(c, asAccount(c).To(scope.Value(c)))
			described := obtain(c, getIn(f).request(t.ID)).ExpectSameToken(t)
			expectToken(c, described, c.Account(), scope.Value(c))
			described.Expect("the ids of the user's roles", roleIDs(described)).To(Equal(roleIDs(t)))
		})

	check.Each(s.Must("hp-v2.validate.head",
		"A HEAD with no caller's token answers 204 for a valid token.", document.Section("Quick Validation of Token"), check.Password, check.AccountProject),
		scopes, func(c *check.C, scope tenant) {
			head.succeed(c, logIn(c, asAccount(c).To(scope.Value(c))).ID)
		})

	check.Each(s.Must("hp-v2.validate.until-expiry",
		"A token is valid until its expiry, which validation does not move.", validateSections, check.Password, check.Clock),
		validations, func(c *check.C, v validation) {
			t := logIn(c, asAccount(c))
			c.Wait(hp.Lifetime(c) - margin(c))
			inTime(c, c.Send(v.request(t.ID)), lifeEnd(c, t)).ExpectStatus(v.success)
			c.WaitPast(t.Expires())
			v.refuse(c, t.ID, http.StatusUnauthorized)
		})

	check.Each(s.Must("hp-v2.validate.belongs-to",
		"With belongsTo, a token of that tenant is valid, and a token of another is refused with 400.", validateSections, check.Password, check.AccountProject),
		validations, func(c *check.C, v validation) {
			ask := v.request(logIn(c, atHome(c)).ID)
			c.Send(ask.Query("belongsTo", c.AccountProject().ID)).ExpectStatus(v.success)
			for _, other := range slices.Concat(ownTenants(c)[1:], v2.LookAlikes(c.AccountProject()), []check.Project{v2.UnknownTenant()}) {
				v2.ExpectRefused(c.Send(ask.Query("belongsTo", other.ID)), http.StatusBadRequest)
			}
		})

	check.Each(s.Should("hp-v2.validate.belongs-to-unscoped",
		"An unscoped token belongs to no tenant: with belongsTo it is refused with 400.", validateSections, check.Password, check.AccountProject),
		validations, func(c *check.C, v validation) {
			token := logIn(c, asAccount(c)).ID
			v2.ExpectRefused(c.Send(v.request(token).Query("belongsTo", c.AccountProject().ID)), http.StatusBadRequest)
			v.succeed(c, token)
		})

	check.Each(s.Must("hp-v2.validate.with-caller",
		"A valid X-Auth-Token may be sent, and changes nothing about the answer.", validateSections, check.Password, check.AccountProject),
		validations, func(c *check.C, v validation) {
			t, caller := logIn(c, atHome(c)), logIn(c, asAccount(c)).ID
			reply := c.Send(v.request(t.ID).As(caller)).ExpectStatus(v.success)
			if v != head {
				v2.ExpectIssued(reply, v.success).ExpectSameToken(t)
			}
		})

	check.Each(s.Must("hp-v2.validate.any-caller",
		"The X-Auth-Token need not be the owner's, or an administrator's, and has no bearing on belongsTo.", validateSections, check.World),
		validations, func(c *check.C, v validation) {
			ask := v.request(homeToken(c))
			c.Send(ask.As(stranger(c))).ExpectStatus(v.success)
			for _, caller := range []check.Token{stranger(c), admin(c)} {
				c.Send(ask.As(caller).Query("belongsTo", c.AccountProject().ID)).ExpectStatus(v.success)
				v2.ExpectRefused(c.Send(ask.As(caller).Query("belongsTo", c.Project(check.ForeignProject).ID)), http.StatusBadRequest)
			}
		})

	check.Each(s.Must("hp-v2.validate.belongs-to-with-filter",
		"belongsTo and a role filter in one request are both applied.", validateSection, check.World),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			plain := getIn(f).request(homeToken(c))
			ask := func(tenant check.Project, service string) *check.Reply {
				return c.Send(plain.Query("belongsTo", tenant.ID).Query("HP-IDM-serviceId", service))
			}
			compute := string(c.Service(check.ComputeService).ID)
			ask(c.AccountProject(), compute).ExpectStatus(http.StatusOK)
			v2.ExpectRefused(ask(c.Project(check.Beta), compute), http.StatusBadRequest)
			v2.ExpectRefused(ask(c.AccountProject(), string(c.Service(check.DNSService).ID)), http.StatusUnauthorized)
		})

	check.Each(s.Must("hp-v2.validate.swift-hash",
		"The header "+hashHeader+" holds the Swift account hash of the token's tenant, if there is one.", validateSections, check.World),
		validations, func(c *check.C, v validation) {
			for _, project := range append(ownTenants(c), v2.NoTenant) {
				reply := v.succeed(c, logIn(c, asAccount(c).To(project)).ID)
				reply.ExpectHeader(hashHeader).To(Equal(project.Entry.SwiftAccountHash))
			}
			for _, way := range v.everyWay(c, homeToken(c)) {
				c.Send(way).ExpectStatus(v.success).ExpectHeader(hashHeader).To(Equal(c.AccountProject().Entry.SwiftAccountHash))
			}
		})

	check.Cross(s.Should("hp-v2.validate.identity-headers",
		"The header HTTP_X_USER_ID holds the user's id, and HTTP_X_TENANT_NAME the name of the token's tenant.",
		document.Section("Validate Token, Examples"), check.Password, check.AccountProject),
		scopes, v2.BothFormats, func(c *check.C, scope tenant, f v2.Formats) {
			reply := getIn(f).succeed(c, logIn(c, asAccount(c).To(scope.Value(c))).ID)
			reply.ExpectHeader("HTTP_X_USER_ID").To(Equal(c.Account().ID))
			reply.ExpectHeader("HTTP_X_TENANT_NAME").To(check.BeNamed(scope.Value(c).Name))
		})
}

func roleIDs(t v2.Access) []string {
	return slices.Compact(slices.Sorted(slices.Values(raw.Texts(t.Roles(), "id"))))
}

func validationRefusalRules(s *check.Suite) {
	check.Cross(s.Must("hp-v2.validate.not-found",
		"A token that was never issued is answered with 404.", validateSections, check.Password),
		forgeries, validations, func(c *check.C, forge forgery, v validation) {
			v.refuse(c, forge.Value(c), http.StatusNotFound)
			v.succeed(c, logIn(c, asAccount(c)).ID)
		})

	check.Each(s.Must("hp-v2.validate.malformed",
		"An id that no token could have is answered with 400 or 404.", validateSections, check.Password),
		validations, func(c *check.C, v validation) {
			v2.ExpectRefused(c.Send(v.request(garbage).AnyFault()), http.StatusBadRequest, http.StatusNotFound)
			v.succeed(c, logIn(c, asAccount(c)).ID)
		})

	expiry := s.Must("hp-v2.validate.expired", "An expired token is answered with 401.", validateSections, check.Password, check.Clock)
	check.Each(expiry, validations, func(c *check.C, v validation) {
		v.refuse(c, expired(c), http.StatusUnauthorized)
		v.succeed(c, logIn(c, asAccount(c)).ID)
	})
	check.Cross(expiry, check.Table(scoped), validations, func(c *check.C, scope tenant, v validation) {
		login := asAccount(c).To(scope.Value(c))
		v.refuseEveryWay(c, expiredFrom(c, login), http.StatusUnauthorized)
		v.succeedEveryWay(c, logIn(c, login).ID)
	})

	check.Cross(s.Must("hp-v2.validate.disabled",
		"A token is answered with 403 while its user or that user's domain is disabled, and is valid again afterwards.",
		validateSections, check.World, check.Disabling),
		outages, validations, func(c *check.C, o outage, v validation) {
			user, subject := o.Value(c)
			token := logIn(c, v2.AsUser(user).To(c.AccountProject())).ID
			v.succeedEveryWay(c, token) // which a cache would remember
			enable := c.Disable(subject)
			v.refuseEveryWay(c, token, http.StatusForbidden)
			enable()
			v.succeedEveryWay(c, token)
		})

	check.Each(s.Must("hp-v2.validate.invalid-caller",
		"An X-Auth-Token that is not valid is refused with 403, although none is needed.", validateSections, check.Password),
		validations, func(c *check.C, v validation) { refuseCaller(c, v, v2.UnknownToken()) })

	check.Each(s.Must("hp-v2.validate.expired-caller",
		"An X-Auth-Token that has expired is refused with 403.", validateSections, check.Password, check.Clock),
		validations, func(c *check.C, v validation) { refuseCaller(c, v, expired(c)) })
}

// garbage needs escaping in a path, in JSON and in XML.
const garbage check.Token = `<é" &>`

func refuseCaller(c *check.C, v validation, caller check.Token) {
	token := logIn(c, asAccount(c)).ID
	v2.ExpectRefused(c.Send(v.request(token).As(caller)), http.StatusForbidden)
	c.Send(v.request(token).As(token)).ExpectStatus(v.success)
}
