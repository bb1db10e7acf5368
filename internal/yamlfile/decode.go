package yamlfile

import (
	"fmt"
	"reflect"

	"go.yaml.in/yaml/v3"

	"github.com/keystone-conformance/keystone-conformance/internal/textfile"
)

// Decode fills the struct that into points to. What the file omits or sets to null keeps its value, and what is
// right is filled in even when something else is wrong.
//
// A field's key is in its `yaml:"key"` tag, and `yaml:",inline"` takes in the fields of a struct. A bool tagged
// `not:"key"` holds the opposite of that key. Fields may be structs, pointers, slices, maps with text keys, text,
// bools, numbers, time.Time, time.Duration and encoding.TextUnmarshaler.
func (d *Document) Decode(into any) error {
	dec := decoder{problems: textfile.Problems{File: d.name}, layouts: map[reflect.Type]*layout{}, reused: d.reused}
	dec.value(d.root, reflect.ValueOf(into).Elem(), place{})
	return dec.problems.Err()
}

type decoder struct {
	problems textfile.Problems
	layouts  map[reflect.Type]*layout
	reused   map[*yaml.Node]bool
}

// place says where a value stands, for messages.
type place struct {
	key  string
	item bool
}

func (p place) String() string {
	switch {
	case p.key == "":
		return "the file"
	case p.item:
		return fmt.Sprintf("an item of %q", p.key)
	default:
		return fmt.Sprintf("%q", p.key)
	}
}

func (d *decoder) value(node *yaml.Node, into reflect.Value, at place) {
	node = followAlias(node)
	if !d.meansWhatItSays(node, into.Type(), at) || isNull(node) {
		return
	}
	if into.Kind() == reflect.Pointer {
		if into.IsNil() {
			into.Set(reflect.New(into.Type().Elem()))
		}
		into = into.Elem()
	}
	switch {
	case isScalar(into.Type()):
		d.scalar(node, into, at)
	case into.Kind() == reflect.Slice:
		d.list(node, into, at)
	case node.Kind != yaml.MappingNode:
		d.problems.Addf(node.Line, `%s must be a mapping ("key: value", with a space after the colon), not %s`, at, describe(node))
	case into.Kind() == reflect.Map:
		d.dictionary(node, into)
	default:
		d.structure(node, into, at)
	}
}

// meansWhatItSays refuses unquoted text that YAML would silently read as something else.
func (d *decoder) meansWhatItSays(node *yaml.Node, into reflect.Type, at place) bool {
	switch {
	case node.Style&yaml.TaggedStyle != 0 && node.Tag != textTag:
		d.problems.Addf(node.Line, `%s starts with "!", which YAML reads as a tag; %s`, at, quoteHint)
	case node.Anchor != "" && !d.reused[node] && (isNull(node) || isSecret(into)):
		d.problems.Addf(node.Line, `%s starts with "&", which YAML reads as an anchor; %s`, at, quoteHint)
	case isNull(node) && at.item:
		d.problems.Addf(node.Line, "%s is empty; fill it in or remove it", at)
	case isNull(node) && node.Value != "" && isSecret(into):
		d.problems.Addf(node.Line, "%s could be text or no value at all; %s, or remove the key", at, quoteHint)
	default:
		return true
	}
	return false
}

// isSecret tells text types that hide themselves when printed.
func isSecret(t reflect.Type) bool {
	return t.Kind() == reflect.String && t.Implements(reflect.TypeFor[fmt.GoStringer]())
}

func (d *decoder) list(node *yaml.Node, into reflect.Value, at place) {
	if node.Kind != yaml.SequenceNode {
		d.problems.Addf(node.Line, `%s must be a list, not %s; put it in [ ], or start each item with "- "`, at, describe(node))
		return
	}
	into.Set(reflect.MakeSlice(into.Type(), len(node.Content), len(node.Content)))
	for i, item := range node.Content {
		d.value(item, into.Index(i), place{key: at.key, item: true})
	}
}

func (d *decoder) dictionary(node *yaml.Node, into reflect.Value) {
	if into.IsNil() {
		into.Set(reflect.MakeMap(into.Type()))
	}
	for _, each := range d.entries(node) {
		value := reflect.New(into.Type().Elem()).Elem()
		d.value(each.value, value, place{key: each.key.Value})
		into.SetMapIndex(reflect.ValueOf(each.key.Value).Convert(into.Type().Key()), value)
	}
}

func (d *decoder) structure(node *yaml.Node, into reflect.Value, at place) {
	fields := d.layoutOf(into.Type())
	for _, each := range d.entries(node) {
		field, known := fields.byKey[each.key.Value]
		if !known {
			d.unknownKey(each, fields.keys, at)
			continue
		}
		target := into.FieldByIndex(field.index)
		if isSecret(target.Type()) && each.commentedOut() {
			d.problems.Addf(each.key.Line, `%q is empty, since "#" starts a comment; %s`, each.key.Value, quoteHint)
		}
		d.value(each.value, target, place{key: each.key.Value})
		if field.negated && !isNull(followAlias(each.value)) {
			target.SetBool(!target.Bool())
		}
	}
}

func describe(node *yaml.Node) string {
	switch node.Kind {
	case yaml.MappingNode:
		return "a mapping"
	case yaml.SequenceNode:
		return "a list"
	default:
		return "a single value"
	}
}
