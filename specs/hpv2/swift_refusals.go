package hpv2

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// refuseSwift asserts that a login is refused, with no token in a header either, while the account's own succeeds.
func refuseSwift(c *check.C, p swiftPath, f v2.Formats, request check.Request, statuses ...int) {
	v2.ExpectRefused(c.Send(request), statuses...).ExpectHeader("X-Auth-Token").To(BeEmpty())
	swiftAccepted(c, p.atHome(c, f))
}

func swiftRefusalRules(s *check.Suite) {
	check.Cross(s.Must("hp-v2.swift.storage-headers",
		"X-Storage-User and X-Storage-Pass do not log in: the request is refused with 400 or 401.", swiftSection, check.Password, check.AccountProject),
		swiftPaths, v2.BothFormats, func(c *check.C, p swiftPath, f v2.Formats) {
			legacy := p.atHome(c, f).Without("X-Auth-User").Without("X-Auth-Key").
				With("X-Storage-User", c.AccountProject().ID+":"+c.Account().Name).With("X-Storage-Pass", c.Account().Password)
			refuseSwift(c, p, f, legacy, http.StatusBadRequest, http.StatusUnauthorized)
		})

	check.Cross(s.Must("hp-v2.swift.missing-header",
		"A login that lacks X-Auth-User or X-Auth-Key is refused, with 400 or 401.", swiftErrors, check.Password, check.AccountProject, check.WrongPassword),
		swiftPaths, v2.BothFormats, func(c *check.C, p swiftPath, f v2.Formats) {
			for _, header := range []string{"X-Auth-User", "X-Auth-Key"} {
				refuseSwift(c, p, f, p.atHome(c, f).Without(header), http.StatusBadRequest, http.StatusUnauthorized)
			}
		})

	check.Cross(s.Must("hp-v2.swift.malformed-user",
		"An X-Auth-User that is not a tenant's id and a name, joined by a colon, is refused, with 400 or 401.", swiftErrors, check.World),
		swiftPaths, v2.BothFormats, func(c *check.C, p swiftPath, f v2.Formats) {
			for _, user := range []string{c.Account().Name, ":" + c.Account().Name, c.AccountProject().ID + ":"} {
				refuseSwift(c, p, f, p.atHome(c, f).With("X-Auth-User", user), http.StatusBadRequest, http.StatusUnauthorized)
			}
		})

	check.Cross(s.Must("hp-v2.swift.unknown-user",
		"An unknown username is refused with 401.", swiftErrors, check.Password, check.AccountProject),
		swiftPaths, v2.BothFormats, func(c *check.C, p swiftPath, f v2.Formats) {
			refuseSwift(c, p, f, p.asUser(f, c.UnknownUser(), c.AccountProject()), http.StatusUnauthorized)
		})

	check.Cross(s.Must("hp-v2.swift.wrong-password",
		"A wrong password is refused with 401, although the user holds a live token.", swiftErrors, check.Password, check.AccountProject, check.WrongPassword),
		swiftPaths, v2.BothFormats, func(c *check.C, p swiftPath, f v2.Formats) {
			swiftAccepted(c, p.atHome(c, f))
			intruder := c.WithWrongPassword(c.Account(), check.UnknownID())
			refuseSwift(c, p, f, p.asUser(f, intruder, c.AccountProject()), http.StatusUnauthorized)
		})

	check.Cross(s.Must("hp-v2.swift.unknown-tenant",
		"An unknown tenant is refused with 401.", swiftErrors, check.Password, check.AccountProject),
		swiftPaths, v2.BothFormats, func(c *check.C, p swiftPath, f v2.Formats) {
			refuseSwift(c, p, f, p.asUser(f, c.Account(), v2.UnknownTenant()), http.StatusUnauthorized)
		})

	check.Cross(s.Must("hp-v2.swift.no-role",
		"A tenant on which the user has no role is refused with 401.", swiftErrors, check.World),
		swiftPaths, v2.BothFormats, func(c *check.C, p swiftPath, f v2.Formats) {
			refuseSwift(c, p, f, p.asUser(f, c.Account(), c.Project(check.ForeignProject)), http.StatusUnauthorized)
		})

	check.Cross(s.Must("hp-v2.swift.disabled-tenant",
		"A disabled tenant is refused, with 401 or 403.", swiftSection, check.World),
		swiftPaths, v2.BothFormats, func(c *check.C, p swiftPath, f v2.Formats) {
			refuseSwift(c, p, f, p.asUser(f, c.Account(), c.Project(check.DisabledProject)), http.StatusUnauthorized, http.StatusForbidden)
		})

	check.Cross3(s.Must("hp-v2.swift.disabled",
		"A disabled user, or a user of a disabled domain, is refused with 403.", swiftErrors, check.World),
		barredUsers, swiftPaths, v2.BothFormats, func(c *check.C, barred barredUser, p swiftPath, f v2.Formats) {
			refuseSwift(c, p, f, p.asUser(f, c.User(barred.Value), c.AccountProject()), http.StatusForbidden)
		})
}

