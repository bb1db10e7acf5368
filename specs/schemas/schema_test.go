package schemas

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/keystone-conformance/keystone-conformance/xsd"
)

func TestEachKind(t *testing.T) {
	for schema, k := range kinds {
		t.Run(schema.String(), func(t *testing.T) {
			t.Parallel()
			if got := schema.CheckJSON([]byte(jsonBodies[schema])); got != nil {
				t.Errorf("valid JSON: %q", got)
			}
			if k.definition != "" && schema.CheckJSON([]byte(`{}`)) == nil {
				t.Error("{} is accepted")
			}
			if got := schema.CheckXML([]byte(xmlBodies[schema])); (got == nil) != (k.namespace != "") {
				t.Errorf("valid XML: %q", got)
			}
			if k.namespace != undocumented && schema.CheckXML([]byte(`<roles`+v2NS+`/>`)) == nil {
				t.Error("another element of the schema is accepted as the root")
			}
		})
	}
}

func TestNoSchemaAcceptsAnything(t *testing.T) {
	var none Schema
	if none.CheckJSON([]byte("?")) != nil || none.CheckXML([]byte("?")) != nil || none.String() != "none" {
		t.Error("the zero Schema has rules")
	}
}

// edit replaces the first old in a kind's valid body, and names the violation that must follow, if any.
type edit struct {
	schema              Schema
	old, new, violation string
}

func (e edit) run(t *testing.T, body string, check func([]byte) []string) {
	t.Helper()
	if !strings.Contains(body, e.old) {
		t.Fatalf("%s has no %s", e.schema, e.old)
	}
	got := check([]byte(strings.Replace(body, e.old, e.new, 1)))
	says := func(violation string) bool { return strings.Contains(violation, e.violation) }
	if (e.violation == "") != (got == nil) || got != nil && !slices.ContainsFunc(got, says) {
		t.Errorf("%s with %.60s for %.60s: got %q, want %q", e.schema, e.new, e.old, got, e.violation)
	}
}

