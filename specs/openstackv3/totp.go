package openstackv3

import (
	"net/http"
	"slices"
	"time"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

var totp = &check.Feature{Name: "totp", TriedThrough: admin.Feature, Absent: func(c *check.C) string {
	if methods := texts(unknownMethodReply(c).Node.All(methodHintsPath)); len(methods) > 0 {
		if slices.Contains(methods, "totp") {
			return ""
		}
		return "the server does not list the method among those that it supports"
	}
	// Any server stores a credential of this type, so that set-up says nothing about the method.
	return check.Once(c, "TOTP login", func() string {
		user := newTOTPUser(c)
		return check.AbsentIf(user.send(user.withPasscode), http.StatusBadRequest, http.StatusUnauthorized, http.StatusNotImplemented)
	})
}}

var bothFactors = []string{"password", "totp"}

func describeTOTP(s *check.Suite) {
	s.Describe("a login with a passcode", func() {
		rule := s.May(totp, "openstack-v3.totp.login",
			"A current passcode logs in, alone or with the password, and the token lists each method.", keystone22And27, check.World)
		rule.It("alone", func(c *check.C) {
			user := newTOTPUser(c)
			expectIssued(user.send(user.withPasscode)).expectUser(user.User).expectMethods("totp")
		})
		rule.It("with the password", func(c *check.C) {
			user := newTOTPUser(c)
			expectIssued(user.send(user.withBoth)).expectUser(user.User).expectMethods("password", "totp")
		})
		rule.It("the user by name", func(c *check.C) {
			user := newTOTPUser(c)
			named := qualifiedNaming(c).Ref(user.ID, user.Name, user.Domain)
			expectIssued(user.send(func(now time.Time) v3.Login { return v3.WithPasscode(named, user.secret, now) })).expectUser(user.User)
		})
		rule.It("each of two secrets", func(c *check.C) {
			first := newTOTPUser(c)
			second := first
			second.secret, _ = admin.Use(c).NewTOTPSecret(first.User)
			for _, user := range []totpUser{first, second} {
				expectIssued(user.send(user.withPasscode)).expectOwner(user.User)
			}
		})

		s.Should("openstack-v3.totp.previous", "The passcode before the current one still logs in, since a person takes time to type it.",
			keystone22And27, check.World).OfFeature(totp).
			Specify(func(c *check.C) {
				c.Assuming(expectPasscodesWork)
				user := newTOTPUser(c)
				expectIssued(user.send(func(now time.Time) v3.Login { return user.withPasscode(now.Add(-v3.PasscodeStep)) }))
			})

		rule = s.May(totp, "openstack-v3.totp.refused",
			"A passcode that is wrong, old or another user's is refused with 401, and so is any once the secret is deleted.", keystone22And27, check.World)
		rule.It("wrong", func(c *check.C) {
			user := sharedTOTPUser(c)
			user.secret = admin.NewBase32Secret()
			expectPasscodeRefused(c, user.withPasscode(c.Now()))
			expectPasscodeRefused(c, user.withBoth(c.Now()))
		})
		rule.It("an hour old", func(c *check.C) {
			expectPasscodeRefused(c, sharedTOTPUser(c).withPasscode(c.Now().Add(-time.Hour)))
		})
		rule.It("another user's", func(c *check.C) {
			owner, other := sharedTOTPUser(c), newTOTPUser(c)
			other.secret = owner.secret
			expectPasscodeRefused(c, other.withPasscode(c.Now()))
			// Each factor is good, but they are not those of one user.
			expectPasscodeRefused(c, passwordLogin(c, other.User).AndPasscode(owner.withPasscode(c.Now())))
		})
		rule.It("secret deleted", func(c *check.C) {
			c.Alone()
			user := newTOTPUser(c)
			c.Given(totpRule, func() { expectIssued(user.send(user.withPasscode)) })
			admin.Use(c).Delete(user.credentialPath)
			expectPasscodeRefused(c, user.withPasscode(c.Now()))
		})
	})

	s.Describe("a user who must give two factors", func() {
		rule := s.May(totp, "openstack-v3.multi-factor.enforced",
			"A login that meets none of a user's multi-factor rules is refused with 401.", keystone22And27, check.World)
		rule.It("password alone", func(c *check.C) {
			user := twoFactorUser(c)
			expectRefused(user.passwordAlone(), http.StatusUnauthorized)
			expectRefused(sendFactors(c, projectLogin(c, user.User, user.project), ""), http.StatusUnauthorized)
		})
		rule.It("password listed twice", func(c *check.C) {
			login := passwordLogin(c, twoFactorUser(c).User)
			login.Identity.Methods = []string{"password", "password"}
			expectRefused(sendFactors(c, login, ""), http.StatusBadRequest, http.StatusUnauthorized)
		})
		rule.It("passcode alone", func(c *check.C) {
			user := twoFactorUser(c)
			expectRefused(user.send(user.withPasscode), http.StatusUnauthorized)
		})
		rule.It("v2.0", func(c *check.C) {
			user := twoFactorUser(c)
			if reply := c.Send(v2LoginRequest(v2.AsUser(user.User))); issuedToken(reply) != "" {
				reply.ExpectStatus(http.StatusUnauthorized)
			}
		})

		rule = s.May(totp, "openstack-v3.multi-factor.met",
			"Any one of a user's rules is enough, a token from both factors can be re-scoped, and rules that are switched off ask for nothing.", keystone22And27, check.World)
		rule.It("re-scoped", func(c *check.C) {
			user := newTOTPUser(c).requiringBoth()
			both := check.Given(c, totpRule, func() token { return expectIssued(user.send(user.withBoth)) })
			logIn(c, toProject(c, v3.WithToken(both.id), user.project)).expectProject(user.project)
		})
		rule.It("the second of two rules", func(c *check.C) {
			user := newTOTPUser(c)
			admin.Use(c).SetMultiFactorRules(user.User, true, bothFactors, []string{"password"})
			logIn(c, passwordLogin(c, user.User)).expectOwner(user.User)
		})
		rule.It("switched off", func(c *check.C) {
			user := newTOTPUser(c)
			admin.Use(c).SetMultiFactorRules(user.User, false, bothFactors)
			logIn(c, passwordLogin(c, user.User)).expectOwner(user.User)
		})
	})
}

// totpUser is a throwaway user with a password and a TOTP secret. A server may take each passcode only once, so every
// login that has to succeed gets a user of its own.
type totpUser struct {
	check.User
	c                      *check.C
	secret, credentialPath string
	// project is set once the user must give both factors.
	project check.Project
}

func newTOTPUser(c *check.C) totpUser {
	api := admin.Use(c)
	user := totpUser{User: api.NewUser(c.Domain(check.DefaultDomain)), c: c}
	user.secret, user.credentialPath = api.NewTOTPSecret(user.User)
	return user
}

func (u totpUser) requiringBoth() totpUser {
	api := admin.Use(u.c)
	u.project = api.NewProject(u.Domain)
	api.Grant(admin.Grant{Role: u.c.Role(check.StorageRole), To: admin.User(u.User), On: admin.Project(u.project)})
	api.SetMultiFactorRules(u.User, true, bothFactors)
	return u
}

// sharedTOTPUser is for logins that are refused.
func sharedTOTPUser(c *check.C) totpUser {
	return sharedUser(c, "TOTP user", func() totpUser { return newTOTPUser(c) })
}

// twoFactorUser is for logins that are refused. Keystone ignores a rule whose method is switched off, so the rule
// counts only once both factors have logged in.
func twoFactorUser(c *check.C) totpUser {
	return sharedUser(c, "two-factor user", func() totpUser {
		user := newTOTPUser(c).requiringBoth()
		c.Given(totpRule, func() { expectIssued(user.send(user.withBoth)) })
		return user
	})
}

func sharedUser(c *check.C, key string, create func() totpUser) totpUser {
	admin.Use(c).Token() // whose reply tells the server's time
	user := check.Once(c, key, create)
	user.c = c
	return user
}

func (u totpUser) withPasscode(now time.Time) v3.Login {
	return v3.WithPasscode(userNaming(u.c).Ref(u.ID, u.Name, u.Domain), u.secret, now)
}

func (u totpUser) withBoth(now time.Time) v3.Login {
	return passwordLogin(u.c, u.User).AndPasscode(u.withPasscode(now))
}

// send logs in with a current passcode.
func (u totpUser) send(login func(now time.Time) v3.Login) *check.Reply {
	return u.sendWithReceipt(login, "")
}

func (u totpUser) sendWithReceipt(login func(now time.Time) v3.Login, receipt string) *check.Reply {
	attempt := func(now time.Time) *check.Reply { return sendFactors(u.c, login(now), receipt) }
	now := u.c.Now()
	reply := attempt(now)
	if reply.IsFault() && !reply.Date.Truncate(v3.PasscodeStep).Equal(now.Truncate(v3.PasscodeStep)) {
		return attempt(reply.Date) // the passcode changed on the way
	}
	return reply
}

func expectPasscodeRefused(c *check.C, login v3.Login) {
	c.Assuming(expectPasscodesWork)
	expectRefused(sendLogin(c, login), http.StatusUnauthorized)
}

func expectPasscodesWork(c *check.C) {
	user := newTOTPUser(c)
	c.Given(totpRule, func() { expectIssued(user.send(user.withPasscode)) })
}
