package openstackv3

import (
	"slices"
	"strings"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

func expectNamed(reply *check.Reply, path, id, name string) {
	reply.ExpectText(path + ".id").To(Equal(id))
	reply.ExpectText(path + ".name").To(check.BeNamed(name))
}

func (t token) expectUser(user check.User) token {
	expectNamed(t.Reply, "token.user", user.ID, user.Name)
	expectNamed(t.Reply, "token.user.domain", user.Domain.ID, user.Domain.Name)
	return t
}

func (t token) expectProject(project check.Project) token {
	expectNamed(t.Reply, "token.project", project.ID, project.Name)
	expectNamed(t.Reply, "token.project.domain", project.Domain.ID, project.Domain.Name)
	t.ExpectAbsent("token.domain", "token.system")
	t.ExpectText("token.is_domain").NotTo(Equal("true"))
	return t
}

func (t token) expectDomain(domain check.Domain) token {
	expectNamed(t.Reply, "token.domain", domain.ID, domain.Name)
	t.ExpectAbsent("token.project", "token.system")
	return t
}

func (t token) expectUnscoped() {
	t.ExpectAbsent("token.project", "token.domain", "token.system", "token.roles", "token.catalog")
}

func (t token) expectRoles(roles ...fixtures.Role) token {
	var want, got []string
	for _, role := range roles {
		want = append(want, label(string(role.ID), role.Name))
	}
	for _, role := range t.All("token.roles") {
		got = append(got, labelOf(role))
	}
	// A role that is granted twice may be listed twice.
	t.Expect("the token's roles", slices.Compact(slices.Sorted(slices.Values(got)))).To(ConsistOf(want))
	return t
}

func (t token) expectMethods(methods ...string) token {
	t.Expect("token.methods", texts(t.All("token.methods"))).To(ConsistOf(methods))
	return t
}

func label(id, name string) string { return strings.ToLower(name) + " (" + id + ")" }

func labelOf(node raw.Node) string { return label(node.At("id").Text(), node.At("name").Text()) }

func texts(nodes []raw.Node) []string {
	found := make([]string, len(nodes))
	for i, node := range nodes {
		found[i] = node.Text()
	}
	return found
}

// expectRefused asserts a status, and that no token came with it.
func expectRefused(reply *check.Reply, statuses ...int) *check.Reply {
	reply.ExpectStatus(statuses...).ExpectHeader(subjectHeader).To(BeEmpty())
	return reply
}

// refuse asserts that a login is refused while a like one succeeds, so that a server that refuses all cannot pass.
func refuse(c *check.C, control, login v3.Login, statuses ...int) *check.Reply {
	shared(c, control)
	return expectRefused(c.Send(post(login)), statuses...)
}
