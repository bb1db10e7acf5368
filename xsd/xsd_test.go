package xsd_test

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/keystone-conformance/keystone-conformance/internal/bodylimit"
	"github.com/keystone-conformance/keystone-conformance/xsd"
)

const access = `<access xmlns="` + xsd.IdentityV2 + `" xmlns:v="urn:vendor" xmlns:a="` + xsd.Atom + `">
<token id="t" expires="2031-05-06T07:08:09Z"><tenant id="p" name="Zoë"/></token>
<user id="u" name="ada"><roles><role name="one"/><role name="two"/></roles></user>
<serviceCatalog><service type="dns"><endpoint publicURL="https://dns.example.test"/></service></serviceCatalog>
</access>`

func edited(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(access) }

func violations(t *testing.T, body string) []string {
	t.Helper()
	doc, err := xsd.Parse([]byte(body))
	if err != nil {
		t.Fatal(err)
	}
	return doc.Validate()
}

func encode(t *testing.T, e encoding.Encoding, text string) string {
	t.Helper()
	encoded, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

func TestValidate(t *testing.T) {
	for name, c := range map[string]struct {
		body string
		want []string
	}{
		"valid":              {access, nil},
		"foreign elements":   {edited("<token ", "<v:a><user/></v:a><token ", "<user ", "<v:b/><user ", "</access>", "<v:c/></access>"), nil},
		"unknown attributes": {edited("<user ", `<user v:id="" shoe="9" `), nil},
		"xsi:type":           {edited("<user ", `<user xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:type="v:User" `), nil},
		"empty tenant":       {edited(`id="p" name="Zoë"`, ""), nil},
		"time with offset":   {edited("09Z", "09.123456789-03:30"), nil},
		"time with no zone":  {edited("09Z", "09"), []string{"/access/token/@expires: must be an RFC 3339 time"}},
		"no such day":        {edited("05-06", "02-30"), []string{"/access/token/@expires: must be an RFC 3339 time"}},
		"half a tenant":      {edited(`id="p" `, ""), []string{"/access/token/tenant/@id: is required"}},
		"blank id":           {edited(`id="t"`, `id=" "`), []string{"/access/token/@id: must be text that is not blank"}},
		"stray text":         {edited("<roles>", "<roles>x"), []string{"/access/user/roles: must not hold text"}},
		"second of a list":   {edited(`name="two"`, ""), []string{"/access/user/roles/role[2]/@name: is required"}},
		"Atom link":          {edited("</roles>", `<a:link rel="next"/></roles>`), []string{"/access/user/roles/link/@href: is required"}},
		"wrong case": {edited(`name="one"`, `name="one" TenantId="p"`),
			[]string{"/access/user/roles/role[1]/@TenantId: is a documented attribute in the wrong case"}},
		"optional element in another version's namespace": {edited("<tenant ", `<tenant xmlns="`+xsd.IdentityV3+`" `),
			[]string{"/access/token/tenant: must be in the namespace " + xsd.IdentityV2}},
		"faults behind a misplaced element": {edited("<user ", "<Owner/><user ", `type="dns"`, ""), []string{
			"/access/Owner: is not a documented element",
			"/access/Owner: is not expected here; expected user",
			"/access/serviceCatalog/service/@type: is required",
		}},
		"unknown namespace": {`<access xmlns="urn:x"/>`, []string{`/: there is no schema for the namespace "urn:x"`}},
	} {
		t.Run(name, func(t *testing.T) {
			if diff := cmp.Diff(c.want, violations(t, c.body)); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestMalformed(t *testing.T) {
	for body, want := range map[string]string{
		"":                           "no XML element",
		"<a>\n<b></a>":               "line 2",
		"<a/><a/>":                   "second root",
		"<a/>x":                      "outside the root",
		"<p:a/>":                     "prefix p",
		`<a p:b=""/>`:                "prefix p",
		`<a b="" b=""/>`:             "repeated",
		`<a b=""c=""/>`:              "not well-formed",
		` <?xml version="1.0"?><a/>`: "must come first",
		"<a>\xff</a>":                "not valid UTF-8",
		"<a>&b;</a>":                 "entity",
		`<?xml version="1.0" encoding="UTF-7"?><a/>`:          "not supported",
		`<?xml version="1.0" encoding="UTF-16"?><a/>`:         "declared encoding",
		`<?xml version="1.0" encoding="US-ASCII"?><a>ë</a>`:   "declared encoding",
		strings.Repeat("<a>", bodylimit.Depth+1):              "nested",
		"<a>" + strings.Repeat("<b/>", bodylimit.XMLElements): "elements",
		"<a " + strings.Repeat(`b="" `, 300) + "/>":           "attributes",
		"<a>" + strings.Repeat(" ", bodylimit.Size) + "</a>":  "larger",
	} {
		if _, err := xsd.Parse([]byte(body)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.50q: got %v, want %q", body, err, want)
		}
	}
}

var encodings = map[string]encoding.Encoding{
	"UTF-8":      unicode.UTF8BOM,
	"UTF-16":     unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
	"UTF-16BE":   unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	"ISO-8859-1": charmap.ISO8859_1,
}

func declare(name string) string { return `<?xml version="1.0" encoding="` + name + `"?>` }

func TestEncodings(t *testing.T) {
	for name, e := range encodings {
		if got := violations(t, encode(t, e, declare(name)+access)); got != nil {
			t.Errorf("%s: %q", name, got)
		}
	}
}

func TestNothingIsFetched(t *testing.T) {
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { requests.Add(1) }))
	defer server.Close()

	doctype := `<!DOCTYPE access SYSTEM "` + server.URL + `">`
	for name, e := range encodings {
		_, err := xsd.Parse([]byte(encode(t, e, declare(name)+doctype+access)))
		if err == nil || !strings.Contains(err.Error(), "DOCTYPE") {
			t.Errorf("%s: got %v", name, err)
		}
	}
	for name, e := range map[string]encoding.Encoding{
		"IBM037": charmap.CodePage037, "UTF-32": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
	} {
		if _, err := xsd.Parse([]byte(encode(t, e, declare(name)+doctype+access))); err == nil {
			t.Errorf("%s: accepted", name)
		}
	}
	hint := `<user xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:schemaLocation="urn:vendor ` + server.URL + `" `
	if got := violations(t, edited("<user ", hint)); got != nil {
		t.Errorf("schemaLocation: %q", got)
	}
	if n := requests.Load(); n != 0 {
		t.Errorf("%d requests were made", n)
	}
}

func TestEverySchemaLoadsConcurrentlyWithoutFiles(t *testing.T) {
	empty := t.TempDir()
	t.Chdir(empty)
	t.Setenv("TMPDIR", empty)
	var group sync.WaitGroup
	for range 8 {
		for namespace, root := range map[string]string{
			xsd.IdentityV2: "access", xsd.IdentityV3: "token", xsd.Common: "version", xsd.Atom: "link",
		} {
			group.Go(func() {
				doc, err := xsd.Parse([]byte("<" + root + ` xmlns="` + namespace + `"/>`))
				if err != nil || len(doc.Validate()) == 0 {
					t.Errorf("an empty %s was not judged invalid: %v", root, err)
				}
			})
		}
	}
	group.Wait()
	if left, _ := os.ReadDir(empty); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func FuzzValidate(f *testing.F) {
	f.Add([]byte(access))
	f.Add([]byte(declare("ISO-8859-1") + edited("<user ", `<a:link/><x xmlns=""/><user `)))
	f.Fuzz(func(t *testing.T, body []byte) {
		doc, err := xsd.Parse(body)
		if err == nil {
			err = errors.New(strings.Join(doc.Validate(), " "))
		}
		if strings.ContainsAny(err.Error(), "\x1b\r\n") {
			t.Errorf("a control character in %q", err)
		}
	})
}
