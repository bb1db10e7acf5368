package hpv2

import (
	"net/http"
	"net/url"
	"slices"
	"strings"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// term is a word for one value in a role filter, and for the roles that go with a service.
type term string

// The terms. A template is that of the service of the same name, unless the word says otherwise.
const (
	global   term = "global"
	identity term = "identity"
	swift    term = "swift"
	compute  term = "compute"
	// dns is a service of which the account has no role.
	dns term = "dns"
	// foreignCompute is a compute template that the account's tenant is not associated with.
	foreignCompute term = "foreign-compute"
	unknown        term = "unknown"
	blank          term = ""
)

// filter is a query for some of a token's roles. A parameter without terms is not sent.
type filter struct {
	services, templates []term
	// want names the roles that are left. With none, the answer is 401.
	want []term
	// elsewhere sends the filter for the account's second tenant, where it has no role of Swift or compute.
	elsewhere bool
}

func services(terms ...term) filter { return filter{services: terms} }

func templates(terms ...term) filter { return filter{templates: terms} }

func (f filter) andTemplates(terms ...term) filter {
	f.templates = terms
	return f
}

func (f filter) gives(terms ...term) filter {
	f.want = terms
	return f
}

func (f filter) onSecondTenant() filter {
	f.elsewhere = true
	return f
}

func (f filter) String() string {
	word := func(t term) string { return string(t) }
	name := strings.ReplaceAll(f.query(word, word, ","), "HP-IDM-", "")
	if f.elsewhere {
		name += " on the second tenant"
	}
	return name
}

// query joins the services by the comma given, and the templates by a plain one. The document has both spellings.
func (f filter) query(service, template func(term) string, comma string) string {
	var parameters []string
	add := func(name string, terms []term, value func(term) string, comma string) {
		var values []string
		for _, t := range terms {
			values = append(values, value(t))
		}
		if values != nil {
			parameters = append(parameters, name+"="+strings.Join(values, comma))
		}
	}
	add("HP-IDM-serviceId", f.services, service, comma)
	add("HP-IDM-endpointTemplateId", f.templates, template, ",")
	return strings.Join(parameters, "&")
}

func (f filter) on(c *check.C, request check.Request) check.Request {
	return request.RawQuery(f.query(
		func(t term) string { return url.QueryEscape(t.serviceID(c)) },
		func(t term) string { return url.QueryEscape(t.templateID(c)) },
		"%2C"))
}

// isLiteral reports whether the term is sent as it is.
func (t term) isLiteral() bool { return t == global || t == unknown || t == blank }

func (t term) service(c *check.C) fixtures.Service {
	switch t {
	case identity:
		return check.WorldEntry(c, c.World().Services, "identity service", ofType("identity"))
	case swift:
		return check.WorldEntry(c, c.World().Services, "Object Storage service", hp.IsSwift)
	case dns:
		return c.Service(check.DNSService)
	default:
		return c.Service(check.ComputeService)
	}
}

func (t term) serviceID(c *check.C) string {
	if t.isLiteral() {
		return string(t)
	}
	return string(t.service(c).ID)
}

func (t term) templateID(c *check.C) string {
	if t.isLiteral() {
		return string(t)
	}
	return string(check.WorldEntry(c, t.service(c).Endpoints, string(t)+" endpoint template", func(e fixtures.Endpoint) bool {
		associated := e.Global || slices.Contains(e.Projects, fixtures.ID(c.AccountProject().ID))
		return !e.Disabled && associated == (t != foreignCompute)
	}).ID)
}

// expect sends the filter with a request that gets the account's token for a tenant.
func (f filter) expect(c *check.C, requestFor func(check.Project) check.Request) {
	project, working := c.AccountProject(), services(compute)
	if f.elsewhere {
		project, working = c.Project(check.Beta), services(identity)
	}
	request := requestFor(project)
	if f.want == nil {
		expectRequestRefused(c, working.on(c, request), f.on(c, request), http.StatusUnauthorized)
		return
	}
	user, granted := c.Account(), grantedRoles(c, c.Account(), project)
	t := expectIssued(c, f.on(c, request)).expectUser(user)
	t.leaveTo(tenantRule, func() { hp.Named{ID: project.ID, Name: project.Name}.ExpectAt(t.Reply, v2.TenantPath) })
	want := slices.DeleteFunc(slices.Clone(granted), func(r role) bool { return !f.wants(c, r) })
	// Whether a service brings its global roles along is left open: the text says no, and an example yes.
	open := idsOf(slices.DeleteFunc(granted, func(r role) bool { return !r.isGlobal() || f.wants(c, r) || !f.wantsService(c, r.ServiceID) }))
	if got := roleIDsIn(c, t, user); len(got) > 0 {
		got = slices.DeleteFunc(got, func(id string) bool { return slices.Contains(open, id) })
		t.Expect("the ids of the roles that are left", got).To(ConsistOf(idsOf(want)))
	}
	t.leaveTo(passwordRule, func() {
		got := slices.DeleteFunc(listedRoles(t, user), func(r role) bool { return slices.Contains(open, r.ID) })
		t.Expect("the user's roles", got).To(ConsistOf(want))
	})
}

func (f filter) wants(c *check.C, r role) bool {
	if r.isGlobal() {
		return slices.Contains(f.want, global)
	}
	return f.wantsService(c, r.ServiceID)
}

func (f filter) wantsService(c *check.C, id string) bool {
	return slices.ContainsFunc(f.want, func(t term) bool { return t.serviceID(c) == id })
}
