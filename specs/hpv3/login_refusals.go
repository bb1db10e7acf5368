package hpv3

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
	"github.com/keystone-conformance/keystone-conformance/specs/redact"
)

func describeLoginRefusals(s *check.Suite) {
	s.Describe("a login with bad credentials", func() {
		wrongPassword := s.Must("hp-v3.login.wrong-password",
			"A wrong password is refused with 401, however the user is named.", authenticateSection, check.Password, check.WrongPassword)
		for _, f := range v2.AllFormats {
			wrongPassword.It(f.String(), func(c *check.C) { expectWrongPasswordRefused(c, v3.ByID, f) })
		}
		for _, naming := range v3.QualifiedNames {
			for _, f := range v2.BothFormats {
				wrongPassword.It(naming.Name+", "+f.String(), func(c *check.C) { expectWrongPasswordRefused(c, naming, f) })
			}
		}
		for _, naming := range []v3.Naming{v3.ByNameAlone} {
			for _, f := range v2.BothFormats {
				wrongPassword.It(naming.Name+", "+f.String(), func(c *check.C) {
					c.Need(check.World) // where the name is known to be unique
					expectWrongPasswordRefused(c, naming, f)
				})
			}
		}

		rule := s.Must("hp-v3.login.exact-secret",
			"Only the whole password or secret key, in its own case, is accepted.", authenticateSection, check.World)
		for _, as := range secretCredentials {
			for _, miss := range check.NearMisses {
				for _, f := range v2.BothFormats {
					rule.It(as.name+", "+miss.Name+", "+f.String(), func(c *check.C) {
						expectLoginRefused(c, f, as.login(c), withChangedSecret(c, as.login(c), miss.Apply), http.StatusUnauthorized)
					})
				}
			}
		}

		rule = s.Must("hp-v3.login.empty-secret",
			"An empty password or secret key is refused, with 400 or 401.", authenticateSection, check.World)
		for _, as := range secretCredentials {
			for _, f := range v2.BothFormats {
				rule.It(as.name+", "+f.String(), func(c *check.C) {
					empty := withChangedSecret(c, as.login(c), func(string) string { return "" })
					expectLoginRefused(c, f, as.login(c), empty, http.StatusBadRequest, http.StatusUnauthorized)
				})
			}
		}

		rule = s.Must("hp-v3.login.unknown-user",
			"An unknown user is refused with 401.", authenticateSection, check.Password)
		for _, naming := range v3.Namings {
			for _, f := range v2.BothFormats {
				rule.It(naming.Name+", "+f.String(), func(c *check.C) {
					expectLoginRefused(c, f, v3.AsUserNamed(c.Account(), naming), v3.AsUserNamed(c.UnknownUser(), naming), http.StatusUnauthorized)
				})
			}
		}

		rule = s.Must("hp-v3.login.wrong-domain",
			"A user's name and password do not work in another domain.", authenticateSection, check.World)
		for _, naming := range v3.QualifiedNames {
			for _, f := range v2.BothFormats {
				rule.It(naming.Name+", "+f.String(), func(c *check.C) {
					misplaced := c.Account()
					misplaced.Domain = c.Domain(check.OtherDomain)
					expectLoginRefused(c, f, v3.AsUserNamed(c.Account(), naming), v3.AsUserNamed(misplaced, naming), http.StatusUnauthorized)
				})
			}
		}

		rule = s.Must("hp-v3.login.bad-key",
			"An unknown, inactive or expired access key, or a wrong secret key, is refused with 401.", authenticateSection, check.World)
		for _, key := range badKeys {
			for _, f := range v2.BothFormats {
				rule.It(key.name+", "+f.String(), func(c *check.C) {
					expectLoginRefused(c, f, byAccessKey.login(c), keyLogin(key.key(c)), http.StatusUnauthorized)
				})
			}
		}

		rule = s.Must("hp-v3.login.disabled-user",
			"A disabled user is refused with 403, even one who holds a live token.", authenticateSection, check.World)
		for _, as := range userLogins {
			for _, f := range v2.BothFormats {
				rule.It(as.name+", "+f.String(), func(c *check.C) {
					expectLoginRefused(c, f, as.login(c, c.Account()), as.login(c, c.User(check.DisabledUser)), http.StatusForbidden)
				})
			}
		}
		for _, scope := range []scopeChoice{noScope, projectScope} {
			for _, f := range v2.BothFormats {
				rule.It(scope.name+", "+f.String(), func(c *check.C) {
					c.Need(check.Disabling)
					user := c.User(check.SwitchedUser)
					login := scope.resolve(c).on(c, asUser(c, user))
					logInWith(c, f, login)
					enable := c.Disable(user)
					send(c, loginRequest(f, login)).expectRefused(http.StatusForbidden)
					enable()
					logInWith(c, f, login)
				})
			}
		}

		rule = s.Must("hp-v3.login.disabled-with-key",
			"A user who is disabled after a login by access key is refused the next one with 403.", authenticateSection, check.World, check.Disabling)
		for _, scope := range []scopeChoice{noScope, projectScope} {
			rule.It(scope.name, func(c *check.C) {
				user := c.User(check.SwitchedUser)
				login := scope.resolve(c).on(c, keyLogin(hp.KeyOf(c, user, hp.LiveKey)))
				logIn(c, login)
				enable := c.Disable(user)
				send(c, loginRequest(v2.JSON, login)).expectRefused(http.StatusForbidden)
				enable()
				logIn(c, login)
			})
		}

		withScope := s.Must("hp-v3.login.refused-with-scope",
			"A wrong secret, a dead key or a disabled user is refused when a scope is asked for too, although a live token has that scope.",
			authenticateSection, check.World)
		for _, as := range secretCredentials {
			for _, scope := range []scopeChoice{projectScope, domainScope} {
				for _, f := range v2.BothFormats {
					withScope.It(as.name+", "+scope.name+", "+f.String(), func(c *check.C) {
						expectRefusedWithScope(c, f, scope, as.login(c), withChangedSecret(c, as.login(c), func(secret string) string { return "x" + secret }))
					})
				}
			}
		}
		for _, key := range deadKeys {
			for _, scope := range []scopeChoice{projectScope, domainScope} {
				for _, f := range v2.BothFormats {
					withScope.It(key.name+", "+scope.name+", "+f.String(), func(c *check.C) {
						expectRefusedWithScope(c, f, scope, byAccessKey.login(c), keyLogin(key.key(c)))
					})
				}
			}
		}
		for _, as := range userLogins {
			for _, f := range v2.BothFormats {
				withScope.It("disabled user, "+as.name+", "+f.String(), func(c *check.C) {
					working, disabled := as.login(c, c.Account()), as.login(c, c.User(check.DisabledUser))
					expectLoginRefused(c, f, toProject(c, working, c.AccountProject()), toProject(c, disabled, c.AccountProject()), http.StatusForbidden)
				})
			}
		}

		rule = s.Must("hp-v3.login.disabled-domain",
			"A user of a disabled domain is refused, with 401 or 403.", authenticateSection, check.World)
		for _, as := range userLogins {
			for _, scope := range []scopeChoice{noScope, projectScope} {
				for _, f := range v2.BothFormats {
					rule.It(as.name+", "+scope.name+", "+f.String(), func(c *check.C) {
						want := scope.resolve(c)
						expectLoginRefused(c, f, want.on(c, as.login(c, c.Account())), want.on(c, as.login(c, c.User(check.ClosedUser))), http.StatusUnauthorized, http.StatusForbidden)
					})
				}
			}
		}
	})
}

