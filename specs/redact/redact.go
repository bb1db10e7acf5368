// Package redact replaces secrets in text with aliases, such as <token-3>, that stay the same throughout a run.
package redact

import (
	"encoding/binary"
	"fmt"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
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

// indexLength is how many leading bytes a spelling is filed under.
const indexLength = 4

// slotOf hashes the leading bytes of a text.
func slotOf(text string) uint16 {
	const knuth = 2654435761
	return uint16(binary.LittleEndian.Uint32([]byte(text[:indexLength])) * knuth >> 16)
}

// Redactor remembers secrets and hides them. The zero value is ready, and it is safe for concurrent use.
//
// A secret is hidden wherever it turns up, unless it is also ordinary text, as the password "admin" is. An alias in
// "conformance-admin" would give that password away, so it is hidden only where a secret belongs.
type Redactor struct {
	mu      sync.RWMutex
	secrets map[string]*secret
	// chosen are the secrets that a person may have chosen, which may therefore equal a public name.
	chosen []*secret
	public map[string]bool
	counts map[Kind]int
	index  map[string][]spelling
	// short holds the spellings that are too short for index.
	short []spelling
	// filed has the slot of each key of index, which spares most places in a text the look-up.
	filed [1 << 16]bool
}

type secret struct {
	text, alias string
	ordinary    bool
}

// Add remembers a secret, in each spelling that JSON, XML, URLs, base64 and hex give it.
func (r *Redactor) Add(kind Kind, text string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.secrets[text] != nil || strings.TrimSpace(text) == "" {
		return
	}
	if r.secrets == nil {
		r.secrets, r.index, r.counts = map[string]*secret{}, map[string][]spelling{}, map[Kind]int{}
	}
	r.counts[kind]++
	s := &secret{text: text, alias: fmt.Sprintf("<%s-%d>", kind, r.counts[kind]), ordinary: isCommon(text)}
	r.secrets[text] = s
	if kind == Password || kind == Secret {
		r.chosen = append(r.chosen, s)
		for name := range r.public {
			s.ordinary = s.ordinary || occursIn(name, text)
		}
	}
	for _, spelled := range spellings(s) {
		if len(spelled.text) < indexLength {
			r.short = append(r.short, spelled)
		} else {
			key := spelled.text[:indexLength]
			r.index[key], r.filed[slotOf(key)] = append(r.index[key], spelled), true
		}
	}
}

// AddPublic remembers text that anyone may read, such as a user's name. A password that is part
// of it counts as ordinary text, whether it was added before or is added later.
func (r *Redactor) AddPublic(names ...string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.public == nil {
		r.public = map[string]bool{}
	}
	for _, name := range names {
		if name = strings.ToLower(name); !r.public[name] {
			r.public[name] = true
			for _, s := range r.chosen {
				s.ordinary = s.ordinary || occursIn(name, s.text)
			}
		}
	}
}

// AddPublicWords is AddPublic for text that someone may have put a secret into, such as a URL or a server's reply. It
// takes only the plain words and numbers.
func (r *Redactor) AddPublicWords(texts ...string) {
	for _, text := range texts {
		for word := range strings.FieldsFuncSeq(text, func(c rune) bool { return strings.ContainsRune(" -_./:", c) }) {
			if isPlainWord(word) {
				r.AddPublic(word)
			}
		}
	}
}

func isPlainWord(word string) bool {
	const maxLetters, maxDigits = 16, 5
	return utf8.RuneCountInString(word) <= maxLetters && strings.TrimFunc(word, unicode.IsLetter) == "" ||
		len(word) <= maxDigits && strings.Trim(word, "0123456789") == ""
}

// Text returns text with every known secret replaced by its alias.
func (r *Redactor) Text(text string) string { return r.Field("", text) }

// Field is Text for the value of a header, a flag or a variable, whose name may say that a secret belongs there.
func (r *Redactor) Field(name, value string) string {
	r.mu.RLock()
	defer r.mu.RUnlock()
	label := ""
	if name != "" {
		label = name + "="
	}
	text := label + value
	var hidden strings.Builder
	copied := len(label)
	for _, m := range r.matches(text) {
		if m.start >= copied {
			hidden.WriteString(text[copied:m.start])
			hidden.WriteString(m.alias)
		}
		copied = max(copied, m.end)
	}
	if copied == len(label) {
		return value
	}
	return hidden.String() + text[copied:]
}
