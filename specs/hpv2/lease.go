package hpv2

import (
	"slices"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// leasedLogin is a login that the rules of token generation apply to.
type leasedLogin struct {
	name   string
	format v2.Formats
	send   func(*check.C, v2.Formats, check.User) answer
}

func (l leasedLogin) logIn(c *check.C) answer { return l.logInAs(c, c.Account()) }

func (l leasedLogin) logInAs(c *check.C, user check.User) answer { return l.send(c, l.format, user) }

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

func logInUnscoped(c *check.C, f v2.Formats, user check.User) answer {
	return expectIssued(c, loginRequest(f, byPassword.login(c, user)))
}

func logInScoped(c *check.C, f v2.Formats, user check.User) answer {
	return expectIssued(c, loginRequest(f, byPassword.login(c, user).To(scoped.project(c))))
}

func logInBySwift(c *check.C, f v2.Formats, user check.User) answer {
	return expectSwiftIssued(c, usualSwiftPath(c).userRequest(f, user, scoped.project(c)))
}

func logInByKey(c *check.C, f v2.Formats, user check.User) answer {
	return expectIssued(c, loginRequest(f, byAccessKey.login(c, user).To(c.AccountProject())))
}

func logInByEC2(c *check.C, _ v2.Formats, user check.User) answer {
	c.Need(check.World)
	return expectIssued(c, ec2Request(signed(c, hp.KeyOf(c, user, hp.LiveKey), c.AccountProject(), usualScheme(c))))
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
				first, second := inOneLease(func() (answer, answer) {
					return logIn(c, scopedLogin(c)), expectIssued(c, loginRequest(f, accountLogin(c).ToNamed(c.AccountProject(), v2.ByName)))
				})
				second.ExpectID().To(Equal(first.ID))
			})
		}

		rule = s.Must("hp-v2.lease.shared-with-swift",
			"A Swift login returns the token that the v2.0 login with the same password and tenant did.", swiftSection, check.Password, check.AccountProject)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				first, second := inOneLease(func() (answer, answer) {
					return logIn(c, scopedLogin(c)), expectSwiftIssued(c, usualSwiftPath(c).accountRequest(c, f))
				})
				second.ExpectID().To(Equal(first.ID))
			})
		}

		rule = s.Must("hp-v2.lease.per-scope",
			"Each scope has a token of its own, which logins to other scopes leave alone.", generationSection, check.Password, check.AccountProject)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				var tokens []answer
				for _, project := range append(ownTenants(c), v2.NoTenant) {
					t := expectIssued(c, loginRequest(f, accountLogin(c).To(project))).expectTenant(project)
					for _, earlier := range tokens {
						t.ExpectID().NotTo(Equal(earlier.ID))
						expectValidAsIssued(c, earlier)
					}
					tokens = append(tokens, t)
				}
			})
		}

		rule = s.Must("hp-v2.lease.per-user",
			"Two users of one tenant have a token each.", generationSection, check.World).GuardsAccess()
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				first, other := expectIssued(c, loginRequest(f, scopedLogin(c))), c.User(check.SwitchedUser)
				expectIssued(c, loginRequest(f, asUser(c, other).To(c.AccountProject()))).expectUser(other).ExpectID().NotTo(Equal(first.ID))
				expectValidAsIssued(c, first)
			})
		}

		rule = s.Must("hp-v2.lease.race",
			"Twenty logins at once, by a user who holds no token, all get the same one.", generationSection, check.Password, check.SharedRevoke)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				revokedToken(c, accountLogin(c))
				login := loginRequest(f, accountLogin(c))
				replies := c.SendTogether(slices.Repeat([]check.Request{login}, 20)...)
				winner := answerTo(c, login, replies[0]).expectIssued().ID
				for _, reply := range replies[1:] {
					answerTo(c, login, reply).expectIssued().ExpectID().To(Equal(winner))
				}
				validate.expectValid(c, winner)
			})
		}
	})
}

func expectLeaseRenewed(c *check.C, login leasedLogin) {
	var stored answer
	first, second := inOneLease(func() (answer, answer) {
		first := login.logIn(c)
		stored = describedToken(c, first.ID)
		hp.Pause(c)
		return first, login.logIn(c)
	})
	second.ExpectID().To(Equal(first.ID))
	expectRenewed(c, second, first)
	expectLaterExpiry(describedToken(c, second.ID).expectSameToken(second), stored)
}

// inOneLease tries again if two logins got two tokens, since a lease from before the spec may have ended between them.
func inOneLease(logInTwice func() (first, second answer)) (first, second answer) {
	if first, second = logInTwice(); first.ID == second.ID {
		return first, second
	}
	return logInTwice()
}
