package hpv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/ec2"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/specs/redact"
)

// withSecret changes the password or the secret key of the account's login.
func withSecret(c *check.C, way credential, change func(string) string) v2.Login {
	if way.Name == byPassword.Name {
		return v2.AsUser(c.WithWrongPassword(c.Account(), change(c.Account().Password)))
	}
	key := hp.KeyOf(c, c.Account(), hp.LiveKey)
	key.Secret = change(key.Secret)
	c.Hide(redact.Secret, key.Secret)
	return withKey(key)
}

// withOtherSecret is the account's live key with the secret of another of its keys.
func withOtherSecret(c *check.C) hp.Key {
	return hp.Key{Access: hp.KeyOf(c, c.Account(), hp.LiveKey).Access, Secret: hp.KeyOf(c, c.Account(), hp.MigratedKey).Secret}
}

// badKey is a key pair that must not work.
type badKey = check.Row[func(*check.C) hp.Key]

func deadKey(kind hp.KeyKind) badKey {
	return check.Named(kind.Name, func(c *check.C) hp.Key { return hp.KeyOf(c, c.Account(), kind) })
}

var (
	unknownKey  = check.Named("unknown key", func(*check.C) hp.Key { return hp.UnknownKey() })
	wrongSecret = check.Named("another key's secret", withOtherSecret)

	invalidKeys = check.Table(unknownKey, wrongSecret)
	deadKeys    = check.Table(deadKey(hp.InactiveKey), deadKey(hp.ExpiredKey))
)

