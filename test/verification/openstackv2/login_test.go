package openstackv2

import (
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

// prefersTenantField settles a login that has both tenant fields by dropping one.
func prefersTenantField(field string) mutation.Bug {
	other := map[string]string{tenantID: tenantName, tenantName: tenantID}[field]
	return mutation.Ignores(other).Only(mutation.Where("with "+field, func(c *mutation.Call) bool {
		return c.Get(field) != "" && c.Get(field) != "null"
	}))
}

// fieldIs holds where a field of the request is of one kind, and empty if that is text.
func fieldIs(path, what string, kind tree.Kind) mutation.Condition {
	return mutation.Where(path+" is "+what, func(c *mutation.Call) bool {
		return c.Has(path) && c.Select(path)[0].Kind == kind && (kind != tree.String || c.Get(path) == "")
	})
}

func addLoginMutants(m *mutation.Mutants) {
	const prefix = "openstack-v2.login."
	m.Add(prefix+"password", "answers 201", mutation.ReplacesStatus(http.StatusOK, http.StatusCreated)).OncePer(requestFormats...).OncePer(replyFormats...)
	m.Add(prefix+"password", "gives the user's name for the id", mutation.Sets("access.user.id", "conformance-member")).OncePer(replyFormats...)
	m.Add(prefix+"password", "answers in the request's format", mutation.Before(func(c *mutation.Call) { c.Header.Set("Accept", c.Header.Get("Content-Type")) }))

	m.Add(prefix+"tenant", "ignores the tenant", ignoresTenant).OncePer(namings...).OncePer(requestFormats...).OncePer(replyFormats...)
	m.Add(prefix+"tenant", "grants too much", addsAdminRole).OncePer(replyFormats...)
	m.Add(prefix+"tenant", "adds a role that the user has on another tenant", addsRole("4004", "conformance-storage"))
	m.Add(prefix+"tenant", "gives a role's name for its id", editsRoles(func(role *tree.Node) { role.Set("id", role.Get("name")) }))
	m.Add(prefix+"tenant", "lists only the first role", mutation.Drops("access.user.roles.1", "access.user.roles.role.1")).OncePer(replyFormats...)

	m.Add(prefix+"unscoped", "picks a tenant itself", mutation.Before(func(c *mutation.Call) { c.Set(tenantName, "conformance-alpha") })).OncePer(requestFormats...)
	m.Add(prefix+"unscoped", "lists the roles on the user's tenants", addsRole("4003", "conformance-member"))

	m.Add(prefix+"non-ascii", "garbles the password", mutation.Before(func(c *mutation.Call) { c.Set(password, mutation.Latin1(c.Get(password))) })).
		OncePer(mutation.WithAndWithout(mutation.Escaped)...).OncePer(requestFormats...)
	for _, path := range []string{"access.user.name", tenant + ".name"} {
		m.Add(prefix+"non-ascii", "encodes "+path+" twice", mutation.Rewrites(mutation.Latin1, path))
	}

	m.Add(prefix+"default-tenant", "grants too much", addsAdminRole).OncePer(loginOf("conformance-settled"), loginOf("conformance-homeless"))

	m.Add(prefix+"id-and-name", "goes by the id", prefersTenantField(tenantID)).OncePer(requestFormats...)
	m.Add(prefix+"id-and-name", "crashes", crashesOnBadRequest)
	m.Add(prefix+"id-and-name-refused", "goes by the name", prefersTenantField(tenantName)).OncePer(requestFormats...)

	for _, field := range []string{tenantID, tenantName} {
		m.Add(prefix+"blank-tenant", "looks the blank up", mutation.Refuses(http.StatusUnauthorized)).
			OncePer(fieldIs(field, "null", tree.Literal), fieldIs(field, "empty", tree.String))
		m.Add(prefix+"blank-tenant-alone", "looks the blank up", mutation.Refuses(http.StatusUnauthorized)).
			OncePer(fieldIs(field, "null", tree.Literal), fieldIs(field, "empty", tree.String))
	}
	m.Add(prefix+"blank-tenant", "takes a blank id for no tenant at all", ignoresTenant).OncePer(fieldIs(tenantID, "null", tree.Literal))
}

// comparesPasswords accepts a password that a comparison finds equal to the right one.
func comparesPasswords(equal func(given, right string) bool) mutation.Bug {
	return mutation.Before(func(c *mutation.Call) {
		if right := string(namedUser(c).Password); equal(c.Get(password), right) {
			c.Set(password, right)
		}
	})
}

var (
	checksNoPassword = comparesPasswords(func(_, _ string) bool { return true })
	bindsAnonymously = comparesPasswords(func(given, _ string) bool { return given == "" })
)

func addLoginRefusalMutants(m *mutation.Mutants) {
	const prefix = "openstack-v2.login."
	m.Add(prefix+"wrong-password", "checks no password", checksNoPassword).
		OncePer(requestFormats...).OncePer(replyFormats...)
	m.Add(prefix+"wrong-password", "says 401 and sends a token all the same", mutation.After(func(c *mutation.Call, r *mutation.Response) {
		r.SetJSON("access", `{"token":{"id":"`+c.AdminToken()+`"}}`)
	}).Only(mutation.Not(wantsXML)))

	m.Add(prefix+"exact-password", "compares only as much as was sent",
		comparesPasswords(func(given, right string) bool { return strings.HasPrefix(right, given) })).OncePer(requestFormats...)
	m.Add(prefix+"exact-password", "compares only as much as it has stored", comparesPasswords(strings.HasPrefix)).OncePer(requestFormats...)
	m.Add(prefix+"exact-password", "ignores case", comparesPasswords(strings.EqualFold)).OncePer(requestFormats...)
	m.Add(prefix+"empty-password", "takes an empty password for an anonymous bind", bindsAnonymously).OncePer(requestFormats...)

	notFound := mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusNotFound)
	m.Add(prefix+"unknown-user", "answers 404", notFound).OncePer(requestFormats...).OncePer(replyFormats...)
	m.Add(prefix+"unknown-tenant", "issues an unscoped token", fallsBackOnNoTenant).OncePer(namings...).OncePer(requestFormats...)
	m.Add(prefix+"unknown-tenant", "answers 404", notFound)
	m.Add(prefix+"no-role", "issues an unscoped token", fallsBackOnNoTenant).OncePer(namings...).OncePer(requestFormats...)
	m.Add(prefix+"no-role", "crashes", mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusInternalServerError))
	m.Add(prefix+"disabled-tenant", "does not look whether the tenant is enabled",
		mutation.IgnoresDisabledProject).OncePer(namings...).OncePer(requestFormats...)
	m.Add(prefix+"disabled-user", "lets a disabled user in", mutation.IgnoresDisabledUser).OncePer(requestFormats...)

	m.Add(prefix+"refused-with-scope", "checks only the role when there is a tenant", checksNoPassword).
		OncePer(namings...).OncePer(requestFormats...)
	m.Add(prefix+"refused-with-scope", "checks only the role on a default tenant", checksNoPassword).
		OncePer(mutation.Where("a default tenant", func(c *mutation.Call) bool { return namedUser(c).DefaultProject != "" }))
	m.Add(prefix+"refused-with-scope", "lets a disabled user in", mutation.IgnoresDisabledUser).OncePer(namings...).OncePer(requestFormats...)
	for _, refusal := range []string{
		"wrong-password", "exact-password", "empty-password", "unknown-user", "unknown-tenant", "no-role", "disabled-tenant", "disabled-user",
		"refused-with-scope",
	} {
		m.Add(reports.RequirementID(prefix+refusal), "refuses every login", mutation.Refuses(http.StatusUnauthorized))
	}
}
