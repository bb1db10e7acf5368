package hpv3

import (
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

func accountListRequest(c *check.C, format check.Format) check.Request {
	return listRequest(format, logIn(c, accountLogin(c)).id)
}

func listRequestOf(c *check.C, user check.UserName, format check.Format) check.Request {
	return listRequest(format, logIn(c, asUser(c, c.User(user))).id)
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

// projectList is a reply that should have projects in it.
type projectList struct{ answer }

// askFor sends a request for projects. Where one format has no projects even in a plain list, that is for the
// requirement on the list to report, and the request is made again in the other.
func askFor(c *check.C, request check.Request) projectList {
	reply := send(c, request)
	if reply.call.Judge != listRule || !hp.IsSuccess(reply.Reply) || len(readableIn(reply.Reply)) > 0 || !c.Has(check.AccountProject) {
		return projectList{reply}
	}
	plain := send(c, accountListRequest(c, reply.Format))
	if len(readableIn(plain.Reply)) > 0 {
		return projectList{reply}
	}
	plain.JudgedBy(listRule, func() { plain.Expect("the projects", readableIn(plain.Reply)).NotTo(BeEmpty()) })
	other := map[check.Format]check.Format{check.JSON: check.XML, check.XML: check.JSON}[reply.Format]
	return projectList{send(c, request.Accepting(other))}
}

// readableIn returns the projects that have an id or a name.
func readableIn(reply *check.Reply) []raw.Node {
	return slices.DeleteFunc(slices.Clone(projectsIn(reply)), func(project raw.Node) bool { return namedBy(project) == hp.Named{} })
}

func namedBy(project raw.Node) hp.Named {
	return hp.Named{ID: project.At("id").Text(), Name: project.At("name").Text()}
}

func named(project check.Project) hp.Named { return hp.Named{ID: project.ID, Name: project.Name} }

// identify names a project as the target's owner does. It knows one by its id or else by its name, so that a flaw in
// one of the two is not taken for another project.
func identify(c *check.C, listed hp.Named) hp.Named {
	var known []hp.Named
	if c.Has(check.World) {
		for _, project := range c.World().Projects {
			known = append(known, hp.Named{ID: string(project.ID), Name: project.Name})
		}
	} else if c.Has(check.AccountProject) {
		known = append(known, named(c.AccountProject()))
	}
	at := slices.IndexFunc(known, func(project hp.Named) bool { return project.ID == listed.ID })
	if at < 0 {
		at = slices.IndexFunc(known, func(project hp.Named) bool { return strings.EqualFold(project.Name, listed.Name) })
	}
	if at < 0 {
		return listed
	}
	return known[at]
}

// projects asserts a success, and returns the projects in it.
func (l projectList) projects() []hp.Named {
	l.expectSuccess()
	var found []hp.Named
	var got, want []string
	l.leaveTo(listRule, func() {
		for _, node := range projectsIn(l.Reply) {
			listed := namedBy(node)
			known := identify(l.c, listed)
			found, got, want = append(found, known), append(got, label(listed.ID, listed.Name)), append(want, label(known.ID, known.Name))
		}
		l.Expect("the ids and names of the projects", got).To(Equal(want))
	})
	return found
}

func (l projectList) expectListed() check.Assertion {
	projects := l.projects()
	if len(projects) == 0 {
		projectsIn(l.Reply) // read again, in case a flaw in the body is why
	}
	return l.Expect("the projects", projects)
}

// projectsOf returns each project on which the user has a role.
func projectsOf(c *check.C, user check.User) []hp.Named {
	var owned []hp.Named
	for _, project := range c.World().Projects {
		if slices.ContainsFunc(user.Entry.Roles, func(grant fixtures.Grant) bool { return grant.Project == project.ID }) {
			owned = append(owned, hp.Named{ID: string(project.ID), Name: project.Name})
		}
	}
	return owned
}

// expectFields compares each project with the world's. One in a disabled domain may count as disabled, or not. The XML
// is undocumented, so there a field has only to be right if it is present.
func (l projectList) expectFields() {
	for _, listed := range projectsIn(l.Reply) {
		id := identify(l.c, namedBy(listed)).ID
		want := check.WorldEntry(l.c, l.c.World().Projects, "project "+id, func(p fixtures.Project) bool { return string(p.ID) == id })
		expect := func(field, value string) {
			if l.Format == check.JSON || listed.At(field).Exists() {
				l.Expect(field+" of "+want.Name, listed.At(field).Text()).To(Equal(value))
			}
		}
		expect("domain_id", string(want.Domain))
		expect("description", want.Description)
		if id != l.c.Project(check.ClosedProject).ID {
			expect("enabled", strconv.FormatBool(!want.Disabled))
		}
	}
}
