package wire

import (
	"net/http"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

func TestSwiftLogin(t *testing.T) {
	inBothFormats(t, fakeserver.HP, func(t *testing.T, c client) {
		lease := c.login("ann", "p1")
		for _, path := range []string{"/v1.0", "/v1.1", "/auth/v1.0", "/auth/v1.1/"} {
			for user, key := range map[string]string{"p1:ann": "ann-pass", "p1:LIVE": "key-pass", "p1:77:MOVED": "key-pass"} {
				reply := c.swiftLogin(path, user, key)
				equal(t, user, reply.access().Token, lease)
				equal(t, "token header", reply.header.Get("X-Auth-Token"), lease.ID)
				equal(t, "storage", reply.header.Get("X-Storage-Url"), "https://east.test/hash1,https://west.test/hash1")
			}
			c.as("", http.MethodGet, path, "X-Storage-User", "p1:ann", "X-Storage-Pass", "ann-pass").isFault(401)
		}
		for credentials, status := range map[[2]string]int{
			{"ann", "ann-pass"}: 400, {":ann", "ann-pass"}: 400,
			{"p1:ann", "x"}: 401, {"p1:ann", ""}: 401, {"p1:nobody", "x"}: 401, {"apples:ann", "ann-pass"}: 401,
			{"p3:ann", "ann-pass"}: 401, {"p1:LIVE", "x"}: 401, {"p1:IDLE", "x"}: 401,
			{"p1:cat", "cat-pass"}: 403, {"p1:dan", "dan-pass"}: 403, {"p1:IDLE", "key-pass"}: 403, {"p1:OLD", "key-pass"}: 403,
		} {
			c.swiftLogin("/v1.0", credentials[0], credentials[1]).isFault(status)
		}
	})
}

func TestSwiftUnderAnotherName(t *testing.T) {
	c := start(t, fakeserver.HP)
	equal(t, "no object store", c.swiftLogin("/v1.0", "p3:boss", "boss-pass").is(200).header.Values("X-Storage-Url"), nil)
	must(t, c.Seed(&fixtures.World{Users: []fixtures.User{
		{Name: "tess", Password: "tess-pass", Roles: []fixtures.Grant{{Role: "member", Project: "p5"}}},
	}}))
	equal(t, "storage", c.swiftLogin("/v1.0", "p5:tess", "tess-pass").header.Get("X-Storage-Url"), "https://tape.test/p5")
}