func loginRefusalRules(s *check.Suite) {
	check.Each(s.Must("hp-v2.login.unknown-user",
		"An unknown username is refused with 401.", authenticateErrors, check.Password),
		v2.AllFormats, func(c *check.C, f v2.Formats) {
			refuseLogin(c, f, v2.AsUser(c.UnknownUser()), asAccount(c), http.StatusUnauthorized)
		})

	check.Each(s.Must("hp-v2.login.wrong-password",
		"A wrong password is refused with 401, although the user holds a live token.", authenticateErrors, check.Password, check.WrongPassword),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			logIn(c, asAccount(c))
			refuseLogin(c, f, v2.AsUser(c.WithWrongPassword(c.Account(), check.UnknownID())), asAccount(c), http.StatusUnauthorized)
		})

	check.Cross3(s.Must("hp-v2.login.exact-secret",
		"Only the whole password or secret key, in its own case, is accepted.", authenticateErrors, check.World),
		credentials, check.NearMisses, v2.BothFormats, func(c *check.C, way credential, miss check.NearMiss, f v2.Formats) {
			refuseLogin(c, f, withSecret(c, way, miss.Apply), way.Value(c, c.Account()), http.StatusUnauthorized)
		})

	check.Cross(s.Must("hp-v2.login.empty-secret",
		"An empty password or secret key is refused, with 400 or 401.", authenticateErrors, check.World),
		credentials, v2.BothFormats, func(c *check.C, way credential, f v2.Formats) {
			empty := withSecret(c, way, func(string) string { return "" })
			refuseLogin(c, f, empty, way.Value(c, c.Account()), http.StatusBadRequest, http.StatusUnauthorized)
		})

	check.Cross(s.Must("hp-v2.login.invalid-key",
		"An unknown access key or a wrong secret key is refused with 401.", authenticateErrors, check.World),
		invalidKeys, v2.BothFormats, refuseKeyLogin)

	check.Cross(s.Must("hp-v2.login.dead-key",
		"An inactive or expired access key is refused with 401.", authenticateErrors, check.World),
		deadKeys, v2.BothFormats, refuseKeyLogin)

	check.Cross(s.Must("hp-v2.login.unknown-tenant",
		"A login to an unknown tenant is refused with 401.", authenticateErrors, check.Password),
		v2.Namings, v2.BothFormats, func(c *check.C, naming v2.Naming, f v2.Formats) {
			refuseLogin(c, f, asAccount(c).ToNamed(v2.UnknownTenant(), naming), asAccount(c), http.StatusUnauthorized)
		})

	check.Cross3(s.Must("hp-v2.login.no-role",
		"A login to a tenant on which the user has no role is refused with 401, whatever its global roles.", authenticateErrors, check.World),
		credentials, v2.Namings, v2.BothFormats, func(c *check.C, way credential, naming v2.Naming, f v2.Formats) {
			login := way.Value(c, c.Account())
			refuseLogin(c, f, login.ToNamed(c.Project(check.ForeignProject), naming), login.ToNamed(c.AccountProject(), naming), http.StatusUnauthorized)
		})

	closed := s.Must("hp-v2.login.disabled-tenant",
		"A login to a disabled tenant is refused, with 401 or 403, whether by password, access key, token or EC2 signature.",
		authenticateErrors, check.World)
	check.Cross3(closed, issuers, v2.Namings, v2.BothFormats, func(c *check.C, issue issuer, naming v2.Naming, f v2.Formats) {
		control := issue.Value(c, c.AccountProject())
		refuseLogin(c, f, control.ToNamed(c.Project(check.DisabledProject), naming), control, http.StatusUnauthorized, http.StatusForbidden)
	})
	closed.It("EC2", func(c *check.C) {
		login := ec2Request(signed(liveKey(c), c.Project(check.DisabledProject), ec2.V2SHA256))
		refuseEC2(c, ec2.V2SHA256, login, http.StatusUnauthorized, http.StatusForbidden)
	})

	withScope := s.Must("hp-v2.login.refused-with-scope",
		"A wrong secret or a dead key is refused with 401 when a tenant is asked for too, although the user holds a live token for it.",
		authenticateErrors, check.World)
	check.Cross3(withScope, credentials, v2.Namings, v2.BothFormats, func(c *check.C, way credential, naming v2.Naming, f v2.Formats) {
		refuseAtHome(c, f, withSecret(c, way, func(string) string { return check.UnknownID() }), way, naming)
	})
	check.Cross3(withScope, deadKeys, v2.Namings, v2.BothFormats, func(c *check.C, key badKey, naming v2.Naming, f v2.Formats) {
		refuseAtHome(c, f, withKey(key.Value(c)), byAccessKey, naming)
	})

	check.Cross3(s.Must("hp-v2.login.disabled",
		"A disabled user, or a user of a disabled domain, is refused with 403.", authenticateErrors, check.World),
		barredUsers, credentials, v2.BothFormats, func(c *check.C, barred barredUser, way credential, f v2.Formats) {
			for _, project := range []check.Project{v2.NoTenant, c.AccountProject()} {
				refuseLogin(c, f, way.Value(c, c.User(barred.Value)).To(project), way.Value(c, c.Account()).To(project), http.StatusForbidden)
			}
		})

	check.Cross(s.Must("hp-v2.login.disabled-with-lease",
		"A user who is shut out after a login does not get its live token back: the login, Swift's too, is refused with 403.",
		authenticateErrors, check.World, check.Disabling),
		outages, v2.BothFormats, func(c *check.C, o outage, f v2.Formats) {
			user, _ := o.Value(c)
			login, bySwift := post(f, v2.AsUser(user).To(c.AccountProject())), swiftPaths[0].asUser(f, user, c.AccountProject())
			swiftAccepted(c, bySwift)
			_, enable := duringOutage(c, o)
			v2.ExpectRefused(c.Send(login), http.StatusForbidden)
			refuseSwift(c, swiftPaths[0], f, bySwift, http.StatusForbidden)
			enable()
			obtain(c, login)
			swiftAccepted(c, bySwift)
		})
}

func refuseAtHome(c *check.C, f v2.Formats, login v2.Login, way credential, naming v2.Naming) {
	control := way.Value(c, c.Account()).ToNamed(c.AccountProject(), naming)
	logIn(c, control)
	refuseLogin(c, f, login.ToNamed(c.AccountProject(), naming), control, http.StatusUnauthorized)
}

func refuseKeyLogin(c *check.C, key badKey, f v2.Formats) {
	refuseLogin(c, f, withKey(key.Value(c)), byAccessKey.Value(c, c.Account()), http.StatusUnauthorized)
}
