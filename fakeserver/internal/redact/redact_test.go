package redact

import (
	"net/http"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var hider = Hider{IsToken: func(text string) bool { return strings.Contains(text, "gAAAAA") }}

const formType = "application/x-www-form-urlencoded"

func TestBodyKeepsAllButItsSecrets(t *testing.T) {
	// S and T mark where a secret and a token go.
	for _, body := range []string{
		"",
		`{"auth": {"identity": {"methods": ["password", "totp"], "password" : {"user": {"name": "hunter", "domain": {"id": "d"}, "password":"$S"}},` +
			"\n\t" + `"totp": {"user": {"id": "u", "passcode": "$S"}}, "token": {"id": "$T"}}}}`,
		`{"auth": {"passwordCredentials": {"username": "ann", "password": "$S"}, "tenantId": "p"}}`,
		`{"apiAccessKeyCredentials": {"accessKey": "A", "secretKey": "$S"}, "RAX-KSKEY:apiKeyCredentials": {"apiKey": "$S"}}`,
		`{"application_credential": {"id": "a", "secret": "$S"}, "credential": {"blob": "$S", "type": "ec2"}}`,
		`{"user": {"original_password": "$S", "password": "", "options": {"lock_password": true}}}`,
		`{"credentials": {"access": "A", "signature": "$S", "params": {"SignatureVersion": "2"}, "headers": {"Authorization": "$S"}}}`,
		"\ufeff" + `[{"Password": ["$S", {"value": "$S"}], "pass\u0077ord": "$S"}]`,
		`<?xml version="1.0"?><auth tenantId="p"><passwordCredentials xmlns="urn:x" username='ann' password = '$S'/></auth>`,
		`<auth><token id="$T"/><password> <user name="ann"><password>$S</password></user> </password></auth>`,
		`grant_type=password&username=ann&password=$S&client%5Fsecret=$S&access_token=$T&scope=openid`,
	} {
		sent := strings.NewReplacer("$S", "hunter", "$T", "foreign").Replace(body)
		if got, want := hider.Body(formType, sent), strings.NewReplacer("$S", Secret, "$T", Token).Replace(body); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestSecretsInOddPlaces(t *testing.T) {
	for body, want := range map[string]string{
		`{"passcode":123456,"n":1e999}`:         `{"passcode":"{secret}","n":1e999}`,
		`{"password":"a\"b\\","x":"\u0041"}`:    `{"password":"{secret}","x":"\u0041"}`,
		`{"name":"gAAAAA1","gAAAAA2":null}`:     `{"name":"{token}","{token}":null}`,
		`<a><secret><![CDATA[x]]></secret></a>`: `<a><secret>{secret}</secret></a>`,
		`<a><!-- password="x" --></a>`:          `<a><!--{unreadable}--></a>`,
		`{"password": "hunter`:                  Unreadable,
		`{'password': 'hunter'}`:                Unreadable,
		`"{\"password\": \"a=b\"}"`:             Unreadable,
		`<a password="hunter`:                   Unreadable,
		`<!DOCTYPE a [<!ENTITY e "x">]><a/>`:    Unreadable,
		"{\x00}\x00":                            Unreadable,
		"hunter":                                Unreadable,
	} {
		if got := hider.Body(formType, body); got != want {
			t.Errorf("%s became %s, want %s", body, got, want)
		}
	}
}

func TestHeader(t *testing.T) {
	got, want := http.Header{}, http.Header{}
	for _, h := range []struct{ name, sent, shown string }{
		{"X-Auth-Token", "foreign", Token},
		{"Openstack-Auth-Receipt", "x", Token},
		{"X-Note", "see gAAAAA1", Token},
		{"X-Auth-Key", "x", Secret},
		{"X-Storage-Pass", "x", Secret},
		{"Cookie", "a=b", Secret},
		{"Authorization", "Basic eA==", "Basic " + Secret},
		{"Authorization", "two words", Secret},
		{"X-Subject-Token", "", ""},
		{"X-Auth-User", "p:ann", "p:ann"},
	} {
		got.Add(h.name, h.sent)
		want.Add(h.name, h.shown)
	}
	hider.Header(got)
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
