package web

import (
	"encoding/json"
	"strings"
)

// decoder turns text that json.Valid has accepted into the values that encoding/json would give. It exists because
// that package's decoder, which copies every key and string, would be the largest cost of a login.
type decoder struct {
	rest  string
	depth int
}

// tooDeep stays true once the nesting has passed the limit, and the decoder then unwinds.
func (d *decoder) tooDeep() bool { return d.depth > MaxNesting }

func (d *decoder) value() any {
	switch d.peek() {
	case '{':
		object := map[string]any{}
		for d.enter(); d.more(); {
			key := d.text()
			object[key] = d.value()
		}
		return object
	case '[':
		array := []any{}
		for d.enter(); d.more(); {
			array = append(array, d.value())
		}
		return array
	case '"':
		return d.text()
	}
	switch word := d.take(strings.IndexAny(d.rest, ",]} \t\r\n")); word {
	case "null":
		return nil
	case "true", "false":
		return word == "true"
	default:
		return json.Number(word)
	}
}

// peek returns the next byte that is not a space or a separator.
func (d *decoder) peek() byte {
	for d.rest[0] <= ' ' || d.rest[0] == ',' || d.rest[0] == ':' {
		d.take(1)
	}
	return d.rest[0]
}

func (d *decoder) enter() {
	d.take(1)
	d.depth++
}

// more reports whether the object or array has another member, and otherwise leaves it.
func (d *decoder) more() bool {
	if d.tooDeep() {
		return false
	}
	if c := d.peek(); c != '}' && c != ']' {
		return true
	}
	d.take(1)
	d.depth--
	return false
}

func (d *decoder) text() string {
	end, escaped := 1, false
	for ; d.rest[end] != '"'; end++ {
		if d.rest[end] == '\\' {
			end, escaped = end+1, true
		}
	}
	quoted := d.take(end + 1)
	if !escaped {
		return quoted[1:end]
	}
	var text string
	_ = json.Unmarshal([]byte(quoted), &text) // it is valid
	return text
}

func (d *decoder) take(n int) (taken string) {
	taken, d.rest = d.rest[:n], d.rest[n:]
	return taken
}
