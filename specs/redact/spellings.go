package redact

import (
	"encoding/json"
	"fmt"
	"html"
	"net/url"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
)

var namedEntities = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;", "'", "&apos;")

// spellings lists the ways in which a secret may appear in a request, a reply or a message.
func spellings(secret string) []string {
	if !strings.ContainsFunc(secret, func(r rune) bool { return !isAlphanumeric(r) && r != '-' && r != '_' }) {
		return []string{secret}
	}
	quoted := unquoted(strconv.Quote(secret))
	marshalled, _ := json.Marshal(secret) // a string always marshals
	return []string{
		secret,
		quoted,
		unquoted(string(marshalled)),
		strings.ReplaceAll(quoted, "/", `\/`),
		escapeNonASCII(quoted, `\u%04x`),
		escapeNonASCII(quoted, `\u%04X`),
		html.EscapeString(secret),
		namedEntities.Replace(secret),
		url.QueryEscape(secret),
		url.PathEscape(secret),
	}
}

func unquoted(quoted string) string { return quoted[1 : len(quoted)-1] }

func escapeNonASCII(text, format string) string {
	var escaped strings.Builder
	for _, unit := range utf16.Encode([]rune(text)) {
		if unit <= unicode.MaxASCII {
			escaped.WriteByte(byte(unit))
		} else {
			fmt.Fprintf(&escaped, format, unit)
		}
	}
	return escaped.String()
}
