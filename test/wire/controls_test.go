package wire

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
)

func TestBodyQuirks(t *testing.T) {
	for _, q := range []struct {
		dialect fakeserver.Dialect
		quirk   fakeserver.Quirk
		text    string
	}{
		{fakeserver.OpenStack, fakeserver.V2ExpiresFraction, `"expires":"2030-01-02T04:04:05.000000Z"`},
		{fakeserver.HP, fakeserver.V2ExpiresFraction, `"expires":"2030-01-02T15:04:05Z"`},
		{fakeserver.OpenStack, fakeserver.V2ExpiresOffset, `"expires":"2030-01-01T23:04:05-05:00"`},
		{fakeserver.HP, fakeserver.V2ExpiresOffset, `"expires":"2030-01-02T10:04:05.000-05:00"`},
		{fakeserver.HP, fakeserver.NanosecondTimes, `"expires":"2030-01-02T15:04:05.000000000Z"`},
		{fakeserver.OpenStack, fakeserver.NullRegion, `"region":null`},
		{fakeserver.OpenStack, fakeserver.EmptyService, `"endpoints":[]`},
		{fakeserver.OpenStack, fakeserver.NamelessService, `{"type":"compute","endpoints"`},
		{fakeserver.OpenStack, fakeserver.ExtraKeys, `"VENDOR-EXT:note"`},
	} {
		c := inProcess(t, q.dialect)
		c.post(v2Tokens, byPassword("ann", "p1")).holds(q.text, false)
		must(t, c.SetQuirks(q.quirk))
		c.post(v2Tokens, byPassword("ann", "p1")).holds(q.text, true)
		c.accept = "application/xml"
		equal(t, string(q.quirk)+" in XML", c.login("ann", "p1").Tenant, &named{"p1", "apples"})
	}
}

func TestSwiftAndTokenQuirks(t *testing.T) {
	c := start(t, fakeserver.HP)
	must(t, c.SetQuirks(fakeserver.SwiftNoContent, fakeserver.LongTokens))
	token := c.swiftLogin("/v1.0", "p1:ann", "ann-pass").is(204).header.Get("X-Auth-Token")
	equal(t, "length", len(token), 4700)
	equal(t, "id", c.validate(token, "").access().Token.ID, token)
}

func TestInjectedFaultsAreNamed(t *testing.T) {
	inEachV2(t, func(t *testing.T, c client) {
		for _, status := range []int{429, 500, 503} {
			must(t, c.Inject(fakeserver.Fault{Route: "POST " + v2Tokens, User: "ann", Status: status, Times: 1}))
			c.login("ben", "")
			c.post(v2Tokens, byPassword("ann", "")).isFault(status)
			c.login("ann", "")
		}
	})
}

func TestEveryHPRouteKnowsItsUser(t *testing.T) {
	c := start(t, fakeserver.HP)
	token := c.login("ann", "p1").ID
	must(t, c.Inject(fakeserver.Fault{User: "ann", Status: 503}))
	for _, reply := range []reply{
		c.swiftLogin("/v1.0", "p1:LIVE", "key-pass"), c.post(hpEC2, signed("ec2Credentials", "p1:LIVE")),
		c.validate(token, ""), c.refresh(token, token), c.revoke(token, token),
		c.post(v3Tokens, v3Body("password", annByID, "")), c.as(token, http.MethodGet, "/v3/projects"),
		c.onSubject(token, http.MethodGet, token), c.onSubject(token, http.MethodDelete, token),
	} {
		reply.isFault(503)
	}
	c.ClearFaults()
	c.validate(token, "").is(200)
}

func TestRecordsGiveReasonsAndNoSecrets(t *testing.T) {
	c := start(t, fakeserver.HP)
	token := c.login("ann", "p1").ID
	c.ClearRequests()
	c.post(v2Tokens, byKey("OLD", ""))
	c.post(hpEC2, strings.Replace(signed("ec2Credentials", "p1:LIVE"), "SignatureMethod", "Method", 1))
	c.validate(token, "?belongsTo=p2")
	c.refresh(token, token)
	c.post(v2Tokens, xmlAuth("", `<passwordCredentials username="ann" password="ann&pass;"/>`))
	var records []string
	for _, r := range c.Requests() {
		records = append(records, fmt.Sprintf("%s|%s|%s", r.Path, r.User, r.Reason))
	}
	equal(t, "records", records, []string{
		"/v2.0/tokens|ann|the access key has expired",
		hpEC2 + "|ann|wrong signature: the signature method is missing or unknown",
		"/v2.0/tokens/{token}|ann|the token does not belong to that tenant",
		extension + "/tokens/{token}|ann|",
		"/v2.0/tokens||Cannot read the request body: the XML is not well formed at line 1, column 115.",
	})
}
