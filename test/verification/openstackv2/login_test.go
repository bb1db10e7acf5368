package openstackv2

import (
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

// prefers settles a login that has both tenant fields by dropping one.
func prefers(field string) mutation.Bug {
	other := map[string]string{tenantID: tenantName, tenantName: tenantID}[field]
	return mutation.Ignores(other).Only(mutation.Where("with "+field, func(c *call) bool {
		return c.Get(field) != "" && c.Get(field) != "null"
	}))
}

// holds is the corner in which a field of the request is of one kind, and empty if that is text.
func holds(path, what string, kind tree.Kind) mutation.Condition {
	return mutation.Where(path+" is "+what, func(c *call) bool {
		return c.Has(path) && c.Select(path)[0].Kind == kind && (kind != tree.String || c.Get(path) == "")
	})
}

func loginMutants(m *mutation.Mutants) {
	const prefix = "openstack-v2.login."
	m.Add(prefix+"password", "answers 201", mutation.ReplacesStatus(http.StatusOK, http.StatusCreated)).OncePer(parsers...).OncePer(writers...)
	m.Add(prefix+"password", "gives the user's name for the id", mutation.Sets("access.user.id", "conformance-member")).OncePer(writers...)
	m.Add(prefix+"password", "answers in the request's format", mutation.Before(func(c *call) { c.Header.Set("Accept", c.Header.Get("Content-Type")) }))

	m.Add(prefix+"tenant", "ignores the tenant", ignoresTenant).OncePer(namings...).OncePer(parsers...).OncePer(writers...)
	m.Add(prefix+"tenant", "grants too much", grantsAdmin).OncePer(writers...)
	m.Add(prefix+"tenant", "adds a role that the user has on another tenant", grants("4004", "conformance-storage"))
	m.Add(prefix+"tenant", "gives a role's name for its id", editsRoles(func(role *tree.Node) { role.Set("id", role.Get("name")) }))
	m.Add(prefix+"tenant", "lists only the first role", mutation.Drops("access.user.roles.1", "access.user.roles.role.1")).OncePer(writers...)

	m.Add(prefix+"unscoped", "picks a tenant itself", mutation.Before(func(c *call) { c.Set(tenantName, "conformance-alpha") })).OncePer(parsers...)
	m.Add(prefix+"unscoped", "lists the roles on the user's tenants", grants("4003", "conformance-member"))

	m.Add(prefix+"non-ascii", "garbles the password", mutation.Before(func(c *call) { c.Set(password, mutation.Latin1(c.Get(password))) })).
		OncePer(mutation.WithAndWithout(mutation.Escaped)...).OncePer(parsers...)
	for _, path := range []string{"access.user.name", tenant + ".name"} {
		m.Add(prefix+"non-ascii", "encodes "+path+" twice", mutation.Rewrites(mutation.Latin1, path))
	}

	m.Add(prefix+"default-domain", "tries the password on each user of that name", mutation.AcceptsAsIf(func(c *call) {
		c.Set(password, string(namedUser(c).Password))
	})).OncePer(parsers...)
	m.Add(prefix+"default-domain", "takes the last tenant of that name", mutation.Chain(
		mutation.Sets(tenant+".id", "8007"), grants("4004", "conformance-storage")))

	m.Add(prefix+"id-and-name", "goes by the id", prefers(tenantID)).OncePer(parsers...)
	m.Add(prefix+"id-and-name", "crashes", crashesOnBadRequest)
	m.Add(prefix+"id-and-name-refused", "goes by the name", prefers(tenantName)).OncePer(parsers...)

	for _, field := range []string{tenantID, tenantName} {
		m.Add(prefix+"blank-tenant", "looks the blank up", mutation.Refuses(http.StatusUnauthorized)).
			OncePer(holds(field, "null", tree.Literal), holds(field, "empty", tree.String))
		m.Add(prefix+"blank-tenant-alone", "looks the blank up", mutation.Refuses(http.StatusUnauthorized)).
			OncePer(holds(field, "null", tree.Literal), holds(field, "empty", tree.String))
	}
	m.Add(prefix+"blank-tenant", "takes a blank id for no tenant at all", ignoresTenant).OncePer(holds(tenantID, "null", tree.Literal))
}

// comparesPasswords accepts a password that a comparison finds equal to the right one.
func comparesPasswords(equal func(given, right string) bool) mutation.Bug {
	return mutation.Before(func(c *call) {
		if right := string(namedUser(c).Password); equal(c.Get(password), right) {
			c.Set(password, right)
		}
	})
}

var checksNoPassword = comparesPasswords(func(_, _ string) bool { return true })

func loginRefusalMutants(m *mutation.Mutants) {
	const prefix = "openstack-v2.login."
	m.Add(prefix+"wrong-password", "checks no password", checksNoPassword).
		OncePer(parsers...).OncePer(writers...)
	m.Add(prefix+"wrong-password", "says 401 and sends a token all the same", mutation.After(func(c *call, r *response) {
		r.SetJSON("access", `{"token":{"id":"`+c.AdminToken()+`"}}`)
	}).Only(mutation.Not(wantsXML)))

	m.Add(prefix+"exact-password", "compares only as much as was sent",
		comparesPasswords(func(given, right string) bool { return strings.HasPrefix(right, given) })).OncePer(parsers...)
	m.Add(prefix+"exact-password", "compares only as much as it has stored", comparesPasswords(strings.HasPrefix)).OncePer(parsers...)
	m.Add(prefix+"exact-password", "ignores case", comparesPasswords(strings.EqualFold)).OncePer(parsers...)
	m.Add(prefix+"empty-password", "takes an empty password for an anonymous bind",
		comparesPasswords(func(given, _ string) bool { return given == "" })).OncePer(parsers...)

	notFound := mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusNotFound)
	m.Add(prefix+"unknown-user", "answers 404", notFound).OncePer(parsers...).OncePer(writers...)
	m.Add(prefix+"unknown-tenant", "issues an unscoped token", fallsBackOnNoTenant).OncePer(namings...).OncePer(parsers...)
	m.Add(prefix+"unknown-tenant", "answers 404", notFound)
	m.Add(prefix+"no-role", "issues an unscoped token", fallsBackOnNoTenant).OncePer(namings...).OncePer(parsers...)
	m.Add(prefix+"no-role", "crashes", mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusInternalServerError))
	m.Add(prefix+"disabled-tenant", "does not look whether the tenant is enabled",
		mutation.IgnoresDisabledProject).OncePer(namings...).OncePer(parsers...)
	m.Add(prefix+"disabled-user", "lets a disabled user in", mutation.IgnoresDisabledUser).OncePer(parsers...)

	m.Add(prefix+"refused-with-scope", "checks only the role when there is a tenant", checksNoPassword).
		OncePer(namings...).OncePer(parsers...)
	m.Add(prefix+"refused-with-scope", "checks only the role on a default tenant", checksNoPassword).
		OncePer(mutation.Where("a default tenant", func(c *call) bool { return namedUser(c).DefaultProject != "" }))
	m.Add(prefix+"refused-with-scope", "lets a disabled user in", mutation.IgnoresDisabledUser).OncePer(namings...).OncePer(parsers...)
	for _, refusal := range []string{
		"wrong-password", "exact-password", "empty-password", "unknown-user", "unknown-tenant", "no-role", "disabled-tenant", "disabled-user",
		"refused-with-scope",
	} {
		m.Add(id(prefix+refusal), "refuses every login", mutation.Refuses(http.StatusUnauthorized))
	}
}
