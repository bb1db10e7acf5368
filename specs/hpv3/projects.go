package hpv3

import (
	"net/http"
	"strings"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

func projectRules(s *check.Suite) {
	check.Cross(s.Must("hp-v3.projects.list",
		"With a token of any scope, the list has the account's project.", projectsSection, check.Password, check.AccountProject),
		scopes, replyFormats, func(c *check.C, s scope, format check.Format) {
			expectListed(c.Send(listing(format, logInTo(c, s).id))).To(ContainElement(labelOf(c.AccountProject())))
		})

	ownOnly := s.Must("hp-v3.projects.own-only",
		"The list has each project on which the caller has a role, enabled or not, and no other, whatever the token's scope.",
		projectsSection, check.World)
	check.Cross(ownOnly,
		check.Table(check.Named("several projects", check.Member), check.Named("one project", check.Stranger), check.Named("no project", check.NoRoleOnDefaultUser)),
		replyFormats, func(c *check.C, name check.Row[check.UserName], format check.Format) {
			user := c.User(name.Value)
			expectListed(c.Send(listing(format, logIn(c, v3.AsUser(user)).id))).To(ConsistOf(projectsOf(c, user)))
		})
	check.Cross(ownOnly, check.Table(projectScope, domainScope), replyFormats, func(c *check.C, s scope, format check.Format) {
		expectListed(c.Send(listing(format, logInTo(c, s).id))).To(ConsistOf(projectsOf(c, c.Account())))
	})

	s.Must("hp-v3.projects.fields",
		"Each project in the list has its own domain_id, enabled and description.", projectsSection, check.World).
		Specify(func(c *check.C) {
			reply := c.Send(accountListing(c, check.JSON))
			expectListed(reply).To(ConsistOf(projectsOf(c, c.Account())))
			for _, listed := range projectsIn(reply) {
				expectFields(c, reply, listed)
			}
		})

	check.Each(s.Must("hp-v3.projects.by-id",
		"GET /v3/projects/{id} returns that project.", projectsSection, check.World),
		replyFormats, func(c *check.C, format check.Format) {
			for _, project := range []check.Project{c.Project(check.Alpha), c.Project(check.Beta)} {
				reply := c.Send(lookup(c, format, project.ID))
				expectListed(reply).To(ConsistOf(labelOf(project)))
				if format == check.JSON {
					expectFields(c, reply, reply.At("project"))
				}
			}
		})

	check.Cross3(s.Must("hp-v3.projects.by-id-own-only",
		"A project that is unknown, or on which the caller has no role, is refused by id, with 401, 403 or 404.", projectsSection, check.World),
		check.Table(foreignScopes[0], unknownScopes[0]), scopes, replyFormats, func(c *check.C, bad badScope, s scope, format check.Format) {
			caller := logInTo(c, s).id
			c.Send(byID(format, c.AccountProject().ID).As(caller)).ExpectStatus(http.StatusOK)
			c.Send(byID(format, bad.Value(c).Project.ID).As(caller)).ExpectStatus(http.StatusUnauthorized, http.StatusForbidden, http.StatusNotFound)
		})

	s.Must("hp-v3.projects.as-in-examples",
		"The list is returned with a trailing slash on the path, and whatever the request's Content-Type.", projectsSection, check.Password, check.AccountProject).
		It("trailing slash", func(c *check.C) {
			expectListed(c.Send(slashed(accountListing(c, check.XML)))).NotTo(BeEmpty())
		}).
		It("Content-Type", func(c *check.C) {
			expectListed(c.Send(accountListing(c, check.JSON).Sending(check.XML, ""))).NotTo(BeEmpty())
		})

	check.Each(s.Must("hp-v3.projects.json-by-default",
		"A request for projects that accepts any format is answered in JSON.", projectsSection, check.Password, check.AccountProject),
		check.AcceptChoices, func(c *check.C, choice check.HeaderChoice) {
			for _, request := range []check.Request{accountListing(c, check.JSON), lookup(c, check.JSON, c.AccountProject().ID)} {
				expectListed(c.Send(choice.Apply(request))).To(ContainElement(labelOf(c.AccountProject())))
			}
		})

	check.Each(s.Should("hp-v3.projects.no-cache",
		"Replies about projects are marked as not to be cached, as in the examples.", projectsSection, check.Password, check.AccountProject),
		routes, func(c *check.C, r route) {
			reply := c.Send(r.Value(c).As(logIn(c, asAccount(c)).id)).ExpectStatus(http.StatusOK)
			reply.Expect("the header Cache-Control", strings.Join(reply.Header.Values("Cache-Control"), ", ")).
				To(check.Be("no-cache or no-store", MatchRegexp(`(?i)\bno-(cache|store)\b`)))
		})

	projectCallerRules(s)
}

// route is a request about the projects of any user with a role on the account's project.
type route = check.Row[func(*check.C) check.Request]

var routes = check.Table(
	check.Named("list, JSON", func(*check.C) check.Request { return listing(check.JSON, "") }),
	check.Named("list, XML", func(*check.C) check.Request { return listing(check.XML, "") }),
	check.Named("by id, JSON", func(c *check.C) check.Request { return byID(check.JSON, c.AccountProject().ID) }),
	check.Named("by id, XML", func(c *check.C) check.Request { return byID(check.XML, c.AccountProject().ID) }),
)

func projectCallerRules(s *check.Suite) {
	check.Each(s.Must("hp-v3.projects.token-required",
		"Without X-Auth-Token the answer is 401.", projectsSection, check.Password, check.AccountProject),
		routes, func(c *check.C, r route) {
			c.Send(r.Value(c).As(logIn(c, asAccount(c)).id)).ExpectStatus(http.StatusOK)
			c.Send(r.Value(c).Without(tokenHeader)).ExpectStatus(http.StatusUnauthorized)
		})

	check.Cross(s.Must("hp-v3.projects.dead-token",
		"A token that is unknown, revoked or expired is refused with 401.", projectsSection, check.Password, check.AccountProject),
		deadTokens, routes, func(c *check.C, dead deadToken, r route) {
			c.Send(r.Value(c).As(dead.Value(c))).ExpectStatus(http.StatusUnauthorized)
			c.Send(r.Value(c).As(logIn(c, asAccount(c)).id)).ExpectStatus(http.StatusOK)
		})

	check.Each(s.Must("hp-v3.projects.disabled-user",
		"The token of a disabled user is refused with 403, until the user is enabled again.", projectsSection, check.World, check.Disabling),
		routes, func(c *check.C, r route) {
			id := whileDisabled(c, func(id check.Token) { c.Send(r.Value(c).As(id)).ExpectStatus(http.StatusForbidden) })
			c.Send(r.Value(c).As(id)).ExpectStatus(http.StatusOK)
		})
}
