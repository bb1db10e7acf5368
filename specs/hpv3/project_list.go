package hpv3

import (
	"net/http"
	"net/url"
	"slices"
	"strconv"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

func accountListRequest(c *check.C, format check.Format) check.Request {
	return listRequest(format, logIn(c, accountLogin(c)).id)
}

func projectRequest(format check.Format, id string) check.Request {
	return request(http.MethodGet, projectsPath+"/"+url.PathEscape(id), schemas.HPV3Project, format)
}

func accountProjectRequest(c *check.C, format check.Format, id string) check.Request {
	return projectRequest(format, id).As(logIn(c, accountLogin(c)).id)
}

// projectsIn returns the projects in a reply, in order. The XML is undocumented, so there a project is any
// outermost element with an id and a name.
func projectsIn(reply *check.Reply) []raw.Node {
	if reply.Format == check.XML {
		return outermostNamed(reply.Node)
	}
	return append(reply.All("ArrayList"), reply.All("project")...)
}

func outermostNamed(node raw.Node) []raw.Node {
	if node.At("id").Exists() && node.At("name").Exists() {
		return []raw.Node{node}
	}
	var found []raw.Node
	for _, member := range node.Members() {
		found = append(found, outermostNamed(member.Node)...)
	}
	return found
}

// listedIn asserts a success, and returns the label of each project in it.
func listedIn(reply *check.Reply) []string {
	var listed []string
	for _, project := range projectsIn(reply.ExpectStatus(http.StatusOK)) {
		listed = append(listed, label(project.At("id").Text(), project.At("name").Text()))
	}
	return listed
}

func expectListed(reply *check.Reply) check.Assertion {
	return reply.Expect("the projects", listedIn(reply))
}

func projectLabel(project check.Project) string { return label(project.ID, project.Name) }

// projectsOf returns the label of each project on which the user has a role.
func projectsOf(c *check.C, user check.User) []string {
	var owned []string
	for _, project := range c.World().Projects {
		if slices.ContainsFunc(user.Entry.Roles, func(grant fixtures.Grant) bool { return grant.Project == project.ID }) {
			owned = append(owned, label(string(project.ID), project.Name))
		}
	}
	return owned
}

// expectFields compares a project with the world's. One in a disabled domain may count as disabled, or not.
func expectFields(c *check.C, reply *check.Reply, listed raw.Node) {
	id := listed.At("id").Text()
	want := check.WorldEntry(c, c.World().Projects, "project "+id, func(p fixtures.Project) bool { return string(p.ID) == id })
	expect := func(field, value string) {
		reply.Expect(field+" of "+want.Name, listed.At(field).Text()).To(Equal(value))
	}
	expect("domain_id", string(want.Domain))
	expect("description", want.Description)
	if id != c.Project(check.ClosedProject).ID {
		expect("enabled", strconv.FormatBool(!want.Disabled))
	}
}
