package hpv3

import (
	"slices"
	"strings"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
)

// expectNamed takes an empty id and name to mean an entity that is empty or absent.
func (t token) expectNamed(path, id, name string) {
	t.ExpectText(path + ".id").To(Equal(id))
	t.ExpectText(path + ".name").To(check.BeNamed(name))
}

func (t token) expectUser(user check.User) token {
	t.expectNamed("token.user", user.ID, user.Name)
	t.expectNamed("token.user.domain", user.Domain.ID, user.Domain.Name)
	return t
}

func (t token) expectScope(want tokenScope) token {
	t.expectNamed("token.project", want.project.ID, want.project.Name)
	t.expectNamed("token.project.domain", want.project.Domain.ID, want.project.Domain.Name)
	t.expectNamed("token.domain", want.domain.ID, want.domain.Name)
	return t
}

// expectRoles asserts the roles of the scope and the global ones. No example shows a domain token, so there the
// global ones are optional. The examples of other tokens also list roles on the user's own domain.
func (t token) expectRoles(c *check.C, user check.User, scope tokenScope) token {
	var got []string
	for _, role := range t.All("token.roles") {
		got = append(got, label(role.At("id").Text(), role.At("name").Text()))
	}
	global := roleLabels(hp.GlobalRoles(c, user))
	want, optional := append(roleLabels(hp.TenantRoles(c, user, scope.project)), global...), roleLabels(c.GrantedRoles(user, check.OnDomain(user.Domain)))
	if scope.domain.ID != "" {
		want, optional = roleLabels(c.GrantedRoles(user, check.OnDomain(scope.domain))), global
	}
	got = slices.DeleteFunc(got, func(role string) bool { return slices.Contains(optional, role) && !slices.Contains(want, role) })
	t.Expect("the token's roles", distinct(got)).To(ConsistOf(distinct(want)))
	return t
}

func roleLabels(roles []fixtures.Role) []string {
	var found []string
	for _, role := range roles {
		found = append(found, label(string(role.ID), role.Name))
	}
	return found
}

func label(id, name string) string { return strings.ToLower(name) + " (" + id + ")" }

// distinct allows for a role that is granted twice, and listed twice.
func distinct(items []string) []string { return slices.Compact(slices.Sorted(slices.Values(items))) }
