package hpv2

import (
	"net/http"
	"slices"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/ec2"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// leasedLogin is a login of the account that the rules of token generation apply to.
type leasedLogin struct {
	name   string
	format v2.Formats
	send   func(*check.C, v2.Formats) v2.Access
}

func (l leasedLogin) logIn(c *check.C) v2.Access { return l.send(c, l.format) }

var (
	// passwordLogins work with any account, and keyLogins need the world's keys.
	passwordLogins = []leasedLogin{
		{name: "unscoped, JSON", format: v2.JSON, send: logInUnscoped},
		{name: "unscoped, XML", format: v2.XML, send: logInUnscoped},
		{name: "scoped, JSON", format: v2.JSON, send: logInScoped},
		{name: "scoped, XML", format: v2.XML, send: logInScoped},
		{name: "Swift, JSON", format: v2.JSON, send: logInBySwift},
		{name: "Swift, XML", format: v2.XML, send: logInBySwift},
	}
	keyLogins = []leasedLogin{
		{name: "access key, JSON", format: v2.JSON, send: logInByKey},
		{name: "access key, XML", format: v2.XML, send: logInByKey},
		{name: "EC2", format: v2.JSON, send: logInByEC2},
	}
	leasedLogins = slices.Concat(passwordLogins, keyLogins)
)

func logInUnscoped(c *check.C, f v2.Formats) v2.Access {
	return expectIssued(c, loginRequest(f, accountLogin(c)))
}

func logInScoped(c *check.C, f v2.Formats) v2.Access {
	return expectIssued(c, loginRequest(f, accountLogin(c).To(scoped.project(c))))
}

func logInBySwift(c *check.C, f v2.Formats) v2.Access {
	return expectSwiftIssued(c, swiftPaths[0].userRequest(f, c.Account(), scoped.project(c)))
}

func logInByKey(c *check.C, f v2.Formats) v2.Access {
	return expectIssued(c, loginRequest(f, byAccessKey.login(c, c.Account()).To(c.AccountProject())))
}

func logInByEC2(c *check.C, _ v2.Formats) v2.Access {
	c.Need(check.World)
	return expectIssued(c, ec2Request(accountSigned(c, ec2.V2SHA256)))
}

func describeLease(s *check.Suite) {
	s.Describe("the reuse of tokens", func() {
		rule := s.Must("hp-v2.lease.renewed",
			"A login repeated with the same password and scope returns the same token, which then expires one lifetime from now.",
			generationSection, check.Password, check.AccountProject)
		for _, login := range passwordLogins {
			rule.It(login.name, func(c *check.C) { expectLeaseRenewed(c, login) })
		}

		rule = s.Must("hp-v2.lease.renewed-by-key",
			"A login repeated with the same access key and scope does likewise.", generationSection, check.World)
		for _, login := range keyLogins {
			rule.It(login.name, func(c *check.C) { expectLeaseRenewed(c, login) })
		}

		rule = s.Must("hp-v2.lease.either-naming",
			"A login that gives a tenant's name returns the token that one with its id did.", generationSection, check.Password, check.AccountProject)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				first, second := inOneLease(func() (v2.Access, v2.Access) {
					return logIn(c, scopedLogin(c)), expectIssued(c, loginRequest(f, accountLogin(c).ToNamed(c.AccountProject(), v2.ByName)))
				})
				second.ExpectID().To(Equal(first.ID))
			})
		}

		rule = s.Must("hp-v2.lease.shared-with-swift",
			"A Swift login returns the token that the v2.0 login with the same password and tenant did.", swiftSection, check.Password, check.AccountProject)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				first, second := inOneLease(func() (v2.Access, v2.Access) {
					return logIn(c, scopedLogin(c)), expectSwiftIssued(c, swiftPaths[0].accountRequest(c, f))
				})
				second.ExpectID().To(Equal(first.ID))
			})
		}

		rule = s.Must("hp-v2.lease.ends",
			"A token is handed out for one lifetime from its creation, however often renewed. Later logins share a new one.",
			generationSection, check.World, check.Clock)
		for _, login := range leasedLogins {
			rule.It(login.name, func(c *check.C) {
				old := outliveLease(c, login)
				next := login.logIn(c)
				next.ExpectID().NotTo(Equal(old.ID))
				next.ExpectExpires().To(hp.BeFullLifetime(c, next.Reply))
				login.logIn(c).ExpectID().To(Equal(next.ID))
			})
		}

		rule = s.Must("hp-v2.lease.old-token-lives",
			"A token that is no longer handed out stays valid until its renewed expiry, and no longer.", generationSection, check.Password, check.Clock)
		for _, login := range passwordLogins[:len(v2.BothFormats)] {
			rule.It(login.name, func(c *check.C) {
				old := outliveLease(c, login)
				login.logIn(c)
				v2.ExpectIssued(skipIfLate(c, c.Send(validate.request(old.ID)), old.Expires()), http.StatusOK).ExpectSameToken(old)
				c.WaitPast(old.Expires())
				validate.expectRefused(c, old.ID, http.StatusUnauthorized)
			})
		}

		rule = s.Must("hp-v2.lease.per-scope",
			"Each scope has a token of its own, which logins to other scopes leave alone.", generationSection, check.Password, check.AccountProject)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				var tokens []v2.Access
				for _, project := range append(ownTenants(c), v2.NoTenant) {
					t := expectIssued(c, loginRequest(f, accountLogin(c).To(project))).ExpectTenant(project)
					for _, earlier := range tokens {
						t.ExpectID().NotTo(Equal(earlier.ID))
						expectValidAsIssued(c, earlier)
					}
					tokens = append(tokens, t)
				}
			})
		}

		rule = s.Must("hp-v2.lease.per-user",
			"Two users of one tenant have a token each.", generationSection, check.World)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				first, other := expectIssued(c, loginRequest(f, scopedLogin(c))), c.User(check.SwitchedUser)
				expectIssued(c, loginRequest(f, v2.AsUser(other).To(c.AccountProject()))).ExpectUser(other).ExpectID().NotTo(Equal(first.ID))
				expectValidAsIssued(c, first)
			})
		}

		rule = s.Must("hp-v2.lease.race",
			"Twenty logins at once, by a user who holds no token, all get the same one.", generationSection, check.Password, check.SharedRevoke)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				revokedToken(c, accountLogin(c))
				replies := c.SendTogether(slices.Repeat([]check.Request{loginRequest(f, accountLogin(c))}, 20)...)
				winner := v2.ExpectIssued(replies[0], http.StatusOK).ID
				for _, reply := range replies[1:] {
					v2.ExpectIssued(reply, http.StatusOK).ExpectID().To(Equal(winner))
				}
				validate.expectValid(c, winner)
			})
		}
	})
}

