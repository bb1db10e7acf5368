package schemas

import (
	"testing"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/xsd"
)

func TestOlderFormsWarnAndHideNoFlaw(t *testing.T) {
	jsonAccess := func(expires, user string) string {
		return `{"access":{"token":{"id":"t","expires":"` + expires + `"},"user":{"id":"u"` + user + `}}}`
	}
	xmlAccess := func(expires, user string) string {
		return `<access xmlns="` + xsd.IdentityV2 + `"><token id="t" expires="` + expires + `"/><user id="u" ` + user + `><roles/></user></access>`
	}
	const zoned, zoneless = "2030-01-02T03:04:05Z", "2030-01-02T03:04:05.678"
	const oldVersion = `<version xmlns="http://docs.openstack.org/common/api/v2.0" `
	for _, form := range []struct{ name, older, flawed string }{
		{"no zone", jsonAccess(zoneless, `,"name":"n"`), jsonAccess("tomorrow", `,"name":"n"`)},
		{"no zone in XML", xmlAccess(zoneless, `name="n"`), xmlAccess("2030-01-02", `name="n"`)},
		{"username", jsonAccess(zoned, `,"username":"n"`), jsonAccess(zoned, ``)},
		{"username in XML", xmlAccess(zoned, `username="n"`), xmlAccess(zoned, ``)},
		{"tenants under values", `{"tenants":{"values":[{"id":"1","name":"n","enabled":true}]}}`, `{"tenants":{"values":[{"id":"1"}]}}`},
		{"tenants in an object", `{"tenants":{"values":[]}}`, `{"tenants":{}}`},
		{
			"wrapped extensions", `{"extensions":{"values":[{"extension":{"name":"n","alias":"a","namespace":"urn:n"}}]}}`,
			`{"extensions":{"values":[{"extension":{"name":"n"}}]}}`,
		},
		{"the version's namespace", oldVersion + `id="v2.0" status="stable"/>`, oldVersion + `id="v2.0"/>`},
		{"IdentityFault", `{"IdentityFault":{"code":415,"message":"m"}}`, `{"IdentityFault":{"code":415}}`},
	} {
		t.Run(form.name, func(t *testing.T) {
			if finding, err := Validate(reports.OpenStackV2, []byte(form.older)); err != nil || finding.Violations != nil || finding.Warnings == nil {
				t.Errorf("the older form should only warn: %+v, %v", finding, err)
			}
			if finding, err := Validate(reports.OpenStackV2, []byte(form.flawed)); err != nil || finding.Violations == nil {
				t.Errorf("the flawed body should be refused: %+v, %v", finding, err)
			}
		})
	}
}
