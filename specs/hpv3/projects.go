package hpv3

import (
	"net/http"
	"strings"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

var projectOwners = []struct {
	name string
	user check.UserName
}{
	{name: "several projects", user: check.Member},
	{name: "one project", user: check.Stranger},
	{name: "no project", user: check.NoRoleOnDefaultUser},
}

func describeProjects(s *check.Suite) {
	s.Describe("the list of projects", func() {
		rule := s.Must("hp-v3.projects.list",
			"With a token of any scope, the list has the account's project.", projectsSection, check.Password, check.AccountProject)
		for _, scope := range scopes {
			for _, format := range replyFormats {
				rule.It(scope.name+", "+format.String(), func(c *check.C) {
					expectListed(c.Send(listRequest(format, logInTo(c, scope).id))).To(ContainElement(projectLabel(c.AccountProject())))
				})
			}
		}

		ownOnly := s.Must("hp-v3.projects.own-only",
			"The list has each project on which the caller has a role, enabled or not, and no other, whatever the token's scope.",
			projectsSection, check.World)
		for _, owner := range projectOwners {
			for _, format := range replyFormats {
				ownOnly.It(owner.name+", "+format.String(), func(c *check.C) {
					user := c.User(owner.user)
					expectListed(c.Send(listRequest(format, logIn(c, v3.AsUser(user)).id))).To(ConsistOf(projectsOf(c, user)))
				})
			}
		}
		for _, scope := range []scopeChoice{projectScope, domainScope} {
			for _, format := range replyFormats {
				ownOnly.It(scope.name+", "+format.String(), func(c *check.C) {
					expectListed(c.Send(listRequest(format, logInTo(c, scope).id))).To(ConsistOf(projectsOf(c, c.Account())))
				})
			}
		}

		s.Must("hp-v3.projects.fields",
			"Each project in the list has its own domain_id, enabled and description.", projectsSection, check.World).
			Specify(func(c *check.C) {
				reply := c.Send(accountListRequest(c, check.JSON))
				expectListed(reply).To(ConsistOf(projectsOf(c, c.Account())))
				for _, listed := range projectsIn(reply) {
					expectFields(c, reply, listed)
				}
			})

		rule = s.Must("hp-v3.projects.by-id",
			"GET /v3/projects/{id} returns that project.", projectsSection, check.World)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				for _, project := range []check.Project{c.Project(check.Alpha), c.Project(check.Beta)} {
					reply := c.Send(accountProjectRequest(c, format, project.ID))
					expectListed(reply).To(ConsistOf(projectLabel(project)))
					if format == check.JSON {
						expectFields(c, reply, reply.At("project"))
					}
				}
			})
		}

		rule = s.Must("hp-v3.projects.by-id-own-only",
			"A project that is unknown, or on which the caller has no role, is refused by id, with 401, 403 or 404.", projectsSection, check.World)
		for _, bad := range []badScope{foreignScopes[0], unknownScopes[0]} {
			for _, scope := range scopes {
				for _, format := range replyFormats {
					rule.It(bad.name+", "+scope.name+", "+format.String(), func(c *check.C) {
						caller := logInTo(c, scope).id
						c.Send(projectRequest(format, c.AccountProject().ID).As(caller)).ExpectStatus(http.StatusOK)
						c.Send(projectRequest(format, bad.scope(c).Project.ID).As(caller)).ExpectStatus(http.StatusUnauthorized, http.StatusForbidden, http.StatusNotFound)
					})
				}
			}
		}

		s.Must("hp-v3.projects.as-in-examples",
			"The list is returned with a trailing slash on the path, and whatever the request's Content-Type.", projectsSection, check.Password, check.AccountProject).
			It("trailing slash", func(c *check.C) {
				expectListed(c.Send(withTrailingSlash(accountListRequest(c, check.XML)))).NotTo(BeEmpty())
			}).
			It("Content-Type", func(c *check.C) {
				expectListed(c.Send(accountListRequest(c, check.JSON).Sending(check.XML, ""))).NotTo(BeEmpty())
			})

		rule = s.Must("hp-v3.projects.json-by-default",
			"A request for projects that accepts any format is answered in JSON.", projectsSection, check.Password, check.AccountProject)
		for _, choice := range check.AcceptChoices {
			rule.It(choice.Name, func(c *check.C) {
				for _, request := range []check.Request{accountListRequest(c, check.JSON), accountProjectRequest(c, check.JSON, c.AccountProject().ID)} {
					expectListed(c.Send(choice.Apply(request))).To(ContainElement(projectLabel(c.AccountProject())))
				}
			})
		}

		rule = s.Should("hp-v3.projects.no-cache",
			"Replies about projects are marked as not to be cached, as in the examples.", projectsSection, check.Password, check.AccountProject)
		for _, r := range projectRoutes {
			rule.It(r.name, func(c *check.C) {
				reply := c.Send(r.request(c).As(logIn(c, accountLogin(c)).id)).ExpectStatus(http.StatusOK)
				reply.Expect("the header Cache-Control", strings.Join(reply.Header.Values("Cache-Control"), ", ")).
					To(check.Be("no-cache or no-store", MatchRegexp(`(?i)\bno-(cache|store)\b`)))
			})
		}
	})
}

// projectRoute is a request about the projects of any user with a role on the account's project.
type projectRoute struct {
	name    string
	request func(*check.C) check.Request
}

var projectRoutes = []projectRoute{
	{name: "list, JSON", request: func(*check.C) check.Request { return listRequest(check.JSON, "") }},
	{name: "list, XML", request: func(*check.C) check.Request { return listRequest(check.XML, "") }},
	{name: "by id, JSON", request: func(c *check.C) check.Request { return projectRequest(check.JSON, c.AccountProject().ID) }},
	{name: "by id, XML", request: func(c *check.C) check.Request { return projectRequest(check.XML, c.AccountProject().ID) }},
}

func describeProjectsCaller(s *check.Suite) {
	s.Describe("the caller of the list of projects", func() {
		rule := s.Must("hp-v3.projects.token-required",
			"Without X-Auth-Token the answer is 401.", projectsSection, check.Password, check.AccountProject)
		for _, r := range projectRoutes {
			rule.It(r.name, func(c *check.C) {
				c.Send(r.request(c).As(logIn(c, accountLogin(c)).id)).ExpectStatus(http.StatusOK)
				c.Send(r.request(c).Without(tokenHeader)).ExpectStatus(http.StatusUnauthorized)
			})
		}

		rule = s.Must("hp-v3.projects.dead-token",
			"A token that is unknown, revoked or expired is refused with 401.", projectsSection, check.Password, check.AccountProject)
		for _, dead := range deadTokens {
			for _, r := range projectRoutes {
				rule.It(dead.name+", "+r.name, func(c *check.C) {
					c.Send(r.request(c).As(dead.token(c))).ExpectStatus(http.StatusUnauthorized)
					c.Send(r.request(c).As(logIn(c, accountLogin(c)).id)).ExpectStatus(http.StatusOK)
				})
			}
		}

		rule = s.Must("hp-v3.projects.disabled-user",
			"The token of a disabled user is refused with 403, until the user is enabled again.", projectsSection, check.World, check.Disabling)
		for _, r := range projectRoutes {
			rule.It(r.name, func(c *check.C) {
				id := tokenAfterDisabling(c, func(id check.Token) { c.Send(r.request(c).As(id)).ExpectStatus(http.StatusForbidden) })
				c.Send(r.request(c).As(id)).ExpectStatus(http.StatusOK)
			})
		}
	})
}
