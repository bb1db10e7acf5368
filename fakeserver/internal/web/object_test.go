package web

import (
	"errors"
	"regexp"
	"strings"
	"testing"
)

func parse(t *testing.T, body string) Object {
	t.Helper()
	object, err := new(Exchange).ParseObject([]byte(body))
	if err != nil {
		t.Fatal(err)
	}
	return object
}

func TestObjectKeepsTheFirstMistake(t *testing.T) {
	body := parse(t, `{"user":{"name":null,"Id":"7"}}`)
	user := body.Object("user")
	if id := user.String("id"); id != "" || body.Err() != nil {
		t.Errorf("a key in another case gave %q, %v", id, body.Err())
	}
	user.String("name")
	user.Require("domain")
	if err := body.Err(); err == nil || !strings.Contains(err.Error(), "name in user must be a string") {
		t.Errorf("got %v", err)
	}
}

func TestObjectCanIgnoreNulls(t *testing.T) {
	body := parse(t, `{"user":{"name":null}}`).IgnoringNulls()
	if user := body.Object("user"); user.Has("name") || user.String("name") != "" || body.Err() != nil {
		t.Errorf("the null was seen: %v", body.Err())
	}
}

// The two libraries repair half of a surrogate pair in different ways.
var escapedSurrogate = regexp.MustCompile(`(?i)\\\x00*u\x00*d\x00*[89a-f]`)

// FuzzParseObject holds fastjson, as we use it, to encoding/json.
func FuzzParseObject(f *testing.F) {
	for _, seed := range []string{
		` { "a" : [ 1 , -2.5e9 , true , null , { } ] , "b\"\\" : "\u00e9\n\/" , "c" : false } `,
		`{"a":"first","\u0061":"last"}`, `{"a":NaN}`, `{"a":01}`, `{"a":"\x"}`, "{\"a\":\"\n\"}", "{\"a\":\"\xff\"}",
		"", "[]", "{}{}", "\xff\xfe{\x00}\x00", nested(MaxNesting), nested(MaxNesting + 1), nested(1000),
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		want, wantErr := DecodeJSON(body)
		got, err := new(Exchange).ParseObject(body)
		if !errors.Is(err, wantErr) {
			t.Fatalf("got %v, want %v", err, wantErr)
		}
		if escapedSurrogate.Match(body) {
			return
		}
		for key, value := range want {
			if text, _ := value.(string); !got.Has(key) || got.StringOrEmpty(key) != text || got.Bool(key) != (value == true) {
				t.Errorf("%q is %q, want %v", key, got.StringOrEmpty(key), value)
			}
		}
	})
}

func TestObjectJoinsASurrogatePair(t *testing.T) {
	if got := parse(t, `{"name":"\ud83d\udd11"}`).String("name"); got != "🔑" {
		t.Errorf("got %q", got)
	}
}
