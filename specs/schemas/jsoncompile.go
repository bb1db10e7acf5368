package schemas

import (
	"embed"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/xeipuuv/gojsonschema"
)

//go:embed json/*.json
var files embed.FS

// base has a scheme that nothing can fetch, so a $ref resolves to an embedded file or fails.
const base = "embedded://schemas/"

// library holds the embedded files, and compiles each definition when it is first used.
type library struct {
	// titles maps a pattern to what a value that breaks it should have been.
	titles map[string]string

	mu       sync.Mutex
	loader   *gojsonschema.SchemaLoader
	compiled map[string]*gojsonschema.Schema
}

var embedded = sync.OnceValue(func() *library {
	l := &library{
		titles:   map[string]string{},
		loader:   gojsonschema.NewSchemaLoader(),
		compiled: map[string]*gojsonschema.Schema{},
	}
	entries, err := files.ReadDir("json")
	must(err)
	for _, entry := range entries {
		text, err := files.ReadFile("json/" + entry.Name())
		must(err)
		var file any
		must(json.Unmarshal(text, &file))
		l.prepare(file)
		must(l.loader.AddSchema(base+entry.Name(), gojsonschema.NewGoLoader(file)))
	}
	return l
})

// must stops at a fault in the embedded schemas, which no input can cause.
func must(err error) {
	if err != nil {
		panic(fmt.Errorf("embedded JSON Schemas: %w", err))
	}
}

// prepare notes the title of each pattern, and makes each object refuse its own keys in another case.
func (l *library) prepare(node any) {
	switch node := node.(type) {
	case []any:
		for _, child := range node {
			l.prepare(child)
		}
	case map[string]any:
		for _, child := range node {
			l.prepare(child)
		}
		if pattern, ok := node["pattern"].(string); ok {
			l.titles[pattern], _ = node["title"].(string)
		}
		if properties, ok := node["properties"].(map[string]any); ok {
			node["propertyNames"] = exactCase(slices.Sorted(maps.Keys(properties)))
		}
	}
}

// exactCase is a schema for key names: anything but one of keys in another case. It is a format, since "not" has
// the validator word an error for every key that is right.
func exactCase(keys documentedKeys) map[string]any {
	format := base + "keys/" + strings.Join(keys, ",")
	gojsonschema.FormatCheckers.Add(format, keys)
	return map[string]any{"format": format}
}

type documentedKeys []string

func (keys documentedKeys) IsFormat(value any) bool {
	name, _ := value.(string)
	return slices.Contains(keys, name) || !slices.ContainsFunc(keys, func(key string) bool { return strings.EqualFold(key, name) })
}

// schema returns the definition that is written as file#name.
func (l *library) schema(definition string) *gojsonschema.Schema {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.compiled[definition] == nil {
		file, name, _ := strings.Cut(definition, "#")
		schema, err := l.loader.Compile(gojsonschema.NewReferenceLoader(base + file + ".json#/definitions/" + name))
		must(err)
		l.compiled[definition] = schema
	}
	return l.compiled[definition]
}
