package openstackv3

import (
	"slices"
	"strings"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
)

func expectNamed(reply *check.Reply, path, id, name string) {
	reply.ExpectText(path + ".id").To(Equal(id))
	reply.ExpectText(path + ".name").To(check.BeNamed(name))
}

// expectNoOther fails only if the body plainly names something else: another id, and another name or domain with it.
// One wrong field is left to the requirement on that part of the body.
func (t token) expectNoOther(path, id, name, domainID string) {
	named := t.Node.At(path)
	differs := func(field, want string) bool {
		text := named.At(field).Text()
		return text != "" && !strings.EqualFold(text, want)
	}
	if differs("id", id) && (differs("name", name) || differs("domain.id", domainID)) {
		t.ExpectText(path + ".id").GuardsAccess().To(Equal(id))
	}
}

// expectOwner is expectUser for a requirement that is not about the body.
func (t token) expectOwner(user check.User) {
	t.expectNoOther("token.user", user.ID, user.Name, user.Domain.ID)
}

func (t token) expectUser(user check.User) token {
	t.expectOwner(user)
	t.JudgedBy(passwordRule, func() {
		expectNamed(t.Reply, "token.user", user.ID, user.Name)
		expectNamed(t.Reply, "token.user.domain", user.Domain.ID, user.Domain.Name)
	})
	return t
}

// expectScope asserts that the token has some scope at the path.
func (t token) expectScope(judge reports.RequirementID, path string) {
	t.Case().Given(judge, func() { t.Expect(path, t.At(path).String()).To(check.Be("the scope", Not(Equal("absent")))) })
}

func (t token) expectProject(project check.Project) token {
	t.expectScope(projectRule, "token.project")
	t.expectNoOther("token.project", project.ID, project.Name, project.Domain.ID)
	t.ExpectAbsent("token.domain", "token.system")
	t.JudgedBy(projectRule, func() {
		expectNamed(t.Reply, "token.project", project.ID, project.Name)
		expectNamed(t.Reply, "token.project.domain", project.Domain.ID, project.Domain.Name)
		t.ExpectText("token.is_domain").NotTo(Equal("true"))
	})
	return t
}

func (t token) expectDomain(domain check.Domain) token {
	t.expectScope(domainRule, "token.domain")
	t.expectNoOther("token.domain", domain.ID, domain.Name, "")
	t.ExpectAbsent("token.project", "token.system")
	t.JudgedBy(domainRule, func() { expectNamed(t.Reply, "token.domain", domain.ID, domain.Name) })
	return t
}

func (t token) expectUnscoped() {
	t.ExpectAbsent("token.project", "token.domain", "token.system", "token.roles", "token.catalog")
}

// expectRoles asserts that the token has these roles and no others.
func (t token) expectRoles(roles ...fixtures.Role) token {
	t.expectRecognizedRoles(roles)
	var want, got []string
	for _, role := range roles {
		want = append(want, nameAndID(string(role.ID), role.Name))
	}
	for _, role := range t.All("token.roles") {
		got = append(got, nameAndIDOf(role))
	}
	t.JudgedBy(rolesRule, func() { t.Expect("the token's roles", distinct(got)).To(ConsistOf(want)) })
	return t
}

// expectRecognizedRoles knows a role by its id or by its name, and passes over a list in which it finds neither.
func (t token) expectRecognizedRoles(roles []fixtures.Role) {
	var want, got, others []string
	for _, role := range roles {
		want = append(want, role.Name)
	}
	for _, listed := range t.Node.All("token.roles") {
		id, name := listed.At("id").Text(), listed.At("name").Text()
		at := slices.IndexFunc(roles, func(role fixtures.Role) bool { return string(role.ID) == id || strings.EqualFold(role.Name, name) })
		if at >= 0 {
			got = append(got, roles[at].Name)
		} else if id+name != "" {
			others = append(others, nameAndIDOf(listed))
		}
	}
	if len(others) == 0 && (len(got) == 0 || len(distinct(got)) == len(want)) {
		return
	}
	t.Assuming(expectPlainRoles)
	t.Expect("roles that the token should not have", others).GuardsAccess().To(BeEmpty())
	t.Expect("the token's roles", distinct(got)).To(ConsistOf(want))
}

func expectPlainRoles(c *check.C) {
	c.Given(rolesRule, func() {
		accountToken(c).expectRecognizedRoles(c.GrantedRoles(c.Account(), check.OnProject(c.AccountProject())))
	})
}

// distinct is for roles, since one that is granted twice may be listed twice.
func distinct(names []string) []string { return slices.Compact(slices.Sorted(slices.Values(names))) }

func (t token) expectMethods(methods ...string) token {
	t.JudgedBy(methodsRule, func() { t.Expect("token.methods", t.methods()).To(ConsistOf(methods)) })
	return t
}

func (t token) methods() []string { return texts(t.All("token.methods")) }

// expectValidatesAsIssued asserts that a validation shows the token as its login did.
func expectValidatesAsIssued(c *check.C, t token, except ...string) {
	validation := expectValid(c, t.id)
	expectSameToken(validation, t, except...)
	validation.JudgedBy(subjectHeaderRule, func() { validation.ExpectHeader(subjectHeader).To(Equal(string(t.id))) })
}

// documentedFields are those that must not differ between a login and a validation. A vendor's own may.
var documentedFields = []string{
	"methods", "audit_ids", "is_domain", "roles", "catalog", "system", "application_credential.id", "application_credential.name",
	"application_credential.restricted", "user.id", "user.name", "user.domain.id", "user.domain.name", "user.password_expires_at",
	"project.id", "project.name", "project.domain.id", "project.domain.name", "domain.id", "domain.name",
}

// expectSameToken asserts that a validation shows what the login did, in any order.
func expectSameToken(validation *check.Reply, login token, except ...string) {
	// All in one step, since the judge too stops at the first difference.
	validation.JudgedBy(validationRule, func() {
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
	})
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
