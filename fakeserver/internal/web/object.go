package web

import "net/http"

// Object reads typed fields from a decoded JSON object. It keeps the first mistake in the whole document for Err,
// so a parser can read on and check once. A missing field reads as its zero value; null is a mistake, unless the
// parser asks Raw first.
type Object struct {
	fields map[string]any
	name   string
	err    *error
}

// NewObject starts reading a request's body.
func NewObject(fields map[string]any) Object {
	return Object{fields: fields, name: "the request body", err: new(error)}
}

// Err returns the first mistake as a 400 fault, or nil.
func (o Object) Err() error { return *o.err }

// Has reports whether the field is present, even as null.
func (o Object) Has(key string) bool {
	_, ok := o.fields[key]
	return ok
}

// Raw returns a field as it was decoded.
func (o Object) Raw(key string) any { return o.fields[key] }

// Object returns a field that must be an object.
func (o Object) Object(key string) Object {
	return Object{fields: field[map[string]any](o, key, "an object"), name: key, err: o.err}
}

// String returns a field that must be a string.
func (o Object) String(key string) string { return field[string](o, key, "a string") }

// Bool returns a field that must be true or false.
func (o Object) Bool(key string) bool { return field[bool](o, key, "true or false") }

// Strings returns a field that must be an array of strings.
func (o Object) Strings(key string) []string {
	const kind = "an array of strings"
	items := field[[]any](o, key, kind)
	texts := make([]string, len(items))
	for i, item := range items {
		var ok bool
		if texts[i], ok = item.(string); !ok {
			o.wrongType(key, kind)
		}
	}
	return texts
}

// Require notes a mistake if the field is missing.
func (o Object) Require(key string) {
	if !o.Has(key) {
		o.Missing(key)
	}
}

// Missing notes that something, such as "id or name", should have been in this object.
func (o Object) Missing(what string) {
	o.fail(Errorf(http.StatusBadRequest, "Expecting to find %s in %s.", what, o.name))
}

func (o Object) wrongType(key, kind string) {
	o.fail(Errorf(http.StatusBadRequest, "Invalid input: %s in %s must be %s.", key, o.name, kind))
}

func (o Object) fail(err error) {
	if *o.err == nil {
		*o.err = err
	}
}

func field[T any](o Object, key, kind string) T {
	raw, present := o.fields[key]
	value, ok := raw.(T)
	if present && !ok {
		o.wrongType(key, kind)
	}
	return value
}
