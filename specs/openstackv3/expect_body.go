package openstackv3

import (
	"slices"
	"strings"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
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
		want = append(want, nameAndID(string(role.ID), role.Name))
	}
	for _, role := range t.All("token.roles") {
		got = append(got, nameAndIDOf(role))
	}
	// A role that is granted twice may be listed twice.
	t.Expect("the token's roles", slices.Compact(slices.Sorted(slices.Values(got)))).To(ConsistOf(want))
	return t
}

func (t token) expectMethods(methods ...string) token {
	t.Expect("token.methods", texts(t.All("token.methods"))).To(ConsistOf(methods))
	return t
}

// expectValidatesAsIssued asserts that a validation shows the token as its login did.
func expectValidatesAsIssued(c *check.C, t token, except ...string) {
	validation := expectValid(c, t.id)
	expectSameToken(validation, t, except...)
	validation.ExpectHeader(subjectHeader).To(Equal(string(t.id)))
}

// documentedFields are those that must not differ between a login and a validation. A vendor's own may.
var documentedFields = []string{
	"methods", "audit_ids", "is_domain", "roles", "catalog", "system", "application_credential.id", "application_credential.name",
	"application_credential.restricted", "user.id", "user.name", "user.domain.id", "user.domain.name",
	"project.id", "project.name", "project.domain.id", "project.domain.name", "domain.id", "domain.name",
}

// expectSameToken asserts that a validation shows what the login did, in any order.
func expectSameToken(validation *check.Reply, login token, except ...string) {
	for _, field := range documentedFields {
		if path := "token." + field; !slices.Contains(except, field) {
			want := withoutVendorKeys(login.At(path)).String()
			validation.Expect(path, withoutVendorKeys(validation.At(path))).
				To(check.Be(want+", as at login", WithTransform(raw.Node.String, Equal(want))))
		}
	}
	for _, path := range []string{"token.issued_at", "token.expires_at"} {
		validation.ExpectTime(path).To(check.BeSameInstant(login.At(path).Time()))
	}
}

// withoutVendorKeys keeps only the documented keys of roles, a catalog or a system scope.
func withoutVendorKeys(node raw.Node) raw.Node {
	return node.Keeping("id", "name", "type", "endpoints", "interface", "region", "region_id", "url", "all")
}

func nameAndID(id, name string) string { return strings.ToLower(name) + " (" + id + ")" }

func nameAndIDOf(node raw.Node) string {
	return nameAndID(node.At("id").Text(), node.At("name").Text())
}

func texts(nodes []raw.Node) []string {
	found := make([]string, len(nodes))
	for i, node := range nodes {
		found[i] = node.Text()
	}
	return found
}