func expectWrongPasswordRefused(c *check.C, naming v3.Naming, f v2.Formats) {
	wrong := c.WithWrongPassword(c.Account(), check.UnknownID())
	expectLoginRefused(c, f, v3.AsUserNamed(c.Account(), naming), v3.AsUserNamed(wrong, naming), http.StatusUnauthorized)
}

func expectRefusedWithScope(c *check.C, f v2.Formats, scope scopeChoice, working, login v3.Login) {
	want := scope.resolve(c)
	logIn(c, want.on(c, working))
	expectLoginRefused(c, f, want.on(c, working), want.on(c, login), http.StatusUnauthorized)
}

// withChangedSecret changes the password or secret key of a login.
func withChangedSecret(c *check.C, login v3.Login, change func(string) string) v3.Login {
	key := login.Identity.AccessKey
	if key == nil {
		return asUser(c, c.WithWrongPassword(c.Account(), change(c.Account().Password)))
	}
	c.Hide(redact.Secret, change(key.Secret))
	return keyLogin(hp.Key{Access: key.Access, Secret: change(key.Secret)})
}

type badKey struct {
	name string
	key  func(*check.C) hp.Key
}

var badKeys = append([]badKey{
	{name: "unknown key", key: func(*check.C) hp.Key { return hp.UnknownKey() }},
	{name: "wrong secret", key: func(c *check.C) hp.Key {
		return hp.Key{Access: hp.KeyOf(c, c.Account(), hp.LiveKey).Access, Secret: check.UnknownID()}
	}},
}, deadKeys...)

var deadKeys = []badKey{
	{name: "inactive key", key: func(c *check.C) hp.Key { return hp.KeyOf(c, c.Account(), hp.InactiveKey) }},
	{name: "expired key", key: func(c *check.C) hp.Key { return hp.KeyOf(c, c.Account(), hp.ExpiredKey) }},
}

// userLogin is a way for any user of the world to log in.
type userLogin struct {
	name  string
	login func(*check.C, check.User) v3.Login
}

var userLogins = []userLogin{
	{name: "password", login: asUser},
	{name: "name and password", login: func(_ *check.C, user check.User) v3.Login { return v3.AsUserNamed(user, v3.ByNameAndDomainName) }},
	{name: "access key", login: func(c *check.C, user check.User) v3.Login { return keyLogin(hp.KeyOf(c, user, hp.LiveKey)) }},
}
