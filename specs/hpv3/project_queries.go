package hpv3

import (
	"net/http"
	"slices"
	"strconv"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

func describeProjectFilters(s *check.Suite) {
	s.Describe("filters on the list of projects", func() {
		rule := s.Must("hp-v3.projects.name",
			"With ?name the list has the caller's project of that name alone.", projectsSection, check.World)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				for _, project := range []check.Project{c.Project(check.Alpha), c.Project(check.Beta)} {
					expectListed(c.Send(accountListRequest(c, format).Query("name", project.Name))).To(ConsistOf(projectLabel(project)))
				}
			})
		}

		rule = s.Should("hp-v3.projects.non-ascii-name",
			"?name finds a project whose name is outside ASCII.", projectsSection, check.World)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				list, project := listRequest(format, logIn(c, v3.AsUser(c.User(check.UnicodeUser))).id), c.Project(check.UnicodeProject)
				expectListed(c.Send(list.Query("name", project.Name))).To(ConsistOf(projectLabel(project)))
			})
		}

		rule = s.Must("hp-v3.projects.name-no-match",
			"A name that none of the caller's projects has gives an empty list, or 404.", projectsSection, check.World)
		for _, name := range unlistedNames {
			for _, format := range replyFormats {
				rule.It(name.name+", "+format.String(), func(c *check.C) {
					list := accountListRequest(c, format)
					expectListed(c.Send(list.Query("name", c.AccountProject().Name))).NotTo(BeEmpty())
					if reply := c.Send(list.Query("name", name.value(c))); reply.Status != http.StatusNotFound {
						expectListed(reply).To(BeEmpty())
					}
				})
			}
		}

		rule = s.Must("hp-v3.projects.enabled",
			"With ?enabled=true the list has the caller's enabled projects, and no disabled one.", projectsSection, check.World)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				expectByState(c, format, true, c.Project(check.Alpha), c.Project(check.Beta))
			})
		}

		rule = s.Should("hp-v3.projects.not-enabled",
			"With ?enabled=false the list has the caller's disabled projects, and no enabled one.", projectsSection, check.World)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				expectByState(c, format, false, c.Project(check.DisabledProject))
			})
		}
	})
}

// queryValue is a value to send in a query.
type queryValue struct {
	name  string
	value func(*check.C) string
}

var unlistedNames = []queryValue{
	{name: "unknown", value: func(*check.C) string { return check.UnknownName() }},
	{name: "foreign project", value: func(c *check.C) string { return c.Project(check.ForeignProject).Name }},
	{name: "cut short", value: func(c *check.C) string { return c.AccountProject().Name[:len(c.AccountProject().Name)-1] }},
}

var oddPaging = []struct{ name, query string }{
	{name: "unknown marker", query: "limit=100&marker=conformance"},
	{name: "negative limit", query: "limit=-1"},
}

// expectByState passes over the project in a disabled domain, which is also not the user's own domain.
func expectByState(c *check.C, format check.Format, enabled bool, want ...check.Project) {
	reply := c.Send(accountListRequest(c, format).Query("enabled", strconv.FormatBool(enabled)))
	listed := slices.DeleteFunc(listedIn(reply), func(project string) bool { return project == projectLabel(c.Project(check.ClosedProject)) })
	var wanted []string
	for _, project := range want {
		wanted = append(wanted, projectLabel(project))
	}
	reply.Expect("the projects", listed).To(ConsistOf(wanted))
}

func describeProjectPaging(s *check.Suite) {
	s.Describe("pages of the list of projects", func() {
		rule := s.Must("hp-v3.projects.limit",
			"With ?limit the list has that many of the caller's projects, or all if there are fewer.", projectsSection, check.World)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				list, all := accountListRequest(c, format), projectsOf(c, c.Account())
				for _, limit := range []int{1, 2, 100} {
					reply := c.Send(list.Query("limit", strconv.Itoa(limit)))
					reply.Expect("the number of projects", len(listedIn(reply))).To(Equal(min(limit, len(all))))
					expectListed(reply).To(check.Be("only the caller's", HaveEach(BeElementOf(all))))
				}
			})
		}

		rule = s.Must("hp-v3.projects.marker",
			"With ?marker the list starts after that project, so that the pages hold each project once.", projectsSection, check.World)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				list, all := accountListRequest(c, format), projectsOf(c, c.Account())
				page := c.Send(list.Query("limit", "1"))
				seen := listedIn(page)
				for len(projectsIn(page)) > 0 && len(seen) <= len(all) {
					ids := raw.Texts(projectsIn(page), "id")
					page = c.Send(list.Query("limit", "2").Query("marker", ids[len(ids)-1]))
					page.Expect("the number of projects", len(listedIn(page))).To(Equal(min(2, len(all)-len(seen))))
					seen = append(seen, listedIn(page)...)
				}
				page.Expect("the projects of all pages", seen).To(ConsistOf(all))
			})
		}

		rule = s.Must("hp-v3.projects.name-excludes-paging",
			"?name together with ?limit or ?marker is refused with 400.", projectsSection, check.Password, check.AccountProject)
		for _, paging := range pagingParameters {
			for _, format := range replyFormats {
				rule.It(paging.name+", "+format.String(), func(c *check.C) {
					named := accountListRequest(c, format).Query("name", c.AccountProject().Name)
					c.Send(named).ExpectStatus(http.StatusOK)
					c.Send(named.Query(paging.name, paging.value(c))).ExpectStatus(http.StatusBadRequest)
				})
			}
		}

		rule = s.Must("hp-v3.projects.malformed-limit",
			"A limit that is not an integer is refused with 400.", projectsSection, check.Password)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				list := accountListRequest(c, format)
				c.Send(list.Query("limit", "1")).ExpectStatus(http.StatusOK)
				c.Send(list.Query("limit", "many")).ExpectStatus(http.StatusBadRequest)
			})
		}

		rule = s.Must("hp-v3.projects.odd-paging",
			"An unknown marker or a negative limit is answered with 200, 400 or 404, and never a server error.", projectsSection, check.Password)
		for _, odd := range oddPaging {
			for _, format := range replyFormats {
				rule.It(odd.name+", "+format.String(), func(c *check.C) {
					list := accountListRequest(c, format)
					c.Send(list).ExpectStatus(http.StatusOK)
					c.Send(list.RawQuery(odd.query)).ExpectStatus(http.StatusOK, http.StatusBadRequest, http.StatusNotFound)
				})
			}
		}
	})
}

var pagingParameters = []queryValue{
	{name: "limit", value: func(*check.C) string { return "1" }},
	{name: "marker", value: func(c *check.C) string { return c.AccountProject().ID }},
}
