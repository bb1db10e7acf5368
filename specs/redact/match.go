package redact

import (
	"cmp"
	"slices"
	"strings"
)

const (
	// A secret shorter than this is replaced only as a whole word, or "a" would take the vowels out of a report.
	wordLength = 8
	// A secret that breaks off after this many bytes is still replaced: servers and matchers truncate long tokens.
	telltaleLength = 32
	// maxEscapings is how often a secret may have been escaped, as when a log in JSON quotes a URL that holds JSON.
	maxEscapings = 3
)

// match is a secret at text[start:end].
type match struct {
	start, end int
	alias      string
}

// matches returns the secrets in text from first to last. They may overlap.
func (r *Redactor) matches(text string) []match {
	found := r.matchesAtDepth(text, 0)
	slices.SortStableFunc(found, func(a, b match) int { return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(b.end, a.end)) })
	return found
}

func (r *Redactor) matchesAtDepth(text string, escapings int) (found []match) {
	for at := 0; at < len(text); at++ {
		if len(r.short) == 0 && !r.isFiled(text[at:]) {
			continue
		}
		if m, ok := r.longestAt(text, at); ok {
			found, at = append(found, m), m.end-1
		}
	}
	if escapings == maxEscapings {
		return found
	}
	if plain, offsets := unescape(text); offsets != nil {
		for _, m := range r.matchesAtDepth(plain, escapings+1) {
			found = append(found, match{int(offsets[m.start]), int(offsets[m.end]), m.alias})
		}
	}
	return found
}

func (r *Redactor) isFiled(text string) bool {
	return len(text) >= indexLength && r.filed[slotOf(text)]
}

func (r *Redactor) longestAt(text string, at int) (longest match, found bool) {
	var filed []spelling
	if r.isFiled(text[at:]) {
		filed = r.index[text[at:at+indexLength]]
	}
	for _, candidates := range [...][]spelling{r.short, filed} {
		for _, candidate := range candidates {
			length := candidate.lengthAt(text, at)
			if length > 0 && (at+length > longest.end || at+length == longest.end && length == len(candidate.text)) {
				longest, found = match{at, at + length, candidate.of.alias}, true
			}
		}
	}
	return longest, found
}

// lengthAt returns how many bytes at a place in text are to be hidden as this spelling.
func (s spelling) lengthAt(text string, at int) int {
	shared := 0
	for shared < len(s.text) && at+shared < len(text) && text[at+shared] == s.text[shared] {
		shared++
	}
	switch {
	case shared < len(s.text) && shared < telltaleLength:
		return 0
	case s.encoded:
		return shared
	case s.of.ordinary && !secretBelongs(text[:at], text[at+shared:]):
		return 0
	case len(s.text) < wordLength && !isWholeWord(text, at, at+shared):
		return 0
	}
	return shared
}

// occursIn reports whether hiding a secret everywhere would put its alias into public text, which is in lower case.
func occursIn(public, secret string) bool {
	if len(secret) > len(public) {
		return false
	}
	secret = strings.ToLower(secret)
	for from := 0; ; from++ {
		at := strings.Index(public[from:], secret)
		if at < 0 {
			return false
		}
		if from += at; len(secret) >= wordLength || isWholeWord(public, from, from+len(secret)) {
			return true
		}
	}
}

func isWholeWord(text string, start, end int) bool {
	return !inWord(text, start-1) && !inWord(text, end)
}

func inWord(text string, at int) bool {
	return at >= 0 && at < len(text) && isAlphanumeric(rune(text[at]))
}

func isAlphanumeric(r rune) bool {
	return '0' <= r && r <= '9' || 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z'
}
