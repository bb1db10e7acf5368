package wire

import (
	"encoding/json"
	"encoding/xml"
	"net/http"
	"net/url"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
)

// in lets a fake that outlives a fuzz input report to that input's test.
func (c client) in(t *testing.T, wantXML bool) client {
	c.t = t
	if wantXML {
		c.accept = "application/xml"
	}
	return c
}

// isSound holds a reply to what no input may break: it is no server error, and it is well formed.
func (r reply) isSound() {
	r.t.Helper()
	if r.status >= http.StatusInternalServerError {
		r.t.Fatalf("%s\ngot %d: %s", r.asked, r.status, r.body)
	}
	unmarshal := json.Unmarshal
	if r.isXML() {
		unmarshal = xml.Unmarshal
	}
	must(r.t, unmarshal([]byte(r.body), &struct{}{}))
}

func fuzzLogins(f *testing.F, contentType string, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed, "", false)
		f.Add(seed, "; charset=ISO-8859-1", true)
	}
	openStack, hp := inProcess(f, fakeserver.OpenStack), inProcess(f, fakeserver.HP)
	f.Fuzz(func(t *testing.T, body, parameters string, wantXML bool) {
		openStack.in(t, wantXML).post(v2Tokens, body, "Content-Type", contentType+parameters).isSound()
		hp.in(t, wantXML).post(v2Tokens, body, "Content-Type", contentType+parameters).isSound()
		hp.in(t, wantXML).post(v3Tokens, body, "Content-Type", contentType+parameters).isSound()
	})
}

func FuzzJSONLogin(f *testing.F) {
	fuzzLogins(f, "application/json",
		byPassword("ann", "p1"), byKey("LIVE", ""), byToken("x", "p1"),
		v3Body("password", annByID, `{"project": {"name": "apples", "domain": {"id": "default"}}}`),
		v3Body("accessKey", `"accessKey": "LIVE", "secretKey": "key-pass"`, `{"domain": {"id": "default"}}`))
}

func FuzzXMLLogin(f *testing.F) {
	fuzzLogins(f, "application/xml",
		`<?xml version="1.0" encoding="Shift_JIS"?>`+xmlAuth(`tenantId="p1"`, annInXML),
		`<!DOCTYPE a [<!ENTITY e "x">]><a>&e;<![CDATA[x]]></a>`, "\xff\xfe<\x00a\x00/\x00>\x00",
		xmlV3Auth("password", `<password><user id="u1" password="ann-pass"/></password>`, `<scope><domain id="default"/></scope>`))
}

func FuzzSignature(f *testing.F) {
	f.Add(signed("ec2Credentials", "p1:LIVE"))
	f.Add(signed("credentials", "LIVE"))
	f.Add(`{"credentials": {"access": "LIVE", "token": "QVdTNC1ITUFDLVNIQTI1NgoKYS9iL3MzL2F3czRfcmVxdWVzdAo=", "headers": {
		"Authorization": "AWS4-HMAC-SHA256 Credential=LIVE/1/r/s/aws4_request, SignedHeaders=host", "X-Amz-Date": "1"}}}`)
	openStack, hp := inProcess(f, fakeserver.OpenStack), inProcess(f, fakeserver.HP)
	gateway := openStack.login("robot", "p3").ID
	f.Fuzz(func(t *testing.T, body string) {
		hp.in(t, false).post(hpEC2, body).isSound()
		for _, path := range []string{"/v2.0/ec2tokens", "/v3/ec2tokens", "/v3/s3tokens"} {
			openStack.in(t, false).post(path, body, "X-Auth-Token", gateway).isSound()
		}
	})
}

func FuzzQuery(f *testing.F) {
	f.Add("HP-IDM-serviceId=global,nova&HP-IDM-endpointTemplateId=nova-west%2C&belongsTo=p1", false)
	f.Add("limit=1&marker=p1&enabled=true&name=", true)
	hp := inProcess(f, fakeserver.HP)
	token := hp.login("ann", "p1").ID
	f.Fuzz(func(t *testing.T, query string, wantXML bool) {
		if _, err := url.Parse("/?" + query); err != nil {
			t.Skip("no client can send it")
		}
		hp.in(t, wantXML).validate(token, "?"+query).isSound()
		hp.in(t, wantXML).as(token, http.MethodGet, "/v3/projects?"+query).isSound()
	})
}

func FuzzSwiftHeaders(f *testing.F) {
	f.Add("p1:ann", "ann-pass", "application/xml;q=0.9, */*")
	f.Add("p1:77:MOVED", "key-pass", "")
	hp := inProcess(f, fakeserver.HP)
	f.Fuzz(func(t *testing.T, user, key, accept string) {
		c := hp.in(t, false)
		c.accept = accept
		c.swiftLogin("/v1.0", user, key).isSound()
	})
}
