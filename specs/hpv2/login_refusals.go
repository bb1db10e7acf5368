package hpv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/specs/redact"
)

// withChangedSecret changes the password or the secret key of the account's login.
func withChangedSecret(c *check.C, way credential, change func(string) string) loginBody {
	if way.name == byPassword.name {
		return asUser(c, c.WithWrongPassword(c.Account(), change(c.Account().Password)))
	}
	key := hp.KeyOf(c, c.Account(), hp.LiveKey)
	key.Secret = change(key.Secret)
	c.Hide(redact.Secret, key.Secret)
	return keyLogin(c, key)
}

// withOtherSecret is the account's live key with the secret of another of its keys.
func withOtherSecret(c *check.C) hp.Key {
	return hp.Key{Access: hp.KeyOf(c, c.Account(), hp.LiveKey).Access, Secret: hp.KeyOf(c, c.Account(), hp.MigratedKey).Secret}
}

// badKey is a key pair that must not work.
type badKey struct {
	name string
	key  func(*check.C) hp.Key
}

func deadKey(kind hp.KeyKind) badKey {
	return badKey{name: kind.Name, key: func(c *check.C) hp.Key { return hp.KeyOf(c, c.Account(), kind) }}
}

var (
	unknownKey  = badKey{name: "unknown key", key: func(*check.C) hp.Key { return hp.UnknownKey() }}
	wrongSecret = badKey{name: "another key's secret", key: withOtherSecret}

	invalidKeys = []badKey{unknownKey, wrongSecret}
	deadKeys    = []badKey{deadKey(hp.InactiveKey), deadKey(hp.ExpiredKey)}
)

// keyRequests are the ways to log in to the account's tenant with a key.
var keyRequests = []struct {
	name    string
	request func(*check.C, hp.Key) check.Request
}{
	{name: "access key", request: func(c *check.C, key hp.Key) check.Request {
		return loginRequest(v2.JSON, keyLogin(c, key).To(c.AccountProject()))
	}},
	{name: "EC2", request: func(c *check.C, key hp.Key) check.Request {
		return ec2Request(signed(c, key, c.AccountProject(), usualScheme(c)))
	}},
}

