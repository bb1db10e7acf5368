package hpv2

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// expectSwiftRefused asserts that a login is refused, with no token in a header either, while the account's own succeeds.
func expectSwiftRefused(c *check.C, p swiftPath, f v2.Formats, request check.Request, statuses ...int) {
	send(c, request).expectRefused(statuses...).ExpectHeader("X-Auth-Token").To(BeEmpty())
	expectIssued(c, p.accountRequest(c, f))
}

func describeSwiftRefusals(s *check.Suite) {
	s.Describe("a Swift login that must be refused", func() {
		rule := s.Must("hp-v2.swift.storage-headers",
			"X-Storage-User and X-Storage-Pass do not log in: the request is refused with 400 or 401.", swiftSection, check.Password, check.AccountProject)
		for _, p := range swiftPaths {
			for _, f := range v2.BothFormats {
				rule.It(p.String()+", "+f.String(), func(c *check.C) {
					legacy := p.accountRequest(c, f).Without("X-Auth-User").Without("X-Auth-Key").
						With("X-Storage-User", c.AccountProject().ID+":"+c.Account().Name).With("X-Storage-Pass", c.Account().Password)
					expectSwiftRefused(c, p, f, legacy, http.StatusBadRequest, http.StatusUnauthorized)
				})
			}
		}

		rule = s.Must("hp-v2.swift.missing-header",
			"A login that lacks X-Auth-User or X-Auth-Key is refused, with 400 or 401.", swiftErrors, check.Password, check.AccountProject, check.WrongPassword)
		for _, p := range swiftPaths {
			for _, f := range v2.BothFormats {
				rule.It(p.String()+", "+f.String(), func(c *check.C) {
					for _, header := range []string{"X-Auth-User", "X-Auth-Key"} {
						expectSwiftRefused(c, p, f, p.accountRequest(c, f).Without(header), http.StatusBadRequest, http.StatusUnauthorized)
					}
				})
			}
		}

		rule = s.Must("hp-v2.swift.malformed-user",
			"An X-Auth-User that is not a tenant's id and a name, joined by a colon, is refused, with 400 or 401.", swiftErrors, check.World)
		for _, p := range swiftPaths {
			for _, f := range v2.BothFormats {
				rule.It(p.String()+", "+f.String(), func(c *check.C) {
					for _, user := range []string{c.Account().Name, ":" + c.Account().Name, c.AccountProject().ID + ":"} {
						expectSwiftRefused(c, p, f, p.accountRequest(c, f).With("X-Auth-User", user), http.StatusBadRequest, http.StatusUnauthorized)
					}
				})
			}
		}

		rule = s.Must("hp-v2.swift.unknown-user",
			"An unknown username is refused with 401.", swiftErrors, check.Password, check.AccountProject)
		for _, p := range swiftPaths {
			for _, f := range v2.BothFormats {
				rule.It(p.String()+", "+f.String(), func(c *check.C) {
					expectSwiftRefused(c, p, f, p.userRequest(f, c.UnknownUser(), c.AccountProject()), http.StatusUnauthorized)
				})
			}
		}

		rule = s.Must("hp-v2.swift.wrong-password",
			"A wrong password is refused with 401, although the user holds a live token.", swiftErrors, check.Password, check.AccountProject, check.WrongPassword)
		for _, p := range swiftPaths {
			for _, f := range v2.BothFormats {
				rule.It(p.String()+", "+f.String(), func(c *check.C) {
					expectIssued(c, p.accountRequest(c, f))
					wrong := c.WithWrongPassword(c.Account(), check.UnknownID())
					expectSwiftRefused(c, p, f, p.userRequest(f, wrong, c.AccountProject()), http.StatusUnauthorized)
				})
			}
		}

		rule = s.Must("hp-v2.swift.exact-password",
			"Only the whole password, in its own case, is accepted.", swiftErrors, check.World)
		for _, miss := range check.NearMisses {
			rule.It(miss.Name, func(c *check.C) {
				wrong := c.WithWrongPassword(c.Account(), miss.Apply(c.Account().Password))
				for _, p := range swiftPaths {
					expectSwiftRefused(c, p, v2.JSON, p.userRequest(v2.JSON, wrong, c.AccountProject()), http.StatusUnauthorized)
				}
			})
		}

		rule = s.Must("hp-v2.swift.unknown-tenant",
			"An unknown tenant is refused with 401.", swiftErrors, check.Password, check.AccountProject)
		for _, p := range swiftPaths {
			for _, f := range v2.BothFormats {
				rule.It(p.String()+", "+f.String(), func(c *check.C) {
					expectSwiftRefused(c, p, f, p.userRequest(f, c.Account(), v2.UnknownTenant()), http.StatusUnauthorized)
				})
			}
		}

		rule = s.Must("hp-v2.swift.no-role",
			"A tenant on which the user has no role is refused with 401.", swiftErrors, check.World)
		for _, p := range swiftPaths {
			for _, f := range v2.BothFormats {
				rule.It(p.String()+", "+f.String(), func(c *check.C) {
					expectSwiftRefused(c, p, f, p.userRequest(f, c.Account(), c.Project(check.ForeignProject)), http.StatusUnauthorized)
				})
			}
		}

		rule = s.Must("hp-v2.swift.disabled-tenant",
			"A disabled tenant is refused, with 401 or 403.", swiftSection, check.World)
		for _, p := range swiftPaths {
			for _, f := range v2.BothFormats {
				rule.It(p.String()+", "+f.String(), func(c *check.C) {
					expectSwiftRefused(c, p, f, p.userRequest(f, c.Account(), c.Project(check.DisabledProject)), http.StatusUnauthorized, http.StatusForbidden)
				})
			}
		}

		rule = s.Must("hp-v2.swift.disabled",
			"A disabled user, or a user of a disabled domain, is refused with 403.", swiftErrors, check.World)
		for _, disabled := range disabledUsers {
			for _, p := range swiftPaths {
				for _, f := range v2.BothFormats {
					rule.It(disabled.name+", "+p.String()+", "+f.String(), func(c *check.C) {
						expectSwiftRefused(c, p, f, p.userRequest(f, c.User(disabled.user), c.AccountProject()), http.StatusForbidden)
					})
				}
			}
		}
	})
}

