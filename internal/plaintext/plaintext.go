// Package plaintext makes text from elsewhere safe to show: it cannot move a cursor, reorder a line, hide itself or
// end a quotation.
package plaintext

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Hidden reports the characters that act rather than show. They include all that XML forbids.
func Hidden(r rune) bool {
	if r < utf8.RuneSelf {
		return r < ' ' || r == 0x7f
	}
	return unicode.In(r, unicode.Cc, unicode.Cf, unicode.Zl, unicode.Zp) || r == 0xfffe || r == 0xffff
}

// Block spells out hidden characters and bytes that are not UTF-8, as in \x1b, but keeps line breaks and tabs.
func Block(s string) string {
	return spell(strings.ReplaceAll(s, "\r\n", "\n"), "\n\t")
}

// Line is Block for text that must stay on one line.
func Line(s string) string { return spell(s, "") }

func spell(s, keep string) string {
	if utf8.ValidString(s) && !strings.ContainsFunc(s, func(r rune) bool { return Hidden(r) && !strings.ContainsRune(keep, r) }) {
		return s
	}
	var out strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		switch {
		case r == utf8.RuneError && size == 1:
			fmt.Fprintf(&out, `\x%02x`, s[0])
		case Hidden(r) && !strings.ContainsRune(keep, r):
			out.WriteString(strings.Trim(fmt.Sprintf("%+q", r), "'"))
		default:
			out.WriteString(s[:size])
		}
		s = s[size:]
	}
	return out.String()
}

// Shorten cuts s to at most limit characters, and marks the cut.
func Shorten(s string, limit int) string {
	for offset := range s {
		if limit--; limit < 0 {
			return s[:offset] + "..."
		}
	}
	return s
}

var bareWord = regexp.MustCompile(`^[\w@%+:,./-][\w@%+=:,./-]*$`)

// ShellCommand joins words into one line that a shell splits into the same words. A word with hidden characters
// takes the $'...' form, which needs Bash, Zsh or another shell of POSIX.1-2024.
func ShellCommand(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		switch {
		case bareWord.MatchString(word):
			quoted[i] = word
		case Line(word) == word:
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		default:
			quoted[i] = dollarQuote(word)
		}
	}
	return strings.Join(quoted, " ")
}

// dollarQuote escapes quotes in octal too, so that a shell without $'...' still sees one inert word.
func dollarQuote(word string) string {
	var out strings.Builder
	for _, c := range []byte(word) {
		switch {
		case c == '\n':
			out.WriteString(`\n`)
		case c < ' ' || c > '~' || c == '\'' || c == '\\':
			fmt.Fprintf(&out, `\%03o`, c)
		default:
			out.WriteByte(c)
		}
	}
	return "$'" + out.String() + "'"
}
