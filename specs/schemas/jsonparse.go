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

	"github.com/valyala/fastjson"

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
	// A short body cannot have too many values, so only a long, deep or malformed one needs the slow scan.
	if len(body) > bodylimit.JSONValues || bodylimit.JSONNestsDeeper(body, bodylimit.Depth) || !json.Valid(body) {
		if err := scanJSON(body); err != nil {
			return jsonDocument{}, err
		}
	}
	parser := parsers.Get()
	defer parsers.Put(parser)
	root, err := parser.ParseBytes(body)
	if err != nil {
		return jsonDocument{}, err
	}
	var reader jsonReader
	value := reader.read(root)
	return jsonDocument{value, reader.repeats}, nil
}

var parsers fastjson.ParserPool

// scanJSON returns the first fault in a body's syntax, or the first limit that it passes.
func scanJSON(body []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.UseNumber()
	scanner := jsonScanner{decoder: decoder}
	err := scanner.skipValue(0)
	if err == nil {
		if _, next := decoder.Token(); !errors.Is(next, io.EOF) {
			err = errors.New("more data follows the value")
		}
	}
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	if err == nil || errors.Is(err, bodylimit.ErrExceeded) {
		return err
	}
	line := 1 + bytes.Count(body[:decoder.InputOffset()], []byte("\n"))
	return fmt.Errorf("not well-formed JSON: line %d: %w", line, err)
}

type jsonScanner struct {
	decoder *json.Decoder
	count   int
}

func (s *jsonScanner) skipValue(depth int) error {
	if s.count++; s.count > bodylimit.JSONValues {
		return bodylimit.ErrJSONValues
	}
	token, err := s.decoder.Token()
	opening, nests := token.(json.Delim)
	if !nests {
		return err
	}
	if depth == bodylimit.Depth {
		return bodylimit.ErrDepth
	}
	for s.decoder.More() {
		if opening == '{' {
			if _, err := s.decoder.Token(); err != nil {
				return err
			}
		}
		if err := s.skipValue(depth + 1); err != nil {
			return err
		}
	}
	_, err = s.decoder.Token()
	return err
}

// jsonReader makes the values that the validator takes.
type jsonReader struct {
	// steps lead to the value that is being read.
	steps   []jsonStep
	repeats []string
}

// jsonStep is a key of an object, or else an index of an array.
type jsonStep struct {
	key   string
	isKey bool
	index int
}

func (r *jsonReader) read(value *fastjson.Value) any {
	switch value.Type() {
	case fastjson.TypeObject:
		return r.readObject(value.GetObject())
	case fastjson.TypeArray:
		array := make([]any, len(value.GetArray()))
		for i, item := range value.GetArray() {
			array[i] = r.readAt(jsonStep{index: i}, item)
		}
		return array
	case fastjson.TypeString:
		return string(value.GetStringBytes())
	case fastjson.TypeNumber:
		return boundedNumber(json.Number(value.String()))
	case fastjson.TypeNull:
		return nil
	default:
		return value.GetBool()
	}
}

func (r *jsonReader) readObject(members *fastjson.Object) map[string]any {
	object := make(map[string]any, members.Len())
	members.Visit(func(name []byte, member *fastjson.Value) {
		key := string(name)
		if _, seen := object[key]; seen {
			r.repeats = append(r.repeats, keyPath(r.path(), key)+": the key is repeated")
		}
		object[key] = r.readAt(jsonStep{key: key, isKey: true}, member)
	})
	return object
}

func (r *jsonReader) readAt(step jsonStep, value *fastjson.Value) any {
	r.steps = append(r.steps, step)
	read := r.read(value)
	r.steps = r.steps[:len(r.steps)-1]
	return read
}

func (r *jsonReader) path() string {
	path := "$"
	for _, step := range r.steps {
		if step.isKey {
			path = keyPath(path, step.key)
		} else {
			path += "[" + strconv.Itoa(step.index) + "]"
		}
	}
	return path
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
