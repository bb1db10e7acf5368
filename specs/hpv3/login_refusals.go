package hpv3

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
	"github.com/keystone-conformance/keystone-conformance/specs/redact"
)

func loginRefusalRules(s *check.Suite) {
	wrongPassword := s.Must("hp-v3.login.wrong-password",
		"A wrong password is refused with 401, however the user is named.", authenticateSection, check.Password, check.WrongPassword)
	check.Each(wrongPassword, v2.AllFormats, func(c *check.C, f v2.Formats) { refuseWrongPassword(c, v3.ByID, f) })
	check.Cross(wrongPassword, v3.QualifiedNames, v2.BothFormats, refuseWrongPassword)
	check.Cross(wrongPassword, check.Table(v3.ByNameAlone), v2.BothFormats, func(c *check.C, naming v3.Naming, f v2.Formats) {
		c.Need(check.World) // where the name is known to be unique
		refuseWrongPassword(c, naming, f)
	})

	check.Cross3(s.Must("hp-v3.login.exact-secret",
		"Only the whole password or secret key, in its own case, is accepted.", authenticateSection, check.World),
		secrets, check.NearMisses, v2.BothFormats, func(c *check.C, as credential, miss check.NearMiss, f v2.Formats) {
			refuse(c, f, as.Value(c), spoiled(c, as.Value(c), miss.Apply), http.StatusUnauthorized)
		})

	check.Cross(s.Must("hp-v3.login.empty-secret",
		"An empty password or secret key is refused, with 400 or 401.", authenticateSection, check.World),
		secrets, v2.BothFormats, func(c *check.C, as credential, f v2.Formats) {
			empty := spoiled(c, as.Value(c), func(string) string { return "" })
			refuse(c, f, as.Value(c), empty, http.StatusBadRequest, http.StatusUnauthorized)
		})

	check.Cross(s.Must("hp-v3.login.unknown-user",
		"An unknown user is refused with 401.", authenticateSection, check.Password),
		v3.Namings, v2.BothFormats, func(c *check.C, naming v3.Naming, f v2.Formats) {
			refuse(c, f, v3.AsUserNamed(c.Account(), naming), v3.AsUserNamed(c.UnknownUser(), naming), http.StatusUnauthorized)
		})

	check.Cross(s.Must("hp-v3.login.wrong-domain",
		"A user's name and password do not work in another domain.", authenticateSection, check.World),
		v3.QualifiedNames, v2.BothFormats, func(c *check.C, naming v3.Naming, f v2.Formats) {
			misplaced := c.Account()
			misplaced.Domain = c.Domain(check.OtherDomain)
			refuse(c, f, v3.AsUserNamed(c.Account(), naming), v3.AsUserNamed(misplaced, naming), http.StatusUnauthorized)
		})

	check.Cross(s.Must("hp-v3.login.bad-key",
		"An unknown, inactive or expired access key, or a wrong secret key, is refused with 401.", authenticateSection, check.World),
		badKeys, v2.BothFormats, func(c *check.C, key badKey, f v2.Formats) {
			refuse(c, f, byAccessKey.Value(c), withKey(key.Value(c)), http.StatusUnauthorized)
		})

	disabled := s.Must("hp-v3.login.disabled-user",
		"A disabled user is refused with 403, even one who holds a live token.", authenticateSection, check.World)
	check.Cross(disabled, personaLogins, v2.BothFormats, func(c *check.C, as personaLogin, f v2.Formats) {
		refuse(c, f, as.Value(c, c.Account()), as.Value(c, c.User(check.DisabledUser)), http.StatusForbidden)
	})
	check.Cross(disabled, check.Table(noScope, projectScope), v2.BothFormats, func(c *check.C, s scope, f v2.Formats) {
		c.Need(check.Disabling)
		user := c.User(check.SwitchedUser)
		login := s.Value(c).ask(v3.AsUser(user))
		logInBy(c, f, login)
		enable := c.Disable(user)
		expectRefused(c.Send(post(f, login)), http.StatusForbidden)
		enable()
		logInBy(c, f, login)
	})

	withScope := s.Must("hp-v3.login.refused-with-scope",
		"A wrong secret, a dead key or a disabled user is refused when a scope is asked for too, although a live token has that scope.",
		authenticateSection, check.World)
	check.Cross3(withScope, secrets, check.Table(projectScope, domainScope), v2.BothFormats, func(c *check.C, as credential, s scope, f v2.Formats) {
		refuseWithScope(c, f, s, as.Value(c), spoiled(c, as.Value(c), func(secret string) string { return "x" + secret }))
	})
	check.Cross3(withScope, deadKeys, check.Table(projectScope, domainScope), v2.BothFormats, func(c *check.C, key badKey, s scope, f v2.Formats) {
		refuseWithScope(c, f, s, byAccessKey.Value(c), withKey(key.Value(c)))
	})
	for _, as := range personaLogins {
		for _, f := range v2.BothFormats {
			withScope.It("disabled user, "+as.Name+", "+f.String(), func(c *check.C) {
				control, barred := as.Value(c, c.Account()), as.Value(c, c.User(check.DisabledUser))
				refuse(c, f, control.ToProject(c.AccountProject()), barred.ToProject(c.AccountProject()), http.StatusForbidden)
			})
		}
	}

	check.Cross3(s.Must("hp-v3.login.disabled-domain",
		"A user of a disabled domain is refused, with 401 or 403.", authenticateSection, check.World),
		personaLogins, check.Table(noScope, projectScope), v2.BothFormats, func(c *check.C, as personaLogin, s scope, f v2.Formats) {
			g := s.Value(c)
			refuse(c, f, g.ask(as.Value(c, c.Account())), g.ask(as.Value(c, c.User(check.ClosedUser))), http.StatusUnauthorized, http.StatusForbidden)
		})
}