func expectLeaseRenewed(c *check.C, login leasedLogin) {
	first, second := inOneLease(func() (v2.Access, v2.Access) {
		first := login.logIn(c)
		pause(c)
		return first, login.logIn(c)
	})
	second.ExpectID().To(Equal(first.ID))
	expectRenewed(c, second, first)
	expectValidAsIssued(c, second)
}

// inOneLease tries again if two logins got two tokens, since a lease from before the spec may have ended between them.
func inOneLease(logInTwice func() (first, second v2.Access)) (first, second v2.Access) {
	if first, second = logInTwice(); first.ID == second.ID {
		return first, second
	}
	return logInTwice()
}

// outliveLease has a new token renewed late in its first lifetime, and waits until that lifetime is just over.
// It reckons in durations, since the whole seconds of a Date header are too coarse for a short lifetime.
func outliveLease(c *check.C, login leasedLogin) (renewed v2.Access) {
	waitForExpiry(c, login.logIn(c))
	created := login.logIn(c)
	c.Wait(hp.Lifetime(c) - margin(c))
	renewed = login.logIn(c)
	skipIfLate(c, renewed.Reply, created.Expires())
	renewed.ExpectID().To(Equal(created.ID))
	c.Wait(margin(c) + max(time.Second, hp.Lifetime(c)/100))
	return renewed
}
