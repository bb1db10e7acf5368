package fakeserver_test

import (
	"fmt"
	"io"
	"math"
	"net"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

func TestBadOptionsAreNamed(t *testing.T) {
	for want, option := range map[string]fakeserver.Option{
		"unknown dialect": fakeserver.WithDialect("aws"),
		"at least 1s":     fakeserver.WithTokenLifetime(-time.Hour),
		"plain path":      fakeserver.WithPrefix("/a/../b"),
		"public URL":      fakeserver.WithPublicURL("keystone:5000"),
		"unknown quirk":   fakeserver.WithQuirks("odd"),
		"nowhere":         fakeserver.WithWorld(&fixtures.World{Users: []fixtures.User{{Name: "a", Domain: "nowhere"}}}),
	} {
		if _, err := fakeserver.New(option); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestMistakesWithNoErrorToReturnPanic(t *testing.T) {
	c := start(t)
	for want, mistake := range map[string]func(){
		"no route":              func() { c.Count("PUT "+tokensPath, "") },
		`user "dmeo" not found`: func() { c.Count("", "dmeo") },
		"1970 and 2200, not 1":  func() { c.Freeze(time.Time{}) },
		"1970 and 2200, not 2":  func() { c.Advance(math.MaxInt64) },
	} {
		func() {
			defer func() {
				if message, _ := recover().(string); !strings.Contains(message, want) {
					t.Errorf("got %q, want %q", message, want)
				}
			}()
			mistake()
		}()
	}
	c.control("GET /clock", "").has("frozen", "false")
}

func TestFakesShareNothing(t *testing.T) {
	one, other := start(t), start(t)
	other.check(one.token("demo")).want(401)
	one.must(one.SetUserEnabled("demo", false))
	one.must(one.SetEndpoint("identity", "http://127.0.0.1:1/v3"))
	one.must(one.SetQuirks(fakeserver.NullRegion))
	other.login("demo", "demo").want(201).has("token.catalog.0.endpoints.0.url", other.URL+"/v3").
		has("token.catalog.0.endpoints.0.region", "RegionOne")
}

func TestControlsAreSafeDuringTraffic(t *testing.T) {
	c := start(t)
	var work sync.WaitGroup
	for _, action := range []func(){
		c.Reset, c.ExpireAll, c.RevokeAll,
		func() { c.Advance(time.Minute) },
		func() { _ = c.SetUserEnabled("admin", false) },
		func() { _ = c.SetEndpoint("compute", c.URL) },
		func() { c.Requests() },
		func() { c.check(c.login("demo", "demo").token()) },
		func() {
			if got := c.login("demo", "demo"); got.status != http.StatusCreated {
				t.Errorf("got %d: %s", got.status, got.body)
			}
		},
	} {
		work.Go(func() {
			for range 50 {
				action()
			}
		})
	}
	work.Wait()
}

func TestAmbiguousNameAsksForTheID(t *testing.T) {
	c := startConformance(t)
	if _, err := c.Token("conformance-twin", ""); err == nil || !strings.Contains(err.Error(), "give its id") {
		t.Errorf("got %v", err)
	}
	c.check(c.token("9012")).has("token.user.domain.name", "conformance-other")
}

func TestAwkwardNamesStayText(t *testing.T) {
	const name = "\"<b>&'\\\r\nstatus=200 \x1b[31m ユーザー"
	c, log := startLogged(t)
	c.must(c.Seed(&fixtures.World{
		Projects: []fixtures.Project{{ID: "p", Name: name}},
		Users:    []fixtures.User{{Name: name, Password: "pw", Roles: []fixtures.Grant{{Role: "member", Project: "p"}}}},
	}))
	c.login(name, "pw").want(201).has("token.user.name", name).has("token.project.name", name)
	if text := log.String(); strings.Count(text, "\n") != 1 || strings.ContainsAny(text, "\r\x1b") {
		t.Errorf("the log is %q", text)
	}
}

func TestQuirksChangeTheV3Reply(t *testing.T) {
	const endpoint = "token.catalog.0.endpoints.0."
	for quirk, shows := range map[fakeserver.Quirk]func(reply) bool{
		fakeserver.JSONCharset:     func(r reply) bool { return r.header.Get("Content-Type") == "application/json; charset=UTF-8" },
		fakeserver.LongTokens:      func(r reply) bool { return len(r.token()) == 4700 },
		fakeserver.NanosecondTimes: func(r reply) bool { return strings.HasSuffix(r.at("token.expires_at"), ".000000000Z") },
		fakeserver.RegionIDOnly:    func(r reply) bool { return r.at(endpoint+"region") == "absent" },
		fakeserver.NullRegion:      func(r reply) bool { return r.at(endpoint+"region") == "<nil>" },
		fakeserver.EmptyService:    func(r reply) bool { return r.at("token.catalog.1.endpoints") == "[]" },
		fakeserver.NamelessService: func(r reply) bool { return r.at("token.catalog.0.name") == "absent" },
		fakeserver.ExtraKeys:       func(r reply) bool { return r.at("token.VENDOR-EXT:note") != "absent" },
	} {
		c := start(t, fakeserver.WithQuirks(quirk))
		issued := c.login("demo", "demo").want(201)
		if !shows(issued) || !shows(c.check(issued.token()).want(200)) {
			t.Errorf("%s does not show", quirk)
		}
		c.must(c.SetQuirks())
		if shows(c.login("demo", "demo")) {
			t.Errorf("%s shows when it is off", quirk)
		}
	}
}

// sendRaw returns the reply as it is on the wire.
func (c client) sendRaw(headers string) string {
	conn, err := net.Dial("tcp", strings.TrimPrefix(c.URL, "http://"))
	c.must(err)
	defer conn.Close()
	_, err = fmt.Fprintf(conn, "GET %s HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n%s\r\n", tokensPath, headers)
	c.must(err)
	text, _ := io.ReadAll(conn) // the server may reset the connection after a refusal
	return string(text)
}

func TestLowercaseHeaders(t *testing.T) {
	c := start(t, fakeserver.WithQuirks(fakeserver.LowercaseHeaders))
	token := c.token("demo")
	got := c.sendRaw("X-Auth-Token: " + token + "\r\nX-Subject-Token: " + token + "\r\n")
	if !strings.Contains(got, "\r\nx-subject-token: "+token) || strings.Contains(got, "X-Subject-Token") {
		t.Errorf("got %s", got)
	}
}

func TestHeaderLimit(t *testing.T) {
	c := start(t)
	for size, want := range map[int]string{60_000: "HTTP/1.1 401", 70_000: "HTTP/1.1 431"} {
		if got := c.sendRaw("X-Auth-Token: " + strings.Repeat("a", size) + "\r\n"); !strings.HasPrefix(got, want) {
			t.Errorf("%d bytes: got %.40q", size, got)
		}
	}
}