func TestJSONEdits(t *testing.T) {
	for _, e := range []edit{
		{V3Token, `"methods"`, `"vendor":{"Catalog":1e999999999},"methods"`, ""},
		{V3Token, `09.000000Z`, `09.123456789+05:30`, ""},
		{V3Token, `T07:08:09.000000Z`, `t07:08:09z`, ""},
		{V3Token, `"region":"north"`, `"region":null`, ""},
		{V3Token, `"region":"north"`, `"region_id":"north"`, ""},
		{V3Token, `,"name":"names","endpoints":[` + v3Point + `]`, ``, ""},
		{V3Token, v3Point, ``, ""},
		{V3Token, `"name":"ada"`, `"name":"ada","password_expires_at":"2032-01-02T03:04:05.000000"`, ""},
		{V3Token, `"region":"north",`, ``, "$.token.catalog[0].endpoints[0].region: is required"},
		{V3Token, `"catalog"`, `"Catalog"`, "$.token.Catalog: is a documented key in the wrong case"},
		{V3Token, v3List, `"catalog":null`, "$.token.catalog: must be array, not null"},
		{V3Token, `[` + v3Point + `]`, `{}`, "$.token.catalog[0].endpoints: must be array, not object"},
		{V3Token, `"id":"u"`, `"id":""`, "$.token.user.id: must be a string that is not blank"},
		{V3Token, `09.000000Z`, `09`, "$.token.issued_at: must be an RFC 3339 time"},
		{V3Token, `05-06`, `04-31`, "$.token.issued_at: must be an RFC 3339 time"},
		{V3Token, `"roles"`, `"rights"`, "$.token.roles: is required"},
		{V3Token, `"roles"`, `"system":{"all":true},"roles"`, "$.token.system: must be absent"},
		{V3Token, `"public"`, `"publicURL"`, "interface: must be one of"},
		{V3Token, `"id":"u"`, `"id":"u","\u0069d":"u"`, "$.token.user.id: the key is repeated"},
		{V3Token, `ada`, "a\xffa", "not valid UTF-8"},
		{V3Token, `{`, "\uFEFF{", "byte order mark"},
		{V3Token, `]}]}}`, `]}]}} {}`, "more data follows"},
		{V3Token, `]}]}}`, `]}]}}}`, "more data follows"},
		{V3Token, `]}]}}`, `]}]}`, "unexpected EOF"},
		{V3Token, `["password"]`, `["password",]`, "not well-formed"},
		{V3Token, `["password"]`, strings.Repeat("[", 100), "nested"},
		{V3Fault, `401`, `"401"`, "$.error.code: must be integer"},
		{V3Fault, `401`, `1e999999999`, "$.error.code: must be"},
		{V3Versions, `{"values":[` + version + `]}`, `[` + version + `]`, ""},
		{V3Versions, version, ``, "$.versions.values: must not be empty"},

		{V2Access, `"id":"r",`, ``, ""},
		{V2Access, `"type"`, `"Name":"x","type"`, "Name: is a documented key in the wrong case"},
		{V2Fault, `401`, `"401"`, ""},
		{V2Fault, v2Fault, v3Fault, ""},
		{V2Fault, `401`, `403`, "$.unauthorized.code: must be one of"},
		{V2Fault, `unauthorized`, `refused`, "exactly one of the keys"},
		{HPFault, `401`, `"401"`, "$.unauthorized.code: must be integer"},
		{HPFault, v2Fault, v3Fault, "exactly one of the keys"},
		{HPV2Access, `{"id":"p","name":"mill"}`, `{}`, ""},
		{HPV2Access, `"id":"p",`, ``, "$.access.token.tenant.id: is required"},
		{HPV2Access, `"id":"r",`, ``, "$.access.user.roles[0].id: is required"},
		{HPV2Access, v2User + ",", ``, "$.access.user: is required"},
		{HPV2Access, v2List, `null`, "$.access.serviceCatalog: must be array"},
		{HPV2Access, `"2031-05-06T07:08:09Z"`, `1935817689000`, "$.access.token.expires: must be string"},
		{HPV2Refresh, `1935817689000`, `1935817689`, "$.access.token.expires: must be greater"},
		{HPV3Token, `"methods"`, `"domain":{"otherAttributes":{}},"methods"`, ""},
		{HPV3Token, `,"domain":{"id":"d2","name":"North"}`, ``, "$.token.project.domain: is required"},
		{HPV3Projects, `true`, `"true"`, "$.ArrayList[0].enabled: must be boolean"},
	} {
		e.run(t, jsonBodies[e.schema], e.schema.CheckJSON)
	}
}

func TestXMLEdits(t *testing.T) {
	for _, e := range []edit{
		{HPV2Access, xmlUser, ``, "/access: lacks the child user"},
		{HPV2Access, xsd.IdentityV2, xsd.IdentityV3, "/access: must be in the namespace " + xsd.IdentityV2},
		{HPV2Refresh, `</access>`, xmlUser + `</access>`, ""},
		{HPV2Refresh, `id="t"`, ``, "/access/token/@id: is required"},
		{HPFault, `403`, `200`, "/forbidden/@code: must be"},
		{HPFault, `403`, `401`, "/forbidden/@code: must be"},
		{HPFault, `<forbidden`, `<!DOCTYPE forbidden><forbidden`, "DOCTYPE"},
		{HPV3Token, `<project/>`, `<project id="p" name="mill"/>`, "/token/project: lacks the child domain"},
		{HPV3Token, ` id="d" name="North"`, ``, "/token/user/domain/@id: is required"},
		{HPV3Projects, `/>`, `>`, "not well-formed"},
	} {
		e.run(t, xmlBodies[e.schema], e.schema.CheckXML)
	}
}

func TestAllViolationsInOrderAndNoValues(t *testing.T) {
	body := `{"access":{"token":{"id":7,"expires":"a-secret"},"User":{},"\u001b":1,"\u001b":2}}`
	want := []string{
		`$.access.User: is a documented key in the wrong case`,
		`$.access.token.expires: must be an RFC 3339 time`,
		`$.access.token.id: must be string, not integer`,
		`$.access.user: is required`,
		`$.access["\x1b"]: the key is repeated`,
	}
	if diff := cmp.Diff(want, V2Access.CheckJSON([]byte(body))); diff != "" {
		t.Error(diff)
	}
}
