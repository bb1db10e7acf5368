package openstackv2

import (
	"slices"
	"strings"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// These assertions name the requirement that judges each value, so that a value which is wrong in every reply is one
// finding.

// expectUser asserts whose token it is.
func expectUser(t v2.Access, user check.User) v2.Access {
	const name, username = v2.UserPath + ".name", v2.UserPath + ".username"
	t.JudgedBy(passwordRule, func() { t.ExpectText(v2.UserPath + ".id").To(Equal(user.ID)) })
	// Keystone 2011.3 gives only username when it validates.
	if t.Node.At(name).Exists() || !t.Node.At(username).Exists() {
		t.JudgedBy(passwordRule, func() { t.ExpectText(name).To(check.BeNamed(user.Name)) })
	}
	if t.Node.At(username).Exists() {
		t.JudgedBy(passwordRule, func() { t.ExpectText(username).To(check.BeNamed(user.Name)) })
	}
	return t
}

// scopeRule is the requirement that judges the scope of a token for the tenant.
func scopeRule(tenant check.Project) reports.RequirementID {
	if tenant.ID == "" {
		return unscopedRule
	}
	return tenantRule
}

// expectTenant asserts the token's scope. For v2.NoTenant the tenant may be empty or absent.
func expectTenant(t v2.Access, tenant check.Project) v2.Access {
	t.JudgedBy(scopeRule(tenant), func() { t.ExpectText(v2.TenantPath + ".id").To(Equal(tenant.ID)) })
	t.JudgedBy(scopeRule(tenant), func() { t.ExpectText(v2.TenantPath + ".name").To(check.BeNamed(tenant.Name)) })
	return t
}

// expectScope asserts the tenant if the reply names one, which the document's examples do not, and the roles
// where the world gives them.
func expectScope(c *check.C, t v2.Access, user check.User, tenant check.Project) {
	if t.Node.At(v2.TenantPath).Exists() {
		expectTenant(t, tenant)
	}
	if enabled := v2.TenantPath + ".enabled"; t.Node.At(enabled).Exists() {
		t.JudgedBy(scopeRule(tenant), func() { t.ExpectText(enabled).To(BeElementOf("true", "1")) })
	}
	if c.Has(check.World) {
		expectRoles(c, t, user, tenant)
		expectMetadata(c, t, user, tenant)
	}
}

// grantedRoles returns the user's roles on a tenant. Its global ones may appear too, as on the first servers.
func grantedRoles(c *check.C, user check.User, tenant check.Project) (required, allowed []fixtures.Role) {
	if tenant.ID != "" {
		required = c.GrantedRoles(user, check.OnProject(tenant))
	}
	return required, slices.Concat(required, c.GrantedRoles(user, func(g fixtures.Grant) bool { return g.Global }))
}

// expectRoles goes by name, since Kilo sent no ids.
func expectRoles(c *check.C, t v2.Access, user check.User, tenant check.Project) {
	judge := scopeRule(tenant)
	required, allowed := grantedRoles(c, user, tenant)
	t.JudgedBy(judge, func() { expectNoOtherRoles(t, allowed) })
	t.JudgedBy(judge, func() { t.Expect("the user's roles", listedRoleNames(t)).To(ContainElements(roleNames(required))) })
	for i, name := range listedRoleNames(t) {
		if at := slices.Index(roleNames(allowed), name); at >= 0 && t.Roles()[i].At("id").Exists() {
			t.JudgedBy(judge, func() { t.Expect("a role's id", t.Roles()[i].At("id").Text()).To(Equal(string(allowed[at].ID))) })
		}
		if t.Roles()[i].At("tenantId").Exists() {
			t.JudgedBy(judge, func() { t.Expect("a role's tenantId", t.Roles()[i].At("tenantId").Text()).To(Equal(tenant.ID)) })
		}
	}
}

func expectNoOtherRoles(t v2.Access, allowed []fixtures.Role) {
	t.Expect("the roles that the token may not have", without(listedRoleNames(t), roleNames(allowed))).To(BeEmpty())
}

// expectMetadata judges what Keystone adds to its JSON, where clients read the ids of the roles.
func expectMetadata(c *check.C, t v2.Access, user check.User, tenant check.Project) {
	const isAdmin, roles = "access.metadata.is_admin", "access.metadata.roles"
	if t.Format == check.XML || !t.Node.At(isAdmin).Exists() && !t.Node.At(roles).Exists() {
		return
	}
	judge := scopeRule(tenant)
	required, allowed := grantedRoles(c, user, tenant)
	listed := func() (ids []string) {
		for _, id := range t.All(roles) {
			ids = append(ids, id.Text())
		}
		return ids
	}
	t.JudgedBy(judge, func() { t.ExpectText(isAdmin).NotTo(BeElementOf("1", "true")) })
	t.JudgedBy(judge, func() { t.Expect("the other ids in "+roles, without(listed(), roleIDs(allowed))).To(BeEmpty()) })
	t.JudgedBy(judge, func() { t.Expect(roles, listed()).To(ContainElements(roleIDs(required))) })
}

func listedRoleNames(t v2.Access) (names []string) {
	for _, name := range raw.Texts(t.Roles(), "name") {
		names = append(names, strings.ToLower(name))
	}
	return names
}

func roleNames(roles []fixtures.Role) (names []string) {
	for _, role := range roles {
		names = append(names, strings.ToLower(role.Name))
	}
	return names
}

func roleIDs(roles []fixtures.Role) (ids []string) {
	for _, role := range roles {
		ids = append(ids, string(role.ID))
	}
	return ids
}

func without(listed, allowed []string) []string {
	return slices.DeleteFunc(listed, func(item string) bool { return slices.Contains(allowed, item) })
}
