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

func projectQueryRules(s *check.Suite) {
	check.Each(s.Must("hp-v3.projects.name",
		"With ?name the list has the caller's project of that name alone.", projectsSection, check.World),
		replyFormats, func(c *check.C, format check.Format) {
			for _, project := range []check.Project{c.Project(check.Alpha), c.Project(check.Beta)} {
				expectListed(c.Send(accountListing(c, format).Query("name", project.Name))).To(ConsistOf(labelOf(project)))
			}
		})

	check.Each(s.Should("hp-v3.projects.non-ascii-name",
		"?name finds a project whose name is outside ASCII.", projectsSection, check.World),
		replyFormats, func(c *check.C, format check.Format) {
			list, project := listing(format, logIn(c, v3.AsUser(c.User(check.UnicodeUser))).id), c.Project(check.UnicodeProject)
			expectListed(c.Send(list.Query("name", project.Name))).To(ConsistOf(labelOf(project)))
		})

	check.Cross(s.Must("hp-v3.projects.name-no-match",
		"A name that none of the caller's projects has gives an empty list, or 404.", projectsSection, check.World),
		strayNames, replyFormats, func(c *check.C, name check.Row[func(*check.C) string], format check.Format) {
			list := accountListing(c, format)
			expectListed(c.Send(list.Query("name", c.AccountProject().Name))).NotTo(BeEmpty())
			if reply := c.Send(list.Query("name", name.Value(c))); reply.Status != http.StatusNotFound {
				expectListed(reply).To(BeEmpty())
			}
		})

	check.Each(s.Must("hp-v3.projects.enabled",
		"With ?enabled=true the list has the caller's enabled projects, and no disabled one.", projectsSection, check.World),
		replyFormats, func(c *check.C, format check.Format) {
			expectByState(c, format, true, c.Project(check.Alpha), c.Project(check.Beta))
		})

	check.Each(s.Should("hp-v3.projects.not-enabled",
		"With ?enabled=false the list has the caller's disabled projects, and no enabled one.", projectsSection, check.World),
		replyFormats, func(c *check.C, format check.Format) {
			expectByState(c, format, false, c.Project(check.DisabledProject))
		})

	pagingRules(s)
}

var strayNames = check.Table(
	check.Named("unknown", func(*check.C) string { return check.UnknownName() }),
	check.Named("foreign project", func(c *check.C) string { return c.Project(check.ForeignProject).Name }),
	check.Named("cut short", func(c *check.C) string { return c.AccountProject().Name[:len(c.AccountProject().Name)-1] }),
)

// expectByState passes over the project in a disabled domain, which is also not the user's own domain.
func expectByState(c *check.C, format check.Format, enabled bool, want ...check.Project) {
	reply := c.Send(accountListing(c, format).Query("enabled", strconv.FormatBool(enabled)))
	listed := slices.DeleteFunc(listedIn(reply), func(project string) bool { return project == labelOf(c.Project(check.ClosedProject)) })
	var wanted []string
	for _, project := range want {
		wanted = append(wanted, labelOf(project))
	}
	reply.Expect("the projects", listed).To(ConsistOf(wanted))
}

func pagingRules(s *check.Suite) {
	check.Each(s.Must("hp-v3.projects.limit",
		"With ?limit the list has that many of the caller's projects, or all if there are fewer.", projectsSection, check.World),
		replyFormats, func(c *check.C, format check.Format) {
			list, all := accountListing(c, format), projectsOf(c, c.Account())
			for _, limit := range []int{1, 2, 100} {
				reply := c.Send(list.Query("limit", strconv.Itoa(limit)))
				reply.Expect("the number of projects", len(listedIn(reply))).To(Equal(min(limit, len(all))))
				expectListed(reply).To(check.Be("only the caller's", HaveEach(BeElementOf(all))))
			}
		})

	check.Each(s.Must("hp-v3.projects.marker",
		"With ?marker the list starts after that project, so that the pages hold each project once.", projectsSection, check.World),
		replyFormats, func(c *check.C, format check.Format) {
			list, all := accountListing(c, format), projectsOf(c, c.Account())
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

	check.Cross(s.Must("hp-v3.projects.name-excludes-paging",
		"?name together with ?limit or ?marker is refused with 400.", projectsSection, check.Password, check.AccountProject),
		pagingParameters, replyFormats, func(c *check.C, paging check.Row[func(*check.C) string], format check.Format) {
			named := accountListing(c, format).Query("name", c.AccountProject().Name)
			c.Send(named).ExpectStatus(http.StatusOK)
			c.Send(named.Query(paging.Name, paging.Value(c))).ExpectStatus(http.StatusBadRequest)
		})

	check.Each(s.Must("hp-v3.projects.malformed-limit",
		"A limit that is not an integer is refused with 400.", projectsSection, check.Password),
		replyFormats, func(c *check.C, format check.Format) {
			list := accountListing(c, format)
			c.Send(list.Query("limit", "1")).ExpectStatus(http.StatusOK)
			c.Send(list.Query("limit", "many")).ExpectStatus(http.StatusBadRequest)
		})

	check.Cross(s.Must("hp-v3.projects.odd-paging",
		"An unknown marker or a negative limit is answered with 200, 400 or 404, and never a server error.", projectsSection, check.Password),
		check.Table(check.Named("unknown marker", "limit=100&marker=conformance"), check.Named("negative limit", "limit=-1")),
		replyFormats, func(c *check.C, query check.Row[string], format check.Format) {
			list := accountListing(c, format)
			c.Send(list).ExpectStatus(http.StatusOK)
			c.Send(list.RawQuery(query.Value)).ExpectStatus(http.StatusOK, http.StatusBadRequest, http.StatusNotFound)
		})
}

var pagingParameters = check.Table(
	check.Named("limit", func(*check.C) string { return "1" }),
	check.Named("marker", func(c *check.C) string { return c.AccountProject().ID }),
)
