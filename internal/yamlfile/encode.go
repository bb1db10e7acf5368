package yamlfile

import (
	"reflect"
	"time"
)

// Mapping returns a struct as the plain maps, lists and scalars from which any YAML library writes a file that
// Decode reads back. It leaves out zero values, and spells out secrets.
func Mapping[T any](structure T) map[string]any { return mapping(reflect.ValueOf(structure)) }

func mapping(structure reflect.Value) map[string]any {
	entries := map[string]any{}
	for key, field := range newLayout(structure.Type()).byKey {
		switch value := structure.FieldByIndex(field.index); {
		case value.IsZero():
		case field.negated:
			entries[key] = false
		default:
			entries[key] = plain(value)
		}
	}
	return entries
}

func plain(value reflect.Value) any {
	switch {
	case value.Kind() == reflect.String:
		return value.String()
	case value.Kind() == reflect.Slice:
		items := make([]any, value.Len())
		for i := range items {
			items[i] = plain(value.Index(i))
		}
		return items
	case value.Kind() == reflect.Struct && value.Type() != reflect.TypeFor[time.Time]():
		return mapping(value)
	default:
		return value.Interface()
	}
}
