// Package redact replaces secrets in text with aliases, such as <token-3>, that stay the same throughout a run.
package redact

import (
	"fmt"
	"strings"
	"sync"
)

// Kind is the word in a secret's alias.
type Kind string

// The kinds of secret.
const (
	Token     Kind = "token"
	Password  Kind = "password"
	Secret    Kind = "secret"
	Signature Kind = "signature"
)

const (
	// indexLength is how many leading bytes a spelling is filed under.
	indexLength = 3
	// A secret shorter than this is replaced only as a whole word, or "a" would take the vowels out of a report.
	wordLength = 8
	// A secret that breaks off after this many bytes is still replaced: servers and matchers truncate long tokens.
	telltaleLength = 32
)

// Redactor remembers secrets and hides them. The zero value is ready, and it is safe for concurrent use.
type Redactor struct {
	mu      sync.RWMutex
	aliases map[string]string
	index   map[string][]string
	counts  map[Kind]int
	// starts spares most bytes of a text the look-up in index.
	starts [256]bool
}

// Add remembers a secret, in each spelling that JSON, XML and URLs give it.
func (r *Redactor) Add(kind Kind, secret string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if _, known := r.aliases[secret]; known || strings.TrimSpace(secret) == "" {
		return
	}
	if r.aliases == nil {
		r.aliases, r.index, r.counts = map[string]string{}, map[string][]string{}, map[Kind]int{}
	}
	r.counts[kind]++
	alias := fmt.Sprintf("<%s-%d>", kind, r.counts[kind])
	for _, spelling := range spellings(secret) {
		if _, known := r.aliases[spelling]; known {
			continue
		}
		key := spelling[:min(len(spelling), indexLength)]
		r.aliases[spelling] = alias
		r.index[key] = append(r.index[key], spelling)
		r.starts[spelling[0]] = true
	}
}

// Text returns text with every known secret replaced by its alias.
func (r *Redactor) Text(text string) string {
	r.mu.RLock()
	defer r.mu.RUnlock()
	var hidden strings.Builder
	copied := 0
	for at := 0; at < len(text); {
		spelling, length := r.longestAt(text, at)
		if length == 0 {
			at++
			continue
		}
		hidden.WriteString(text[copied:at])
		hidden.WriteString(r.aliases[spelling])
		at += length
		copied = at
	}
	if copied == 0 {
		return text
	}
	return hidden.String() + text[copied:]
}

func (r *Redactor) longestAt(text string, at int) (spelling string, length int) {
	if !r.starts[text[at]] {
		return "", 0
	}
	for end := at + 1; end <= min(len(text), at+indexLength); end++ {
		for _, candidate := range r.index[text[at:end]] {
			matched := matchLength(text, at, candidate)
			if matched > length || matched == length && matched == len(candidate) {
				spelling, length = candidate, matched
			}
		}
	}
	return spelling, length
}

func matchLength(text string, at int, secret string) int {
	shared := 0
	for shared < len(secret) && at+shared < len(text) && text[at+shared] == secret[shared] {
		shared++
	}
	switch {
	case shared < len(secret) && shared < telltaleLength:
		return 0
	case len(secret) < wordLength && (inWord(text, at-1) || inWord(text, at+shared)):
		return 0
	}
	return shared
}

func inWord(text string, at int) bool {
	return at >= 0 && at < len(text) && isAlphanumeric(rune(text[at]))
}

func isAlphanumeric(r rune) bool {
	return '0' <= r && r <= '9' || 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z'
}
