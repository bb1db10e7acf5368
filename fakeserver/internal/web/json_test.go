package web

import (
	"bytes"
	"encoding/json"
	"errors"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestDecodeJSONReadsEveryUnicodeEncoding(t *testing.T) {
	encodings := append(append([]encoding.Encoding{}, unicode.All...), utf32.All...)
	for _, e := range encodings {
		body, _ := e.NewEncoder().Bytes([]byte(`{"name":"zoë 🔑"}`))
		if got, err := DecodeJSON(body); err != nil || got["name"] != "zoë 🔑" {
			t.Errorf("%v: got %v, %v", e, got, err)
		}
	}
}

func nested(depth int) string {
	return `{"a":` + strings.Repeat("[", depth-1) + strings.Repeat("]", depth-1) + `,"b":1}`
}

func TestDecodeJSONRefusals(t *testing.T) {
	for body, want := range map[string]error{
		"": errNotJSON, "[]": errNotJSON, "null": errNotJSON, "{": errNotJSON, "{}{}": errNotJSON, "{}]": errNotJSON, "\t{}\n": nil,
		"{\"a\":\"\xff\"}": errNotJSON, nested(MaxNesting): nil, nested(MaxNesting + 1): errTooDeep,
	} {
		if _, err := DecodeJSON([]byte(body)); !errors.Is(err, want) {
			t.Errorf("%.20q: got %v, want %v", body, err, want)
		}
	}
}

// FuzzEncoder holds our encoder to encoding/json.
func FuzzEncoder(f *testing.F) {
	for _, seed := range []string{"plain", "\"<&>\\", "line\r\nbreak\u2028", "ユーザー", "\xff\x7f"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var e Encoder
		e.Object("", func() {
			e.Array("a", func() {
				e.Object("", func() {})
				e.String("", text)
				e.Null("")
			})
			e.Bool("b", true)
		})
		want, _ := json.Marshal(map[string]any{"a": []any{struct{}{}, text, nil}, "b": true})
		if !bytes.Equal(e.Bytes(), want) {
			t.Errorf("got %s, want %s", e.Bytes(), want)
		}
	})
}

func TestEncoderTime(t *testing.T) {
	var e Encoder
	at := time.Date(2030, 1, 2, 4, 4, 5, 12_345_678, time.FixedZone("", 3600))
	e.Time("", at, 6)
	e.Time("", at, 9)
	if got, want := string(e.Bytes()), `"2030-01-02T03:04:05.012345Z","2030-01-02T03:04:05.012345678Z"`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
