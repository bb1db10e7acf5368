package account

import (
	"fmt"
	"iter"
	"slices"
	"strings"
)

// kind is the type that Python gives a value. A number is text, since the openstack command turns it into text.
type kind int

const (
	null kind = iota
	text
	boolean
	list
	mapping
)

// value is a variable, or a value of any depth in a file.
type value struct {
	kind kind
	// text is what Python's str gives for text and booleans.
	text    string
	items   []value
	entries *settings
	origin  origin
}

// isSet is Python's test of truth.
func (v value) isSet() bool {
	return v.kind == text && v.text != "" || v.kind == boolean && v.text == pythonTrue || len(v.items) > 0 ||
		v.kind == mapping && len(v.entries.keys) > 0
}

// trimmed returns the text without the stray spaces that no name, id or path has.
func (v value) trimmed() string { return strings.TrimSpace(v.text) }

// asMapping takes a missing value for an empty mapping.
func (v value) asMapping() (*settings, error) {
	switch v.kind {
	case mapping:
		return v.entries, nil
	case null:
		return &settings{}, nil
	default:
		return nil, fmt.Errorf(`%s must be a mapping ("key: value", with a space after the colon)`, v.origin)
	}
}

// origin is the variable, or the key of a file, that a value came from. It is zero for a default.
type origin struct {
	name string
	file string
	line int
}

func (o origin) isVariable() bool { return o.name != "" && o.file == "" }

func (o origin) String() string {
	switch {
	case o.file == "":
		return o.name
	case o.name == "":
		return fmt.Sprintf("line %d of %s", o.line, o.file)
	default:
		return fmt.Sprintf("%s (line %d of %s)", o.name, o.line, o.file)
	}
}

// settings is a mapping that keeps its order as Python's does, since the later of two spellings of a key wins.
type settings struct {
	keys   []string
	values map[string]value
}

func (s *settings) get(key string) value { return s.values[key] }

func (s *settings) has(key string) bool {
	_, found := s.values[key]
	return found
}

func (s *settings) set(key string, v value) {
	if s.values == nil {
		s.values = map[string]value{}
	}
	if !s.has(key) {
		s.keys = append(s.keys, key)
	}
	s.values[key] = v
}

// take removes a key, and returns what it held.
func (s *settings) take(key string) (v value, found bool) {
	if v, found = s.values[key]; found {
		delete(s.values, key)
		s.keys = slices.DeleteFunc(s.keys, func(each string) bool { return each == key })
	}
	return v, found
}

func (s *settings) all() iter.Seq2[string, value] {
	return func(yield func(string, value) bool) {
		for _, key := range s.keys {
			if !yield(key, s.values[key]) {
				return
			}
		}
	}
}

// update lays other over s, one level deep.
func (s *settings) update(other *settings) {
	for key, v := range other.all() {
		s.set(key, v)
	}
}

// merge lays other over s at every depth.
func (s *settings) merge(other *settings) {
	for key, v := range other.all() {
		switch own := s.get(key); {
		case own.kind == mapping && v.kind == mapping:
			own.entries.merge(v.entries)
		case own.kind != mapping || v.kind != null:
			s.set(key, v)
		}
	}
}

// withUnderscores returns a copy in whose keys dashes have become underscores.
func (s *settings) withUnderscores() *settings {
	renamed := &settings{}
	for key, v := range s.all() {
		renamed.set(strings.ReplaceAll(key, "-", "_"), v)
	}
	return renamed
}