func (p swiftPath) keyRequest(c *check.C, f v2.Formats, key hp.Key) check.Request {
	return p.request(f, c.AccountProject(), key.Access, key.Secret)
}

func swiftKeyRefusal(user check.UserName, project check.ProjectName, statuses ...int) func(*check.C) {
	return func(c *check.C) {
		key := hp.KeyOf(c, c.User(user), hp.LiveKey)
		for _, p := range swiftPaths {
			expectSwiftRefused(c, p, v2.JSON, p.request(v2.JSON, c.Project(project), key.Access, key.Secret), statuses...)
		}
	}
}

// A server without the feature takes any key for an unknown username. One that accepts a key on some paths only, or
// that knows an inactive one, has it.
var swiftKeys = &check.Feature{Name: "swift-access-keys", Absent: func(c *check.C) (how string) {
	for _, kind := range []hp.KeyKind{hp.LiveKey, hp.InactiveKey} {
		for _, p := range swiftPaths {
			if how = check.AbsentIf(send(c, p.keyRequest(c, v2.JSON, hp.KeyOf(c, c.Account(), kind))).Reply, http.StatusUnauthorized); how == "" {
				return ""
			}
		}
	}
	return how
}}

func describeSwiftKeys(s *check.Suite) {
	s.Describe("a Swift login by access key", func() {
		byKey := s.May(swiftKeys, "hp-v2.swift.access-key",
			"An access key and its secret work in place of the username and password, and are refused for the same users and tenants.",
			swiftErrors, check.World)
		for _, p := range swiftPaths {
			for _, f := range v2.BothFormats {
				byKey.It(p.String()+", "+f.String(), func(c *check.C) {
					expectToken(c, expectSwiftIssued(c, p.keyRequest(c, f, hp.KeyOf(c, c.Account(), hp.LiveKey))), c.Account(), c.AccountProject())
				})
			}
		}
		byKey.
			It("no role", swiftKeyRefusal(check.Member, check.ForeignProject, http.StatusUnauthorized)).
			It("disabled tenant", swiftKeyRefusal(check.Member, check.DisabledProject, http.StatusUnauthorized, http.StatusForbidden)).
			It("disabled user", swiftKeyRefusal(check.DisabledUser, check.Alpha, http.StatusForbidden)).
			It("disabled domain", swiftKeyRefusal(check.ClosedUser, check.Alpha, http.StatusForbidden))

		rule := s.May(swiftKeys, "hp-v2.swift.invalid-key",
			"An unknown access key or a wrong secret key is refused with 401.", swiftErrors, check.World)
		for _, key := range invalidKeys {
			for _, p := range swiftPaths {
				for _, f := range v2.BothFormats {
					rule.It(key.name+", "+p.String()+", "+f.String(), func(c *check.C) {
						expectSwiftRefused(c, p, f, p.keyRequest(c, f, key.key(c)), http.StatusUnauthorized)
					})
				}
			}
		}

		rule = s.May(swiftKeys, "hp-v2.swift.dead-key",
			"An inactive or expired access key is refused with 403.", swiftErrors, check.World)
		for _, key := range deadKeys {
			for _, p := range swiftPaths {
				for _, f := range v2.BothFormats {
					rule.It(key.name+", "+p.String()+", "+f.String(), func(c *check.C) {
						expectSwiftRefused(c, p, f, p.keyRequest(c, f, key.key(c)), http.StatusForbidden)
					})
				}
			}
		}
	})
}