func (p swiftPath) withKey(c *check.C, f v2.Formats, key hp.Key) check.Request {
	return p.request(f, c.AccountProject(), key.Access, key.Secret)
}

func refuseSwiftKey(user check.UserName, project check.ProjectName, statuses ...int) func(*check.C) {
	return func(c *check.C) {
		key := hp.KeyOf(c, c.User(user), hp.LiveKey)
		for _, p := range swiftPaths {
			refuseSwift(c, p, v2.JSON, p.request(v2.JSON, c.Project(project), key.Access, key.Secret), statuses...)
		}
	}
}

// A server without the feature takes the key for an unknown username. One that has it on some paths only is broken.
var swiftKeys = &check.Feature{Name: "swift-access-keys", Absent: func(c *check.C) (how string) {
	for _, p := range swiftPaths {
		reply := c.Send(p.withKey(c, v2.JSON, hp.KeyOf(c, c.Account(), hp.LiveKey)))
		if how = check.AbsentIf(reply, http.StatusUnauthorized); how == "" {
			break
		}
	}
	return how
}}

func swiftKeyRules(s *check.Suite) {
	byKey := s.May(swiftKeys, "hp-v2.swift.access-key",
		"An access key and its secret work in place of the username and password, and are refused for the same users and tenants.",
		swiftErrors, check.World)
	check.Cross(byKey, swiftPaths, v2.BothFormats, func(c *check.C, p swiftPath, f v2.Formats) {
		expectToken(c, swiftLogin(c, p.withKey(c, f, hp.KeyOf(c, c.Account(), hp.LiveKey))), c.Account(), c.AccountProject())
	})
	byKey.
		It("no role", refuseSwiftKey(check.Member, check.ForeignProject, http.StatusUnauthorized)).
		It("disabled tenant", refuseSwiftKey(check.Member, check.DisabledProject, http.StatusUnauthorized, http.StatusForbidden)).
		It("disabled user", refuseSwiftKey(check.DisabledUser, check.Alpha, http.StatusForbidden)).
		It("disabled domain", refuseSwiftKey(check.ClosedUser, check.Alpha, http.StatusForbidden))

	check.Cross3(s.May(swiftKeys, "hp-v2.swift.invalid-key",
		"An unknown access key or a wrong secret key is refused with 401.", swiftErrors, check.World),
		invalidKeys, swiftPaths, v2.BothFormats, func(c *check.C, key badKey, p swiftPath, f v2.Formats) {
			refuseSwift(c, p, f, p.withKey(c, f, key.Value(c)), http.StatusUnauthorized)
		})

	check.Cross3(s.May(swiftKeys, "hp-v2.swift.dead-key",
		"An inactive or expired access key is refused with 403.", swiftErrors, check.World),
		deadKeys, swiftPaths, v2.BothFormats, func(c *check.C, key badKey, p swiftPath, f v2.Formats) {
			refuseSwift(c, p, f, p.withKey(c, f, key.Value(c)), http.StatusForbidden)
		})
}
