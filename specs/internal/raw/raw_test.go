package raw

import (
	"slices"
	"strings"
	"testing"
)

func TestOnePathReadsBothFormats(t *testing.T) {
	for _, body := range []Node{
		ParseJSON([]byte(`{"access":{"token":{"id":"zoë"},"role":[{"id":"1"},{"id":"2"}]}}`)),
		ParseXML([]byte(`<access xmlns="urn:x"><token id="zoë"/><role id="1"/><role id="2"/></access>`)),
		ParseXML([]byte("<?xml version='1.0' encoding='ISO-8859-1'?><access><token><id>zo\xeb</id></token><role id='1'/><role id='2'/></access>")),
	} {
		if id, roles := body.At("access.token.id").Text(), Texts(body.All("access.role"), "id"); id != "zoë" || !slices.Equal(roles, []string{"1", "2"}) {
			t.Errorf("%s gave the id %q and the roles %q", body, id, roles)
		}
	}
}

func TestCaseAndNullAreKept(t *testing.T) {
	body := ParseJSON([]byte(`{"Catalog":[],"region":null}`))
	if body.At("catalog").Exists() || !body.At("region").Exists() || len(body.All("region")) != 0 {
		t.Errorf("misread as %s", body)
	}
}

func TestJSONIsReadAsAClientReadsIt(t *testing.T) {
	for body, want := range map[string]string{
		`{"id":"first","b":1,"\u0069d":"last"}`: "last",
		`{"id":"\ud83d\ude00\/"} and more`:      "😀/",
		`{"id":1.50}`:                           "1.50",
		`{"id":NaN}`:                            "",
	} {
		if got := ParseJSON([]byte(body)).At("id").Text(); got != want {
			t.Errorf("%s has the id %q, want %q", body, got, want)
		}
	}
}

func TestSpellingIgnoresOrderButNotType(t *testing.T) {
	spell := func(json string) string { return ParseJSON([]byte(json)).String() }
	if a, b := spell(`{"a":[1,2],"b":"x"}`), spell(`{"b":"x","a":[2,1]}`); a != b {
		t.Errorf("%s differs from %s", a, b)
	}
	if spell(`[1]`) == spell(`["1"]`) {
		t.Error("a number reads like a string")
	}
}

func TestWhatCannotBeParsedIsAbsent(t *testing.T) {
	for _, body := range []string{"", "<a>", "plain", `{"a":`, strings.Repeat("<a>", 1000) + strings.Repeat("</a>", 1000)} {
		if ParseJSON([]byte(body)).Exists() || ParseXML([]byte(body)).Exists() {
			t.Errorf("%.20q was read", body)
		}
	}
}