func describeLoginRefusals(s *check.Suite) {
	s.Describe("a login with bad credentials or a bad tenant", func() {
		rule := s.Must("hp-v2.login.unknown-user",
			"An unknown username is refused with 401.", authenticateErrors, check.Password)
		for _, f := range v2.AllFormats {
			rule.It(f.String(), func(c *check.C) {
				expectLoginRefused(c, f, accountLogin(c), asUser(c, c.UnknownUser()), http.StatusUnauthorized)
			})
		}

		rule = s.Must("hp-v2.login.wrong-password",
			"A wrong password is refused with 401, although the user holds a live token.", authenticateErrors, check.Password, check.WrongPassword)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				logIn(c, accountLogin(c))
				expectLoginRefused(c, f, accountLogin(c), asUser(c, c.WithWrongPassword(c.Account(), check.UnknownID())), http.StatusUnauthorized)
			})
		}

		rule = s.Must("hp-v2.login.exact-secret",
			"Only the whole password or secret key, in its own case, is accepted.", authenticateErrors, check.World)
		for _, way := range credentials {
			for _, miss := range check.NearMisses {
				for _, f := range v2.BothFormats {
					rule.It(way.name+", "+miss.Name+", "+f.String(), func(c *check.C) {
						expectLoginRefused(c, f, way.login(c, c.Account()), withChangedSecret(c, way, miss.Apply), http.StatusUnauthorized)
					})
				}
			}
		}

		rule = s.Must("hp-v2.login.empty-secret",
			"An empty password or secret key is refused, with 400 or 401.", authenticateErrors, check.World)
		for _, way := range credentials {
			for _, f := range v2.BothFormats {
				rule.It(way.name+", "+f.String(), func(c *check.C) {
					empty := withChangedSecret(c, way, func(string) string { return "" })
					expectLoginRefused(c, f, way.login(c, c.Account()), empty, http.StatusBadRequest, http.StatusUnauthorized)
				})
			}
		}

		rule = s.Must("hp-v2.login.invalid-key",
			"An unknown access key or a wrong secret key is refused with 401.", authenticateErrors, check.World)
		for _, key := range invalidKeys {
			for _, f := range v2.BothFormats {
				rule.It(key.name+", "+f.String(), func(c *check.C) { expectKeyRefused(c, key, f) })
			}
		}

		rule = s.Must("hp-v2.login.dead-key",
			"An inactive or expired access key is refused with 401.", authenticateErrors, check.World)
		for _, key := range deadKeys {
			for _, f := range v2.BothFormats {
				rule.It(key.name+", "+f.String(), func(c *check.C) { expectKeyRefused(c, key, f) })
			}
		}

		rule = s.Must("hp-v2.login.unknown-tenant",
			"A login to an unknown tenant is refused with 401.", authenticateErrors, check.Password)
		for _, naming := range v2.Namings {
			for _, f := range v2.BothFormats {
				rule.It(naming.Name+", "+f.String(), func(c *check.C) {
					expectLoginRefused(c, f, accountLogin(c), accountLogin(c).ToNamed(v2.UnknownTenant(), naming), http.StatusUnauthorized)
				})
			}
		}

		rule = s.Must("hp-v2.login.access-key-unknown-tenant",
			"A login by access key to an unknown tenant is refused with 401 too.", authenticateErrors, check.World)
		for _, naming := range v2.Namings {
			for _, f := range v2.BothFormats {
				rule.It(naming.Name+", "+f.String(), func(c *check.C) {
					login := byAccessKey.login(c, c.Account())
					expectLoginRefused(c, f, login, login.ToNamed(v2.UnknownTenant(), naming), http.StatusUnauthorized)
				})
			}
		}

		rule = s.Must("hp-v2.login.no-role",
			"A login to a tenant on which the user has no role is refused with 401, whatever its global roles.", authenticateErrors, check.World)
		for _, way := range credentials {
			for _, naming := range v2.Namings {
				for _, f := range v2.BothFormats {
					rule.It(way.name+", "+naming.Name+", "+f.String(), func(c *check.C) {
						login := way.login(c, c.Account())
						expectLoginRefused(c, f, login.ToNamed(c.AccountProject(), naming), login.ToNamed(c.Project(check.ForeignProject), naming), http.StatusUnauthorized)
					})
				}
			}
		}

		refused := s.Must("hp-v2.login.disabled-tenant",
			"A login to a disabled tenant is refused, with 401 or 403, whether by password, access key, token or EC2 signature.",
			authenticateErrors, check.World)
		for _, issue := range issuers {
			for _, naming := range v2.Namings {
				for _, f := range v2.BothFormats {
					refused.It(issue.name+", "+naming.Name+", "+f.String(), func(c *check.C) {
						working := issue.login(c, c.Account(), c.AccountProject())
						expectLoginRefused(c, f, working, working.ToNamed(c.Project(check.DisabledProject), naming), http.StatusUnauthorized, http.StatusForbidden)
					})
				}
			}
		}
		refused.It("EC2", func(c *check.C) {
			login := ec2Request(signed(c, liveKey(c), c.Project(check.DisabledProject), usualScheme(c)))
			expectEC2Refused(c, usualScheme(c), login, http.StatusUnauthorized, http.StatusForbidden)
		})

		withScope := s.Must("hp-v2.login.refused-with-scope",
			"A wrong secret or a dead key is refused with 401 when a tenant is asked for too, although the user holds a live token for it.",
			authenticateErrors, check.World)
		for _, way := range credentials {
			for _, naming := range v2.Namings {
				for _, f := range v2.BothFormats {
					withScope.It(way.name+", "+naming.Name+", "+f.String(), func(c *check.C) {
						expectRefusedWithTenant(c, f, withChangedSecret(c, way, func(string) string { return check.UnknownID() }), way, naming)
					})
				}
			}
		}
		for _, key := range deadKeys {
			for _, naming := range v2.Namings {
				for _, f := range v2.BothFormats {
					withScope.It(key.name+", "+naming.Name+", "+f.String(), func(c *check.C) {
						expectRefusedWithTenant(c, f, keyLogin(c, key.key(c)), byAccessKey, naming)
					})
				}
			}
		}

		rule = s.Must("hp-v2.login.disabled",
			"A disabled user, or a user of a disabled domain, is refused with 403.", authenticateErrors, check.World)
		for _, disabled := range disabledUsers {
			for _, way := range credentials {
				for _, f := range v2.BothFormats {
					rule.It(disabled.name+", "+way.name+", "+f.String(), func(c *check.C) {
						for _, project := range []check.Project{v2.NoTenant, c.AccountProject()} {
							expectLoginRefused(c, f, way.login(c, c.Account()).To(project), way.login(c, c.User(disabled.user)).To(project), http.StatusForbidden)
						}
					})
				}
			}
		}

		rule = s.Must("hp-v2.login.disabled-with-lease",
			"A user who is shut out after a login does not get its live token back: the login, Swift's too, is refused with 403.",
			authenticateErrors, check.World, check.Disabling)
		for _, d := range disablings {
			for _, f := range v2.BothFormats {
				rule.It(d.name+", "+f.String(), func(c *check.C) {
					user, _ := d.resolve(c)
					login, bySwift := loginRequest(f, asUser(c, user).To(c.AccountProject())), usualSwiftPath(c).userRequest(f, user, c.AccountProject())
					expectIssued(c, bySwift)
					_, enable := logInAndDisable(c, d)
					send(c, login).expectRefused(http.StatusForbidden)
					expectSwiftRefused(c, usualSwiftPath(c), f, bySwift, http.StatusForbidden)
					enable()
					expectIssued(c, login)
					expectIssued(c, bySwift)
				})
			}
		}

		rule = s.Must("hp-v2.login.disabled-with-key-lease",
			"A user who is disabled after a login by access key or EC2 signature is refused the next one with 403.",
			authenticateErrors, check.World, check.Disabling)
		for _, way := range keyRequests {
			rule.It(way.name, func(c *check.C) {
				user := c.User(check.SwitchedUser)
				login := way.request(c, hp.KeyOf(c, user, hp.LiveKey))
				expectIssued(c, login)
				enable := c.Disable(user)
				send(c, login).expectRefused(http.StatusForbidden)
				enable()
				expectIssued(c, login)
			})
		}
	})
}

func expectRefusedWithTenant(c *check.C, f v2.Formats, login loginBody, way credential, naming v2.Naming) {
	working := way.login(c, c.Account()).ToNamed(c.AccountProject(), naming)
	logIn(c, working)
	expectLoginRefused(c, f, working, login.ToNamed(c.AccountProject(), naming), http.StatusUnauthorized)
}

func expectKeyRefused(c *check.C, key badKey, f v2.Formats) {
	expectLoginRefused(c, f, byAccessKey.login(c, c.Account()), keyLogin(c, key.key(c)), http.StatusUnauthorized)
}