func refuseWrongPassword(c *check.C, naming v3.Naming, f v2.Formats) {
	intruder := c.WithWrongPassword(c.Account(), check.UnknownID())
	refuse(c, f, v3.AsUserNamed(c.Account(), naming), v3.AsUserNamed(intruder, naming), http.StatusUnauthorized)
}

func refuseWithScope(c *check.C, f v2.Formats, s scope, control, login v3.Login) {
	g := s.Value(c)
	logIn(c, g.ask(control))
	refuse(c, f, g.ask(control), g.ask(login), http.StatusUnauthorized)
}

// spoiled changes the password or secret key of a login.
func spoiled(c *check.C, login v3.Login, change func(string) string) v3.Login {
	key := login.Identity.AccessKey
	if key == nil {
		return v3.AsUser(c.WithWrongPassword(c.Account(), change(c.Account().Password)))
	}
	c.Hide(redact.Secret, change(key.Secret))
	return withKey(hp.Key{Access: key.Access, Secret: change(key.Secret)})
}

type badKey = check.Row[func(*check.C) hp.Key]

var badKeys = append(check.Table(
	check.Named("unknown key", func(*check.C) hp.Key { return hp.UnknownKey() }),
	check.Named("wrong secret", func(c *check.C) hp.Key {
		return hp.Key{Access: hp.KeyOf(c, c.Account(), hp.LiveKey).Access, Secret: check.UnknownID()}
	}),
), deadKeys...)

var deadKeys = check.Table(
	check.Named("inactive key", func(c *check.C) hp.Key { return hp.KeyOf(c, c.Account(), hp.InactiveKey) }),
	check.Named("expired key", func(c *check.C) hp.Key { return hp.KeyOf(c, c.Account(), hp.ExpiredKey) }),
)

// personaLogin is a way for any user of the world to log in.
type personaLogin = check.Row[func(*check.C, check.User) v3.Login]

var personaLogins = check.Table(
	check.Named("password", func(_ *check.C, user check.User) v3.Login { return v3.AsUser(user) }),
	check.Named("name and password", func(_ *check.C, user check.User) v3.Login { return v3.AsUserNamed(user, v3.ByNameAndDomainName) }),
	check.Named("access key", func(c *check.C, user check.User) v3.Login { return withKey(hp.KeyOf(c, user, hp.LiveKey)) }),
)
