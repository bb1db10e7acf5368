package schemas

import "github.com/keystone-conformance/keystone-conformance/xsd"

const (
	times   = `"issued_at":"2031-05-06T07:08:09.000000Z","expires_at":"2031-05-06T08:08:09.000000Z"`
	v3User  = `"user":{"id":"u","name":"ada","domain":{"id":"d","name":"Default"}}`
	v3Scope = `"project":{"id":"p","name":"mill","domain":{"id":"d2","name":"North"}},"roles":[{"id":"r","name":"member"}]`
	v3Point = `{"id":"e","interface":"public","url":"https://dns.example.test","region":"north","service_id":"s"}`
	v3List  = `"catalog":[{"id":"s","type":"dns","name":"names","endpoints":[` + v3Point + `]}]`
	v3Token = `{"token":{"methods":["password"],` + times + `,` + v3User + `,` + v3Scope + `,` + v3List + `}}`
	project = `{"id":"p","name":"mill","domain_id":"d","enabled":true}`
	version = `{"id":"v3.8","status":"stable","links":[{"rel":"self","href":"https://id.example.test/v3/"}]}`

	v2Token  = `"token":{"id":"t","expires":"2031-05-06T07:08:09Z","tenant":{"id":"p","name":"mill"}}`
	v2User   = `"user":{"id":"u","name":"ada","roles":[{"id":"r","name":"member"}]}`
	v2List   = `[{"type":"dns","endpoints":[{"publicURL":"https://dns.example.test"}]}]`
	v2Access = `{"access":{` + v2Token + `,` + v2User + `,"serviceCatalog":` + v2List + `}}`
	v2Fault  = `{"unauthorized":{"code":401,"message":"no"}}`
	v3Fault  = `{"error":{"code":401,"title":"Unauthorized","message":"no"}}`

	v2NS      = ` xmlns="` + xsd.IdentityV2 + `"`
	xmlUser   = `<user id="u" name="Zoë"><roles/></user>`
	xmlAccess = `<access` + v2NS + `><token id="t" expires="2031-05-06T07:08:09Z"/>` + xmlUser + `</access>`
	xmlFault  = `<forbidden` + v2NS + ` code="403"><message>no</message></forbidden>`
)

// A valid body of each kind.
var (
	jsonBodies = map[Schema]string{
		V3Token:      v3Token,
		V3Fault:      v3Fault,
		V3Versions:   `{"versions":{"values":[` + version + `]}}`,
		V3Version:    `{"version":` + version + `}`,
		V3Projects:   `{"projects":[` + project + `]}`,
		V3Domains:    `{"domains":[{"id":"d","name":"North","enabled":true}]}`,
		V3Catalog:    `{` + v3List + `}`,
		V3System:     `{"system":[{"all":true}]}`,
		V2Access:     v2Access,
		V2Fault:      v2Fault,
		V2Tenants:    `{"tenants":[{"id":"p","name":"mill","enabled":true,"description":null}],"tenants_links":[]}`,
		V2Endpoints:  `{"endpoints":[{"type":"dns","publicURL":"https://dns.example.test"}]}`,
		V2Version:    `{"version":` + version + `}`,
		V2Extensions: `{"extensions":{"values":[{"name":"Keys","alias":"K","namespace":"urn:keys"}]}}`,
		HPV2Access:   v2Access,
		HPV2Refresh:  `{"access":{"token":{"id":"t","expires":1935817689000},"serviceCatalog":null}}`,
		HPFault:      v2Fault,
		HPV3Token:    v3Token,
		HPV3Projects: `{"ArrayList":[` + project + `]}`,
		HPV3Project:  `{"project":` + project + `}`,
		HPV3Versions: `[]`,
	}
	xmlBodies = map[Schema]string{
		V3Versions:   `<versions xmlns="` + xsd.Common + `"><version id="v2.0" status="stable"/></versions>`,
		V2Access:     xmlAccess,
		V2Fault:      xmlFault,
		V2Tenants:    `<tenants` + v2NS + `><tenant id="p" name="mill" enabled="true"><description/></tenant></tenants>`,
		V2Endpoints:  `<endpoints` + v2NS + `><endpoint publicURL="https://dns.example.test"/></endpoints>`,
		V2Version:    `<version xmlns="` + xsd.Common + `" id="v2.0" status="stable"><media-types/></version>`,
		V2Extensions: `<extensions xmlns="` + xsd.Common + `"><extension name="Keys" alias="K" namespace="urn:keys"/></extensions>`,
		HPV2Access:   xmlAccess,
		HPV2Refresh:  `<access` + v2NS + `><token id="t" expires="2031-05-06T07:08:09Z"/></access>`,
		HPFault:      xmlFault,
		HPV3Token: `<token xmlns="` + xsd.IdentityV3 + `"><expires_at>2031-05-06T08:08:09Z</expires_at>` +
			`<issued_at>2031-05-06T07:08:09Z</issued_at><methods>password</methods><domain/><project/>` +
			`<user id="u" name="ada"><domain id="d" name="North"/></user></token>`,
		HPV3Projects: `<projects/>`,
		HPV3Project:  `<project/>`,
		HPV3Versions: `<anything/>`,
	}
)
