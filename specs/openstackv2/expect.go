package openstackv2

import (
	"net/http"
	"slices"
	"strings"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

func expectIssued(reply *check.Reply) v2.Access {
	return v2.ExpectIssued(reply, http.StatusOK, http.StatusNonAuthoritativeInfo)
}

// expectLoginRefused asserts that one request is refused while another succeeds, so that a server that refuses all
// cannot pass. The success comes last, since it resets the count of failures that leads to a lock-out.
func expectLoginRefused(c *check.C, working, refused check.Request, statuses ...int) *check.Reply {
	refusal := v2.ExpectRefused(c.Send(refused), statuses...)
	expectIssued(c.Send(working))
	return refusal
}

// expectAuthRefused is expectLoginRefused for a well-formed body, beside the account's login in the same formats.
func expectAuthRefused(c *check.C, f v2.Formats, auth v2.Login, statuses ...int) *check.Reply {
	return expectBodyRefused(c, f, auth.Body(f.Request), statuses...)
}

// expectBodyRefused is expectAuthRefused for any body.
func expectBodyRefused(c *check.C, f v2.Formats, body string, statuses ...int) *check.Reply {
	return expectLoginRefused(c, loginRequest(c, f, accountLogin(c)), loginRequestWithBody(c, f, body), statuses...)
}

func expectFaultName(reply *check.Reply, name string) {
	reply.Expect("the fault's name", reply.Fault().Name).To(Equal(name))
}

// expectScope asserts the tenant if the reply names one, which the document's examples do not, and the roles
// where the world gives them.
func expectScope(c *check.C, t v2.Access, user check.User, tenant check.Project) {
	if t.At(v2.TenantPath).Exists() {
		t.ExpectTenant(tenant)
	}
	if enabled := v2.TenantPath + ".enabled"; t.At(enabled).Exists() {
		t.ExpectText(enabled).To(BeElementOf("true", "1"))
	}
	if c.Has(check.World) {
		expectRoles(c, t, user, tenant)
	}
}

// expectRoles goes by name, since Kilo sent no ids. It ignores global roles, which only the first servers had.
func expectRoles(c *check.C, t v2.Access, user check.User, tenant check.Project) {
	var want []string
	if tenant.ID != "" {
		want = roleNames(c.GrantedRoles(user, check.OnProject(tenant)))
	}
	global := roleNames(c.GrantedRoles(user, func(g fixtures.Grant) bool { return g.Global }))
	var got []string
	for _, role := range t.Roles() {
		name := strings.ToLower(role.At("name").Text())
		if !slices.Contains(got, name) && (slices.Contains(want, name) || !slices.Contains(global, name)) {
			got = append(got, name)
		}
		if at := slices.Index(roleNames(c.World().Roles), name); at >= 0 && role.At("id").Exists() {
			t.Expect("the id of the role "+name, role.At("id").Text()).To(Equal(string(c.World().Roles[at].ID)))
		}
		if on := role.At("tenantId"); on.Exists() {
			t.Expect("the tenantId of the role "+name, on.Text()).To(Equal(tenant.ID))
		}
	}
	t.Expect("the user's roles", got).To(ConsistOf(want))
}

func roleNames(roles []fixtures.Role) []string {
	names := make([]string, len(roles))
	for i, role := range roles {
		names[i] = strings.ToLower(role.Name)
	}
	return names
}
