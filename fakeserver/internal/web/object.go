package web

import (
	"bytes"
	"net/http"

	"github.com/valyala/fastjson"
)

// Object reads typed fields from a JSON object in a request. It keeps the first mistake in the whole document for
// Err, so a parser can read on and check once. A missing field reads as its zero value, and null is a mistake.
//
// It is built on fastjson because the maps that encoding/json makes would be the largest cost of a login.
type Object struct {
	fields       *fastjson.Object
	name         string
	err          *error
	ignoresNulls bool
}

// ReadObject is ReadJSON for an Object, which is valid until the reply is sent.
func (x *Exchange) ReadObject() (Object, error) {
	body, err := x.jsonBody()
	if err != nil {
		return Object{}, err
	}
	return x.ParseObject(body)
}

// ParseObject accepts and refuses the same bodies as DecodeJSON. A second call ends the life of the first Object.
func (x *Exchange) ParseObject(body []byte) (Object, error) {
	text, ok := toUTF8(body)
	if bytes.Count(text, []byte("{"))+bytes.Count(text, []byte("[")) > MaxNesting {
		if _, err := DecodeJSON(body); err != nil { // it may be too deep, and fastjson's limit cannot be set
			return Object{}, err
		}
	}
	value, err := x.borrow().parser.ParseBytes(text)
	if !ok || err != nil || value.Type() != fastjson.TypeObject || fastjson.ValidateBytes(text) != nil {
		return Object{}, errNotJSON
	}
	return Object{fields: value.GetObject(), name: "the request body", err: new(error)}, nil
}

// IgnoringNulls makes a null count as a missing field, here and in the objects below.
func (o Object) IgnoringNulls() Object {
	o.ignoresNulls = true
	return o
}

// Err returns the first mistake as a 400 fault, or nil.
func (o Object) Err() error { return *o.err }

// Has reports whether the field is present, even as null.
func (o Object) Has(key string) bool { return o.field(key) != nil }

// Object returns a field that must be an object.
func (o Object) Object(key string) Object {
	o.fields, o.name = o.typed(key, fastjson.TypeObject, "an object").GetObject(), key
	return o
}

// String returns a field that must be a string.
func (o Object) String(key string) string {
	return string(o.typed(key, fastjson.TypeString, "a string").GetStringBytes())
}

// StringOrEmpty returns a field if it is a string. Any other type is no mistake.
func (o Object) StringOrEmpty(key string) string { return string(o.field(key).GetStringBytes()) }

// Bool returns a field that must be true or false.
func (o Object) Bool(key string) bool {
	value := o.field(key)
	if value == nil {
		return false
	}
	truth, err := value.Bool()
	if err != nil {
		o.wrongType(key, "true or false")
	}
	return truth
}

// Strings returns a field that must be an array of strings.
func (o Object) Strings(key string) []string {
	const kind = "an array of strings"
	items := o.typed(key, fastjson.TypeArray, kind).GetArray()
	texts := make([]string, len(items))
	for i, item := range items {
		if item.Type() != fastjson.TypeString {
			o.wrongType(key, kind)
		}
		texts[i] = string(item.GetStringBytes())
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

// field returns nil for a missing field. Of a repeated key it takes the last, as Keystone does and Get does not.
func (o Object) field(key string) (found *fastjson.Value) {
	o.fields.Visit(func(name []byte, value *fastjson.Value) {
		if string(name) == key {
			found = value
		}
	})
	if found != nil && o.ignoresNulls && found.Type() == fastjson.TypeNull {
		return nil
	}
	return found
}

func (o Object) typed(key string, want fastjson.Type, kind string) *fastjson.Value {
	value := o.field(key)
	if value != nil && value.Type() != want {
		o.wrongType(key, kind)
	}
	return value
}
