package xmlbody

import (
	"encoding/json"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

var vocabulary = Vocabulary{Namespaces: []string{"urn:a", "urn:b"}, Lists: []string{"m"}}

func asJSON(document, charset string) (string, error) {
	fields, err := vocabulary.Decode([]byte(document), charset)
	if err != nil {
		return "", err
	}
	text, err := json.Marshal(fields)
	return string(text), err
}

func TestMapping(t *testing.T) {
	for document, want := range map[string]string{
		`<r xmlns="urn:a" id="1"><c n="&lt;&#10;"/><t> x </t></r>`:                `{"r":{"c":{"n":"\u003c\n"},"id":"1","t":"x"}}`,
		`<r xmlns="urn:a"><m>x</m></r>`:                                           `{"r":{"m":["x"]}}`,
		`<r xmlns="urn:a"><m>x</m><m><![CDATA[y]]></m></r>`:                       `{"r":{"m":["x","y"]}}`,
		`<p:r xmlns:p="urn:b" xmlns:f="urn:f" f:id="1"><f:c/><p:d/><e/></p:r>`:    `{"r":{"d":{}}}`,
		"<?xml version='1.0'?>\r\n<!-- note --><r xmlns='urn:a'/><!-- end -->\n ": `{"r":{}}`,
	} {
		if got, err := asJSON(document, ""); got != want {
			t.Errorf("%s\ngot  %s, %v\nwant %s", document, got, err, want)
		}
	}
}

func TestEncodings(t *testing.T) {
	utf16 := func(order unicode.Endianness, bom unicode.BOMPolicy) string {
		text, _ := unicode.UTF16(order, bom).NewEncoder().String(`<?xml version="1.0" encoding="UTF-16"?><r xmlns="urn:a" n="é"/>`)
		return text
	}
	for name, c := range map[string]struct{ document, charset string }{
		"UTF-8":                    {`<r xmlns="urn:a" n="é"/>`, ""},
		"UTF-8 with a BOM":         {"\uFEFF" + `<?xml version="1.0" encoding="utf-8"?><r xmlns="urn:a" n="é"/>`, ""},
		"UTF-16 LE":                {utf16(unicode.LittleEndian, unicode.UseBOM), ""},
		"UTF-16 BE":                {utf16(unicode.BigEndian, unicode.UseBOM), ""},
		"UTF-16 without a BOM":     {utf16(unicode.LittleEndian, unicode.IgnoreBOM), ""},
		"declared":                 {"<?xml version='1.0' encoding='ISO-8859-1'?><r xmlns='urn:a' n='\xe9'/>", ""},
		"declared against charset": {"<?xml version='1.0' encoding='windows-1252'?><r xmlns='urn:a' n='\xe9'/>", "UTF-8"},
		"charset":                  {"<r xmlns='urn:a' n='\xe9'/>", "latin1"},
	} {
		if got, err := asJSON(c.document, c.charset); got != `{"r":{"n":"é"}}` {
			t.Errorf("%s: got %s, %v", name, got, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for document, want := range map[string]string{
		``:                                       "one root element",
		`<r xmlns="urn:a"/><r xmlns="urn:f"/>`:   "one root element",
		`<r xmlns="urn:a"/>tail`:                 "one root element",
		`<r/>`:                                   "namespace urn:a",
		`<r xmlns="urn:a">`:                      "not well formed at line 1",
		`<r xmlns="urn:a" n="&hidden;"/>`:        "not well formed",
		"<r xmlns='urn:a' n='\xe9'/>":            "not well formed",
		`<!DOCTYPE r><r xmlns="urn:a"/>`:         "DOCTYPE",
		`<r xmlns="urn:a" n="1" n="2"/>`:         `"n" is given twice`,
		`<r xmlns="urn:a"><c/><c/></r>`:          `"c" is given twice`,
		`<?xml version="1.0" encoding="x"?><r/>`: `"x" is not supported`,
		strings.Repeat("<r>", web.MaxNesting+1):  "nested more than",
	} {
		_, err := asJSON(document, "")
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hidden") {
			t.Errorf("%q: got %v, want %q", document, err, want)
		}
	}
}
