package schemas

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/keystone-conformance/keystone-conformance/internal/bodylimit"
)

// maxNumberLength keeps exact arithmetic on a number cheap.
const maxNumberLength = 64

// jsonDocument is a parsed body, with the faults that parsing alone can see.
type jsonDocument struct {
	value   any
	repeats []string
}

// keysAmong returns those of names that are keys of the root object.
func (d jsonDocument) keysAmong(names []string) []string {
	object, _ := d.value.(map[string]any)
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		_, present := object[name]
		return !present
	})
}

// parseJSON is stricter than json.Unmarshal, which hides repeated keys and repairs bad UTF-8.
func parseJSON(body []byte) (jsonDocument, error) {
	switch {
	case len(body) > bodylimit.Size:
		return jsonDocument{}, bodylimit.ErrSize
	case len(bytes.TrimSpace(body)) == 0:
		return jsonDocument{}, errors.New("the body is empty")
	case !utf8.Valid(body):
		return jsonDocument{}, errors.New("the body is not valid UTF-8")
	case bytes.HasPrefix(body, []byte("\uFEFF")):
		return jsonDocument{}, errors.New("JSON must not start with a byte order mark")
	}
	p := jsonParser{decoder: json.NewDecoder(bytes.NewReader(body))}
	p.decoder.UseNumber()
	value, err := p.value("$", 0)
	if err == nil {
		if _, next := p.decoder.Token(); !errors.Is(next, io.EOF) {
			err = errors.New("more data follows the value")
		}
	}
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	if errors.Is(err, bodylimit.ErrExceeded) {
		return jsonDocument{}, err
	}
	if err != nil {
		line := 1 + bytes.Count(body[:p.decoder.InputOffset()], []byte("\n"))
		return jsonDocument{}, fmt.Errorf("not well-formed JSON: line %d: %w", line, err)
	}
	return jsonDocument{value, p.repeats}, nil
}

type jsonParser struct {
	decoder *json.Decoder
	count   int
	repeats []string
}

func (p *jsonParser) value(path string, depth int) (any, error) {
	if p.count++; p.count > bodylimit.JSONValues {
		return nil, bodylimit.ErrJSONValues
	}
	token, err := p.decoder.Token()
	if err != nil {
		return nil, err
	}
	switch token := token.(type) {
	case json.Delim:
		if depth == bodylimit.Depth {
			return nil, bodylimit.ErrDepth
		}
		if token == '{' {
			return p.object(path, depth+1)
		}
		return p.array(path, depth+1)
	case json.Number:
		return boundedNumber(token), nil
	}
	return token, nil
}

func (p *jsonParser) object(path string, depth int) (any, error) {
	object := map[string]any{}
	for p.decoder.More() {
		token, err := p.decoder.Token()
		if err != nil {
			return nil, err
		}
		key, _ := token.(string)
		if _, seen := object[key]; seen {
			p.repeats = append(p.repeats, keyPath(path, key)+": the key is repeated")
		}
		if object[key], err = p.value(keyPath(path, key), depth); err != nil {
			return nil, err
		}
	}
	_, err := p.decoder.Token()
	return object, err
}

func (p *jsonParser) array(path string, depth int) (any, error) {
	array := []any{}
	for p.decoder.More() {
		item, err := p.value(path+"["+strconv.Itoa(len(array))+"]", depth)
		if err != nil {
			return nil, err
		}
		array = append(array, item)
	}
	_, err := p.decoder.Token()
	return array, err
}

// boundedNumber replaces a number such as 1e999999999, which the validator would expand or panic on, by one that
// is no more valid wherever a schema looks at it.
func boundedNumber(number json.Number) json.Number {
	if f, err := number.Float64(); err != nil || len(number) > maxNumberLength {
		return "-0.5"
	} else if f == 0 {
		return "0"
	}
	return number
}

func keyPath(path, key string) string {
	const plain, longest = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_:-", 64
	if key != "" && len(key) <= longest && strings.Trim(key, plain) == "" {
		return path + "." + key
	}
	return path + "[" + quote(key) + "]"
}
