package redact

import (
	"html"
	"strconv"
	"strings"
	"unicode/utf16"
)

// unescape takes one layer of escapes off text, of any mix of kinds, and drops the NULs of UTF-16. For each byte of
// plain and for its end, offsets gives the place in text. It is nil if text has no escapes.
func unescape(text string) (plain string, offsets []int32) {
	if !strings.ContainsAny(text, "\\%&\x00") {
		return text, nil
	}
	var out strings.Builder
	offsets = make([]int32, 0, len(text)+1)
	for at := 0; at < len(text); {
		meaning, length := escapeAt(text[at:])
		if length == 0 {
			meaning, length = text[at:at+1], 1
		}
		out.WriteString(meaning)
		for range len(meaning) {
			offsets = append(offsets, int32(at))
		}
		at += length
	}
	if out.String() == text {
		return text, nil
	}
	return out.String(), append(offsets, int32(len(text)))
}

// escapeAt reads the escape that text starts with. The length is zero if there is none.
func escapeAt(text string) (meaning string, length int) {
	const longestEntity = 12
	switch text[0] {
	case 0:
		return "", 1
	case '%':
		if len(text) >= 3 {
			if b, err := strconv.ParseUint(text[1:3], 16, 8); err == nil {
				return string([]byte{byte(b)}), 3
			}
		}
	case '&':
		entity := text[:strings.IndexByte(text[:min(len(text), longestEntity)], ';')+1]
		if meaning = html.UnescapeString(entity); meaning != entity && strings.Count(entity, "&") == 1 {
			return meaning, len(entity)
		}
	case '\\':
		return backslashEscapeAt(text)
	}
	return "", 0
}

func backslashEscapeAt(text string) (meaning string, length int) {
	if len(text) > 1 && strings.ContainsAny(text[1:2], `/'"`) {
		return text[1:2], 2
	}
	r, multibyte, rest, err := strconv.UnquoteChar(text, 0)
	switch {
	case err != nil:
		return surrogatePairAt(text)
	case multibyte:
		return string(r), len(text) - len(rest)
	default:
		return string([]byte{byte(r)}), len(text) - len(rest)
	}
}

func surrogatePairAt(text string) (meaning string, length int) {
	const pair = `\ud83d\ude00`
	if len(text) < len(pair) || text[:2] != `\u` || text[6:8] != `\u` {
		return "", 0
	}
	high, highErr := strconv.ParseUint(text[2:6], 16, 16)
	low, lowErr := strconv.ParseUint(text[8:12], 16, 16)
	if highErr != nil || lowErr != nil {
		return "", 0
	}
	return string(utf16.DecodeRune(rune(high), rune(low))), len(pair)
}
