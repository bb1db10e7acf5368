package hpv3

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

var byIDAndDomainName = check.Named("by id and domain name", func(id, _ string, domain check.Domain) v3.Ref {
	return v3.Ref{ID: id, Domain: &v3.Ref{Name: domain.Name}}
})

func loginRules(s *check.Suite) {
	check.Cross(s.Must("hp-v3.login.token-in-header",
		"A login by password or access key answers 200, with a working token for that user in X-Auth-Token.", authenticateSection),
		secrets, v2.AllFormats, func(c *check.C, as credential, f v2.Formats) {
			t := logInBy(c, f, as.Value(c)).expectUser(c.Account())
			expectAlive(c, t.id)
		})

	check.Cross(s.Must("hp-v3.login.qualified-user",
		"A user's id or name may be qualified by a domain.", authenticateSection, check.Password),
		append(check.Table(byIDAndDomainName), v3.QualifiedNames...), v2.BothFormats,
		func(c *check.C, naming v3.Naming, f v2.Formats) {
			logInBy(c, f, v3.AsUserNamed(c.Account(), naming)).expectUser(c.Account())
		})

	check.Each(s.Must("hp-v3.login.unique-name",
		"A user's name needs no domain when no other user has it.", authenticateSection, check.World),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			for _, name := range []check.UserName{check.Member, check.SwitchedDomainUser} {
				logInBy(c, f, v3.AsUserNamed(c.User(name), v3.ByNameAlone)).expectUser(c.User(name))
			}
		})

	check.Cross(s.Must("hp-v3.login.user-name-per-domain",
		"Two users of the same name are told apart by their domains.", authenticateSection, check.World),
		v3.QualifiedNames, v2.BothFormats, func(c *check.C, naming v3.Naming, f v2.Formats) {
			for _, twin := range twins(c) {
				logInBy(c, f, v3.AsUserNamed(twin, naming)).expectUser(twin)
			}
		})

	check.Each(s.Must("hp-v3.login.ambiguous-name",
		"A name that two users have is refused without a domain, or logs in the one whose password was sent.", authenticateSection, check.World),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			for _, twin := range twins(c) {
				if reply := c.Send(post(f, v3.AsUserNamed(twin, v3.ByNameAlone))); reply.IsFault() {
					expectRefused(reply, http.StatusBadRequest, http.StatusUnauthorized)
				} else {
					issued(reply).expectUser(twin)
				}
				logIn(c, v3.AsUser(twin))
			}
		})

	check.Cross(s.Should("hp-v3.login.non-ascii",
		"Names and passwords outside ASCII work, raw or escaped, and the names come back intact.", authenticateSection, check.World),
		check.Spellings, v2.BothFormats, func(c *check.C, spelling check.Spelling, f v2.Formats) {
			user, project := c.User(check.UnicodeUser), c.Project(check.UnicodeProject)
			login := v3.AsUserNamed(user, v3.ByNameAndDomainID).ToProjectNamed(project, v3.ByNameAndDomainID)
			issued(c.Send(postBody(f, spelling.Apply(login.Body(f.Request), f.Request)))).expectUser(user).expectScope(grant{project: project})
		})
}

func twins(c *check.C) []check.User {
	return []check.User{c.User(check.TwinUser, check.DefaultDomain), c.User(check.TwinUser, check.OtherDomain)}
}
