package redact

import (
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"html"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// spelling is one way to write a secret.
type spelling struct {
	text string
	of   *secret
	// encoded spellings are never ordinary text, and may start in the middle of a word.
	encoded bool
}

// minEncoded is the length from which base64 or hex does not turn up by chance.
const minEncoded = 6

func spellings(s *secret) (all []spelling) {
	for _, text := range distinct(escapedForms(s.text)) {
		all = append(all, spelling{text: text, of: s})
	}
	for _, text := range distinct(encodedForms(s.text)) {
		if len(text) >= minEncoded && (!s.ordinary || strings.Trim(text, "0123456789") != "") {
			all = append(all, spelling{text: text, of: s, encoded: true})
		}
	}
	return all
}

func distinct(texts []string) []string {
	slices.Sort(texts)
	return slices.Compact(texts)
}

// escapedForms lists the spellings that unescape would not lead back to the secret: those of another character set,
// and those of a secret that itself holds what looks like an escape.
func escapedForms(secret string) []string {
	if !strings.ContainsFunc(secret, func(r rune) bool { return !isAlphanumeric(r) && r != '-' && r != '_' }) {
		return []string{secret}
	}
	marshalled, _ := json.Marshal(secret) // a string always marshals
	return []string{
		secret,
		unquoted(strconv.Quote(secret)),
		unquoted(string(marshalled)),
		html.EscapeString(secret),
		url.QueryEscape(secret),
		strings.ReplaceAll(secret, " ", "+"),
		strings.ReplaceAll(secret, "'", `'\''`),
		inLatin1(secret),
		misreadAsLatin1(secret),
	}
}

func unquoted(quoted string) string { return quoted[1 : len(quoted)-1] }

func inLatin1(text string) string {
	var encoded []byte
	for _, r := range text {
		if r > unicode.MaxLatin1 {
			return text
		}
		encoded = append(encoded, byte(r))
	}
	return string(encoded)
}

// misreadAsLatin1 is what a Python server makes of a header in UTF-8.
func misreadAsLatin1(text string) string {
	runes := make([]rune, len(text))
	for i := range len(text) {
		runes[i] = rune(text[i])
	}
	return string(runes)
}

// encodedForms lists the secret in hex and in base64. Within longer base64, such as a Basic header, it may start at
// any of three places in a group, and the characters at its ends also depend on its neighbours.
func encodedForms(secret string) []string {
	inHex := hex.EncodeToString([]byte(secret))
	forms := []string{inHex, strings.ToUpper(inHex)}
	for _, encoding := range []*base64.Encoding{base64.StdEncoding, base64.RawURLEncoding} {
		for before := range 3 {
			encoded := encoding.EncodeToString(append(make([]byte, before), secret...))
			first, last := (before*8+5)/6, (before+len(secret))*8/6
			forms = append(forms, encoded[first:last])
			if len(secret) < telltaleLength { // The last bits of a longer one give nothing away.
				forms = append(forms, encoded[first:])
			}
		}
	}
	return forms
}
