package admin

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"
)

// A rule checks one JSON value. Its error completes the sentence "The value ...", and never quotes the value, which
// may be a secret.
type rule func(value any) error

// The rules that many resources share, with Keystone's limits.
var (
	anyText   = is[string]("a string")
	boolean   = is[bool]("true or false")
	nameText  = text(1, 255).matching(`\S`, "must not be blank")
	shortName = text(1, 64).and(nameText)
	idText    = text(1, 64).matching(`^[a-zA-Z0-9-]+$`, "may hold only letters, digits and hyphens")

	immutableOption = schema{closed: true, fields: fields{"immutable": boolean.orNull()}}.check
)

func is[T any](kind string) rule {
	return func(value any) error {
		if _, ok := value.(T); !ok {
			return errors.New("must be " + kind)
		}
		return nil
	}
}

func text(shortest, longest int) rule {
	return func(value any) error {
		s, ok := value.(string)
		if length := utf8.RuneCountInString(s); !ok || length < shortest || length > longest {
			return fmt.Errorf("must be a string of %d to %d characters", shortest, longest)
		}
		return nil
	}
}

func oneOf(choices ...string) rule {
	return func(value any) error {
		if s, _ := value.(string); !slices.Contains(choices, s) {
			return errors.New("must be one of " + strings.Join(choices, ", "))
		}
		return nil
	}
}

func integerFrom(least int) rule {
	return func(value any) error {
		if n, ok := asInteger(value); !ok || n < least {
			return fmt.Errorf("must be an integer of at least %d", least)
		}
		return nil
	}
}

func asInteger(value any) (int, bool) {
	number, _ := value.(json.Number)
	n, err := strconv.Atoi(string(number))
	return n, err == nil
}

func listOf(item rule) rule {
	return is[[]any]("an array").and(func(value any) error {
		for i, element := range value.([]any) {
			if err := item(element); err != nil {
				return fmt.Errorf("has an item %d that %w", i, err)
			}
		}
		return nil
	})
}

// notEmpty narrows a rule for lists.
func notEmpty(value any) error {
	if len(value.([]any)) == 0 {
		return errors.New("must not be empty")
	}
	return nil
}

func unchangeable(any) error { return errors.New("cannot be changed") }

// setOf is a list of limited length without repeats.
func setOf(item rule, fewest, most int) rule {
	return listOf(item).and(func(value any) error {
		list := value.([]any)
		if len(list) < fewest || len(list) > most {
			return fmt.Errorf("must have %d to %d items", fewest, most)
		}
		for i := range list {
			if slices.ContainsFunc(list[:i], func(earlier any) bool { return reflect.DeepEqual(earlier, list[i]) }) {
				return errors.New("must not repeat an item")
			}
		}
		return nil
	})
}

// and applies the next rule to a value that this one accepts.
func (r rule) and(next rule) rule {
	return func(value any) error {
		if err := r(value); err != nil {
			return err
		}
		return next(value)
	}
}

// matching narrows a rule for strings.
func (r rule) matching(pattern, complaint string) rule {
	// Compiled on first use, so that a fake which is never administered does not pay for it.
	compiled := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
	return r.and(func(value any) error {
		if !compiled().MatchString(value.(string)) {
			return errors.New(complaint)
		}
		return nil
	})
}

func (r rule) orNull() rule {
	return func(value any) error {
		if value == nil {
			return nil
		}
		return r(value)
	}
}

// validate turns a broken rule into a 400 that names the value.
func validate(name string, value any, r rule) error {
	if err := r(value); err != nil {
		return invalid("Invalid input: %s %v.", name, err)
	}
	return nil
}

type fields map[string]rule

// schema describes an object. Unless it is closed, it allows keys besides its fields.
type schema struct {
	fields   fields
	required []string
	closed   bool
}

func (s schema) check(value any) error {
	object := asDocument(value)
	if object == nil {
		return errors.New("must be an object")
	}
	for _, key := range s.required {
		if !object.has(key) {
			return fmt.Errorf("lacks the required field %q", key)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(object)) {
		r, known := s.fields[key]
		if !known && s.closed {
			return fmt.Errorf("has the unexpected field %q", key)
		}
		if !known {
			continue
		}
		if err := r(object[key]); err != nil {
			return fmt.Errorf("has a field %q that %w", key, err)
		}
	}
	return nil
}

// checkChange accepts any part of the object, other than nothing at all.
func (s schema) checkChange(value any) error {
	if len(asDocument(value)) == 0 {
		return errors.New("must be an object with at least one field")
	}
	s.required = nil
	return s.check(value)
}
