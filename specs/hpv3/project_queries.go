package hpv3

import (
	"net/http"
	"slices"
	"strconv"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
)

func describeProjectFilters(s *check.Suite) {
	s.Describe("filters on the list of projects", func() {
		rule := s.Must("hp-v3.projects.name",
			"With ?name the list has the caller's project of that name alone.", projectsSection, check.World)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				for _, project := range []check.Project{c.Project(check.Alpha), c.Project(check.Beta)} {
					askFor(c, accountListRequest(c, format).Query("name", project.Name)).expectListed().To(ConsistOf(named(project)))
				}
			})
		}

		rule = s.Should("hp-v3.projects.non-ascii-name",
			"?name finds a project whose name is outside ASCII.", projectsSection, check.World)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				list, project := listRequestOf(c, check.UnicodeUser, format), c.Project(check.UnicodeProject)
				askFor(c, list.Query("name", project.Name)).expectListed().To(ConsistOf(named(project)))
			})
		}

		rule = s.Must("hp-v3.projects.awkward-name",
			"?name finds a project whose name has spaces, an apostrophe or markup in it, and the name comes back intact.", projectsSection, check.World)
		for _, awkward := range hp.AwkwardProjects {
			for _, format := range replyFormats {
				rule.It(awkward.Name+", "+format.String(), func(c *check.C) {
					list, project := listRequestOf(c, check.EmailUser, format), c.Project(awkward.Project)
					reply := askFor(c, list.Query("name", project.Name))
					hp.ExpectWellFormed(reply.expectSuccess().Reply)
					reply.expectListed().To(ConsistOf(named(project)))
				})
			}
		}

		rule = s.Must("hp-v3.projects.name-no-match",
			"A name that none of the caller's projects has gives an empty list, or 404.", projectsSection, check.World)
		for _, name := range unlistedNames {
			for _, format := range replyFormats {
				rule.It(name.name+", "+format.String(), func(c *check.C) {
					list := accountListRequest(c, format)
					askFor(c, list.Query("name", c.AccountProject().Name)).expectListed().NotTo(BeEmpty())
					if reply := askFor(c, list.Query("name", name.value(c))); reply.Status != http.StatusNotFound {
						reply.expectListed().To(BeEmpty())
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
	{name: "SQL wildcard", value: func(c *check.C) string { return c.AccountProject().Name + "%" }},
	{name: "cut short", value: func(c *check.C) string { return c.AccountProject().Name[:len(c.AccountProject().Name)-1] }},
}

var oddPaging = []struct{ name, query string }{
	{name: "unknown marker", query: "limit=100&marker=conformance"},
	{name: "negative limit", query: "limit=-1"},
	{name: "limit of zero", query: "limit=0"},
}

// expectByState passes over the project in a disabled domain, which is also not the user's own domain.
func expectByState(c *check.C, format check.Format, enabled bool, want ...check.Project) {
	reply := askFor(c, accountListRequest(c, format).Query("enabled", strconv.FormatBool(enabled)))
	listed := slices.DeleteFunc(reply.projects(), func(project hp.Named) bool { return project == named(c.Project(check.ClosedProject)) })
	var wanted []hp.Named
	for _, project := range want {
		wanted = append(wanted, named(project))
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
					reply := askFor(c, list.Query("limit", strconv.Itoa(limit)))
					reply.Expect("the number of projects", len(reply.projects())).To(Equal(min(limit, len(all))))
					reply.expectListed().To(check.Be("only the caller's", HaveEach(BeElementOf(all))))
				}
			})
		}

		rule = s.Must("hp-v3.projects.marker",
			"With ?marker the list starts after that project, so that the pages hold each project once.", projectsSection, check.World)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				list, all := accountListRequest(c, format), projectsOf(c, c.Account())
				page := askFor(c, list.Query("limit", "1"))
				seen := page.projects()
				for last := seen; len(last) > 0 && len(seen) <= len(all); seen = append(seen, last...) {
					page = askFor(c, list.Query("limit", "2").Query("marker", last[len(last)-1].ID))
					last = page.projects()
					page.Expect("the number of projects", len(last)).To(Equal(min(2, len(all)-len(seen))))
				}
				page.Expect("the projects of all pages", seen).To(ConsistOf(all))
			})
		}

		rule = s.Must("hp-v3.projects.marker-alone",
			"?marker works without ?limit.", projectsSection, check.World)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				list := accountListRequest(c, format)
				first := askFor(c, list.Query("limit", "1"))
				c.Given("hp-v3.projects.limit", func() { first.expectListed().To(HaveLen(1)) })
				marker := first.projects()[0]

				rest := slices.DeleteFunc(projectsOf(c, c.Account()), func(project hp.Named) bool { return project == marker })
				askFor(c, list.Query("marker", marker.ID)).expectListed().To(ConsistOf(rest))
			})
		}

		rule = s.Must("hp-v3.projects.marker-with-enabled",
			"The pages of a list with ?enabled=true hold each enabled project once.", projectsSection, check.World)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				// This user's disabled project lies between enabled ones, by id and by name.
				list := listRequestOf(c, check.EmailUser, format).Query("enabled", "true").Query("limit", "1")
				want := []hp.Named{named(c.Project(check.Alpha)), named(c.Project(check.SpacedProject)), named(c.Project(check.MarkupProject))}
				page := askFor(c, list)
				seen := page.projects()
				for last := seen; len(last) > 0 && len(seen) <= len(want); seen = append(seen, last...) {
					page = askFor(c, list.Query("marker", last[len(last)-1].ID))
					last = page.projects()
				}
				page.Expect("the projects of all pages", seen).To(ConsistOf(want))
			})
		}

		rule = s.Must("hp-v3.projects.default-limit",
			"Without ?limit a page has 100 projects, and ?marker gives the rest.", projectsSection, check.World)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				list := listRequestOf(c, check.ManyProjectsUser, format)
				first := askFor(c, list)
				seen := first.projects()
				first.Expect("the number of projects", len(seen)).To(Equal(100))

				second := askFor(c, list.Query("marker", seen[len(seen)-1].ID))
				c.Given("hp-v3.projects.marker-alone", func() {
					second.Expect("the projects of both pages", append(seen, second.projects()...)).To(ConsistOf(projectsOf(c, c.User(check.ManyProjectsUser))))
				})
			})
		}

		rule = s.Should("hp-v3.projects.name-excludes-paging",
			"?name together with ?limit or ?marker is refused with 400.", projectsSection, check.Password, check.AccountProject)
		for _, paging := range pagingParameters {
			for _, format := range replyFormats {
				rule.It(paging.name+", "+format.String(), func(c *check.C) {
					byName := accountListRequest(c, format).Query("name", c.AccountProject().Name)
					send(c, byName).expectSuccess()
					send(c, byName.Query(paging.name, paging.value(c))).ExpectStatus(http.StatusBadRequest)
				})
			}
		}

		rule = s.Must("hp-v3.projects.malformed-limit",
			"A limit that is not an integer is refused with 400.", projectsSection, check.Password)
		for _, format := range replyFormats {
			rule.It(format.String(), func(c *check.C) {
				list := accountListRequest(c, format)
				send(c, list.Query("limit", "1")).expectSuccess()
				send(c, list.Query("limit", "many")).ExpectStatus(http.StatusBadRequest)
			})
		}

		rule = s.Must("hp-v3.projects.odd-paging",
			"An unknown marker, or a limit below one, is answered with 200, 400 or 404, and never a server error.", projectsSection, check.Password)
		for _, odd := range oddPaging {
			for _, format := range replyFormats {
				rule.It(odd.name+", "+format.String(), func(c *check.C) {
					list := accountListRequest(c, format)
					send(c, list).expectSuccess()
					if reply := send(c, list.RawQuery(odd.query)); hp.IsSuccess(reply.Reply) {
						reply.expectSuccess()
					} else {
						reply.ExpectStatus(http.StatusOK, http.StatusBadRequest, http.StatusNotFound)
					}
				})
			}
		}
	})
}

var pagingParameters = []queryValue{
	{name: "limit", value: func(*check.C) string { return "1" }},
	{name: "marker", value: func(c *check.C) string { return c.AccountProject().ID }},
}
