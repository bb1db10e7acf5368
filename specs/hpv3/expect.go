package hpv3

import (
	"slices"
	"strings"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
)

// expectInDomain asserts the user or project at a path, with its domain. A field that is wrong is left to the
// requirement that is given, but another user or project is not.
func (t answer) expectInDomain(judge reports.RequirementID, path string, want hp.Named, domain check.Domain) {
	exactly := func() {
		want.ExpectAt(t.Reply, path)
		hp.Named(domain).ExpectAt(t.Reply, path+".domain")
	}
	isNamesake := t.Node.At(path+".id").Text() != want.ID && hp.Named(domain).IsAnotherAt(t.Reply, path+".domain")
	if want.IsAnotherAt(t.Reply, path) || isNamesake {
		exactly()
	}
	t.leaveTo(judge, exactly)
}

func (t answer) expectUser(user check.User) answer {
	t.expectInDomain(loginRule, "token.user", hp.Named{ID: user.ID, Name: user.Name}, user.Domain)
	return t
}

// expectScope takes a project or domain that is empty for one that is absent.
func (t answer) expectScope(want tokenScope) answer {
	project, domain := hp.Named{ID: want.project.ID, Name: want.project.Name}, hp.Named(want.domain)
	// Where even a password gets no scope into the reply, its absence says nothing about this request.
	lacks := func(path string, judge reports.RequirementID) bool {
		return t.Node.At("token").Exists() && len(t.Node.At(path).Keeping("id", "name").Members()) == 0 && !t.c.FailsInRun(judge)
	}
	if project.ID != "" && lacks("token.project", projectRule) {
		project.ExpectAt(t.Reply, "token.project")
	}
	if domain.ID != "" && lacks("token.domain", domainRule) || domain.IsAnotherAt(t.Reply, "token.domain") {
		domain.ExpectAt(t.Reply, "token.domain")
	}
	t.expectInDomain(projectRule, "token.project", project, want.project.Domain)
	t.leaveTo(domainRule, func() { domain.ExpectAt(t.Reply, "token.domain") })
	return t
}

// expectRoles asserts the roles of the scope and the global ones. No example shows a domain token, so there the
// global ones are optional. The examples of other tokens also list roles on the user's own domain.
func (t answer) expectRoles(c *check.C, user check.User, scope tokenScope) answer {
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
	t.leaveTo("hp-v3.scope.roles", func() { t.Expect("the token's roles", distinct(got)).To(ConsistOf(distinct(want))) })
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
