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
func listedRoles(t v2.Access, user check.User) []role {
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

// expectToken asserts whose token it is and for which tenant, and its roles where the world gives them.
func expectToken(c *check.C, t v2.Access, user check.User, tenant check.Project) v2.Access {
	t.ExpectUser(user).ExpectTenant(tenant)
	if c.Has(check.World) {
		t.Expect("the user's roles", listedRoles(t, user)).To(ConsistOf(grantedRoles(c, user, tenant)))
	}
	return t
}

// expectValidAsIssued asserts that validation knows the token as the reply describes it.
func expectValidAsIssued(c *check.C, t v2.Access) { describedToken(c, t.ID).ExpectSameToken(t) }

// pause lets enough time pass for an expiry that is renewed to differ, even in whole seconds.
func pause(c *check.C) { c.Pause(c.Now().Add(2 * time.Second)) }

// expectRenewed asserts that a token expires one lifetime after its reply, which came a pause after the earlier one.
func expectRenewed(c *check.C, t, earlier v2.Access) {
	t.ExpectExpires().To(BeTemporally(">=", earlier.Expires().Add(time.Second)))
	t.ExpectExpires().To(hp.BeFullLifetime(c, t.Reply))
}

// margin is what a spec leaves of a lifetime for the requests that must still fall within it.
func margin(c *check.C) time.Duration {
	return max(hp.Lifetime(c)/20, min(hp.Lifetime(c)/2, time.Minute))
}

// skipIfLate skips the case if the reply came too late to show anything about the time before the deadline.
func skipIfLate(c *check.C, reply *check.Reply, deadline time.Time) *check.Reply {
	if !reply.Date.Before(deadline) {
		c.Skip("the token lifetime is too short for a server this slow: lengthen it, or give --control-url")
	}
	return reply
}
