package hpv3

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

var byIDAndDomainName = v3.Naming{Name: "by id and domain name", Ref: func(id, _ string, domain check.Domain) v3.Ref {
	return v3.Ref{ID: id, Domain: &v3.Ref{Name: domain.Name}}
}}

func describeLogin(s *check.Suite) {
	s.Describe("a login", func() {
		rule := s.Must("hp-v3.login.token-in-header",
			"A login by password or access key answers 200, with a working token for that user in X-Auth-Token.", authenticateSection)
		for _, as := range secretCredentials {
			for _, f := range v2.AllFormats {
				rule.It(as.name+", "+f.String(), func(c *check.C) {
					t := logInWith(c, f, as.login(c)).expectUser(c.Account())
					expectKnown(c, t.id)
				})
			}
		}

		rule = s.Must("hp-v3.login.qualified-user",
			"A user's id or name may be qualified by a domain.", authenticateSection, check.Password)
		for _, naming := range append([]v3.Naming{byIDAndDomainName}, v3.QualifiedNames...) {
			for _, f := range v2.BothFormats {
				rule.It(naming.Name+", "+f.String(), func(c *check.C) {
					logInWith(c, f, v3.AsUserNamed(c.Account(), naming)).expectUser(c.Account())
				})
			}
		}

		rule = s.Must("hp-v3.login.unique-name",
			"A user's name needs no domain when no other user has it.", authenticateSection, check.World)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				for _, name := range []check.UserName{check.Member, check.SwitchedDomainUser} {
					logInWith(c, f, v3.AsUserNamed(c.User(name), v3.ByNameAlone)).expectUser(c.User(name))
				}
			})
		}

		rule = s.Must("hp-v3.login.user-name-per-domain",
			"Two users of the same name are told apart by their domains.", authenticateSection, check.World)
		for _, naming := range v3.QualifiedNames {
			for _, f := range v2.BothFormats {
				rule.It(naming.Name+", "+f.String(), func(c *check.C) {
					for _, twin := range twinUsers(c) {
						logInWith(c, f, v3.AsUserNamed(twin, naming)).expectUser(twin)
					}
				})
			}
		}

		rule = s.Must("hp-v3.login.ambiguous-name",
			"A name that two users have is refused without a domain, or logs in the one whose password was sent.", authenticateSection, check.World)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				for _, twin := range twinUsers(c) {
					if reply := send(c, loginRequest(f, v3.AsUserNamed(twin, v3.ByNameAlone))); reply.IsFault() {
						reply.expectRefused(http.StatusBadRequest, http.StatusUnauthorized)
					} else {
						reply.expectIssued().expectUser(twin)
					}
					logIn(c, asUser(c, twin))
				}
			})
		}

		rule = s.Must("hp-v3.login.awkward-user",
			"A user's name may be an e-mail address, and a password may have spaces and markup in it.", authenticateSection, check.World)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				user := c.User(check.EmailUser)
				logInWith(c, f, v3.AsUserNamed(user, v3.ByNameAndDomainID)).expectUser(user)
			})
		}

		rule = s.Should("hp-v3.login.non-ascii",
			"Names and passwords outside ASCII work, raw or escaped, and the names come back intact.", authenticateSection, check.World)
		for _, spelling := range check.Spellings {
			for _, f := range v2.BothFormats {
				rule.It(spelling.Name+", "+f.String(), func(c *check.C) {
					user, project := c.User(check.UnicodeUser), c.Project(check.UnicodeProject)
					login := v3.AsUserNamed(user, v3.ByNameAndDomainID).ToProjectNamed(project, v3.ByNameAndDomainID)
					send(c, rawLoginRequest(f, spelling.Apply(login.Body(f.Request), f.Request))).expectIssued().expectUser(user).expectScope(tokenScope{project: project})
				})
			}
		}
	})
}

func twinUsers(c *check.C) []check.User {
	return []check.User{c.User(check.TwinUser, check.DefaultDomain), c.User(check.TwinUser, check.OtherDomain)}
}
