package hpv3

import (
	"net/http"
	"strings"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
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
					askFor(c, listRequest(format, logInTo(c, scope).id)).expectListed().To(ContainElement(named(c.AccountProject())))
				})
			}
		}

		ownOnly := s.Must("hp-v3.projects.own-only",
			"The list has each project on which the caller has a role, enabled or not, and no other, whatever the token's scope.",
			projectsSection, check.World).GuardsAccess()
		for _, owner := range projectOwners {
			for _, format := range replyFormats {
				ownOnly.It(owner.name+", "+format.String(), func(c *check.C) {
					user := c.User(owner.user)
					askFor(c, listRequest(format, logIn(c, asUser(c, user)).id)).expectListed().To(ConsistOf(projectsOf(c, user)))
				})
			}
		}
		for _, scope := range []scopeChoice{projectScope, domainScope} {
			for _, format := range replyFormats {
				ownOnly.It(scope.name+", "+format.String(), func(c *check.C) {
					askFor(c, listRequest(format, logInTo(c, scope).id)).expectListed().To(ConsistOf(projectsOf(c, c.Account())))
				})
			}
		}

		rule = s.Must("hp-v3.projects.fields",
			"Each project in the list has its own domain_id, enabled and description.", projectsSection, check.World)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				list := askFor(c, accountListRequest(c, format))
				c.Given("hp-v3.projects.own-only", func() { list.expectListed().To(ConsistOf(projectsOf(c, c.Account()))) })
				list.expectFields()
			})
		}

		rule = s.Must("hp-v3.projects.by-id",
			"GET /v3/projects/{id} returns that project.", projectsSection, check.World)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				for _, project := range []check.Project{c.Project(check.Alpha), c.Project(check.Beta)} {
					reply := askFor(c, accountProjectRequest(c, format, project.ID))
					reply.expectListed().To(ConsistOf(named(project)))
					reply.expectFields()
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
						send(c, projectRequest(format, c.AccountProject().ID).As(caller)).expectSuccess()
						send(c, projectRequest(format, bad.scope(c).Project.ID).As(caller)).ExpectStatus(http.StatusUnauthorized, http.StatusForbidden, http.StatusNotFound)
					})
				}
			}
		}

		s.Must("hp-v3.projects.as-in-examples",
			"The list is returned with a trailing slash on the path, and whatever the request's Content-Type.", projectsSection, check.Password, check.AccountProject).
			It("trailing slash", func(c *check.C) {
				askFor(c, withTrailingSlash(accountListRequest(c, check.XML))).expectListed().NotTo(BeEmpty())
			}).
			It("trailing slash, JSON", func(c *check.C) {
				askFor(c, withTrailingSlash(accountListRequest(c, check.JSON))).expectListed().NotTo(BeEmpty())
			}).
			It("Content-Type", func(c *check.C) {
				list := askFor(c, accountListRequest(c, check.JSON).Sending(check.XML, ""))
				hp.ExpectJSON(list.expectSuccess().Reply)
				list.expectListed().NotTo(BeEmpty())
			})

		rule = s.Must("hp-v3.projects.json-by-default",
			"A request for projects that accepts any format is answered in JSON.", projectsSection, check.Password, check.AccountProject)
		for _, choice := range check.AcceptChoices {
			rule.It(choice.Name, func(c *check.C) {
				for _, request := range []check.Request{accountListRequest(c, check.JSON), accountProjectRequest(c, check.JSON, c.AccountProject().ID)} {
					list := askFor(c, choice.Apply(request))
					hp.ExpectJSON(list.expectSuccess().Reply)
					list.expectListed().To(ContainElement(named(c.AccountProject())))
				}
			})
		}

		rule = s.Should("hp-v3.projects.no-cache",
			"Replies about projects are marked as not to be cached, as in the examples.", projectsSection, check.Password, check.AccountProject)
		for _, r := range projectRoutes {
			rule.It(r.name, func(c *check.C) {
				reply := send(c, r.request(c).As(logIn(c, accountLogin(c)).id)).expectSuccess()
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
				send(c, r.request(c).As(logIn(c, accountLogin(c)).id)).expectSuccess()
				send(c, r.request(c).Without(tokenHeader)).ExpectStatus(http.StatusUnauthorized)
			})
		}

		rule = s.Must("hp-v3.projects.dead-token",
			"A token that is unknown, revoked or expired is refused with 401.", projectsSection, check.Password, check.AccountProject)
		for _, dead := range deadTokens {
			for _, r := range projectRoutes {
				rule.It(dead.name+", "+r.name, func(c *check.C) {
					send(c, r.request(c).As(dead.token(c))).ExpectStatus(http.StatusUnauthorized)
					send(c, r.request(c).As(logIn(c, accountLogin(c)).id)).expectSuccess()
				}, dead.needs...)
			}
		}

		rule = s.Must("hp-v3.projects.disabled-user",
			"The token of a disabled user is refused with 403, until the user is enabled again.", projectsSection, check.World, check.Disabling)
		for _, r := range projectRoutes {
			rule.It(r.name, func(c *check.C) {
				id := tokenAfterDisabling(c, func(id check.Token) { send(c, r.request(c).As(id)).ExpectStatus(http.StatusForbidden) })
				send(c, r.request(c).As(id)).expectSuccess()
			})
		}
	})
}
