package xsd

import (
	"embed"
	"fmt"
	"strings"
	"sync"
)

// The namespaces that have a schema.
const (
	IdentityV2 = "http://docs.openstack.org/identity/api/v2.0"
	IdentityV3 = "http://docs.openstack.org/identity/api/v3.0"
	Common     = "http://docs.openstack.org/common/api/v1.0"
	Atom       = "http://www.w3.org/2005/Atom"
)

//go:embed *.xsd
var files embed.FS

var schemas = map[string]func() *schema{
	IdentityV2: lazily("identity-v2.xsd"),
	IdentityV3: lazily("identity-v3.xsd"),
	Common:     lazily("common.xsd"),
	Atom:       lazily("atom.xsd"),
}

// schema is one compiled file, with what is needed from its text to word violations and to check case.
type schema struct {
	compiledSchema
	// spellings maps each attribute's name in lower case to its proper spelling.
	spellings map[string]string
	// expectations maps each simple type's name and pattern to its documentation.
	expectations map[string]string
}

func lazily(file string) func() *schema {
	return sync.OnceValue(func() *schema {
		s, err := load(file)
		if err != nil {
			panic(fmt.Errorf("embedded schema %s: %w", file, err)) // no input can cause this
		}
		return s
	})
}

func load(file string) (*schema, error) {
	text, err := files.ReadFile(file)
	if err != nil {
		return nil, err
	}
	doc, err := Parse(text)
	if err != nil {
		return nil, err
	}
	s := &schema{spellings: map[string]string{}, expectations: map[string]string{}}
	var documentation string
	for e := range doc.root.all() {
		name, _ := e.attribute("name")
		switch e.name.Local {
		case "attribute":
			s.spellings[strings.ToLower(name)] = name
		case "documentation":
			documentation = string(e.text)
			simpleType, _ := e.parent.parent.attribute("name")
			s.expectations[simpleType] = documentation
		case "pattern":
			pattern, _ := e.attribute("value")
			s.expectations[pattern] = documentation
		}
	}
	s.compiledSchema, err = compile(text)
	return s, err
}
