package hpv2

import (
	"slices"
	"strings"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// role is a role as a token lists it, with its name in lower case.
type role struct{ ID, Name, ServiceID, TenantID string }

// grantedRoles returns the roles of a token: the user's on the tenant, and the global ones.
func grantedRoles(c *check.C, user check.User, tenant check.Project) []role {
	var roles []role
	for _, r := range hp.TenantRoles(c, user, tenant) {
		roles = append(roles, role{string(r.ID), strings.ToLower(r.Name), string(r.Service), tenant.ID})
	}
	for _, r := range hp.GlobalRoles(c, user) {
		roles = append(roles, role{string(r.ID), strings.ToLower(r.Name), string(r.Service), ""})
	}
	return roles
}

func (r role) isGlobal() bool { return r.TenantID == "" }

// listedRoles reads a token's roles, each once, since one of the document's examples repeats a role.
func listedRoles(t answer, user check.User) []role {
	var roles []role
	for _, node := range t.Roles() {
		text := func(path string) string { return node.At(path).Text() }
		r := role{text("id"), strings.ToLower(text("name")), text("serviceId"), text("tenantId")}
		// The early examples give a global role the token's tenant.
		if r.TenantID == t.At(v2.TenantPath+".id").Text() && r.isGranted(user, isGlobalGrant) {
			r.TenantID = ""
		}
		// The document knows no grant on a domain, so a server may show one or not.
		if !slices.Contains(roles, r) && !r.isGranted(user, isDomainGrant) {
			roles = append(roles, r)
		}
	}
	return roles
}

func isGlobalGrant(grant fixtures.Grant) bool { return grant.Global }

func isDomainGrant(grant fixtures.Grant) bool { return grant.Domain != "" }

func (r role) isGranted(user check.User, how func(fixtures.Grant) bool) bool {
	return slices.ContainsFunc(user.Entry.Roles, func(grant fixtures.Grant) bool { return string(grant.Role) == r.ID && how(grant) })
}

// roleIDsIn names a token's roles as the world does. It knows a role by its id or else by its name, so that a flaw in
// one of the two is not taken for another role.
func roleIDsIn(c *check.C, t answer, user check.User) []string {
	var ids []string
	for _, listed := range listedRoles(t, user) {
		known := c.World().Roles
		at := slices.IndexFunc(known, func(r fixtures.Role) bool { return string(r.ID) == listed.ID })
		if at < 0 {
			at = slices.IndexFunc(known, func(r fixtures.Role) bool { return strings.EqualFold(r.Name, listed.Name) })
		}
		if at >= 0 {
			ids = append(ids, string(known[at].ID))
		} else if listed.ID != "" {
			ids = append(ids, listed.ID)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(ids)))
}

func idsOf(roles []role) []string {
	var ids []string
	for _, r := range roles {
		ids = append(ids, r.ID)
	}
	return ids
}

// expectToken asserts whose token it is and for which tenant, and its roles where the world gives them.
func expectToken(c *check.C, t answer, user check.User, tenant check.Project) answer {
	t.expectUser(user).expectTenant(tenant)
	if c.Has(check.World) {
		t.leaveTo(passwordRule, func() {
			t.Expect("the user's roles", listedRoles(t, user)).To(ConsistOf(grantedRoles(c, user, tenant)))
		})
	}
	return t
}

// expectValidAsIssued asserts that validation knows the token as the reply describes it.
func expectValidAsIssued(c *check.C, t answer) { describedToken(c, t.ID).expectSameToken(t) }

// expectRenewed asserts that a token expires one lifetime after its reply, which came a pause after the earlier one.
func expectRenewed(c *check.C, t, earlier answer) {
	t.expectFullLifetime(c)
	expectLaterExpiry(t, earlier)
}

func expectLaterExpiry(t, earlier answer) {
	t.ExpectExpires().To(BeTemporally(">=", earlier.Expires().Add(time.Second)))
}

// expectUnchangedBy asserts that validation says the same of a token before and after an action, a pause apart.
func expectUnchangedBy(c *check.C, token check.Token, act func()) {
	before := describedToken(c, token)
	hp.Pause(c)
	act()
	after := describedToken(c, token)
	for _, path := range []string{v2.ExpiresPath, v2.TenantPath + ".id"} {
		after.Expect(path, after.Node.At(path).Text()).To(Equal(before.Node.At(path).Text()))
	}
}
