//go:build documents

package examples_test

import (
	"slices"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

type document struct {
	profile reports.Profile
	file    string
	// The number of well-formed response examples and the lines of the others, so that none is missed in silence.
	examples       int
	malformedLines []int

	hasRefresh, rolesHaveIDs bool
}

var documents = []document{
	{profile: reports.OpenStackV3, file: "openstack-v3-tokens.md", examples: 2, malformedLines: []int{352, 434}},
	{profile: reports.OpenStackV2, file: "openstack-v2-authenticate.md", examples: 2},
	{profile: reports.HPV2, file: "hp-v2-token-operations.md", examples: 19, hasRefresh: true, rolesHaveIDs: true},
	{profile: reports.HPV3, file: "hp-v3-identity.md", examples: 20},
}

func TestResponseExamples(t *testing.T) {
	for _, d := range documents {
		t.Run(string(d.profile), func(t *testing.T) {
			examples, malformed := extract(readDocument(t, d.file))
			if len(examples) != d.examples || !slices.Equal(malformed, d.malformedLines) {
				t.Errorf("found %d examples, and malformed ones on lines %v", len(examples), malformed)
			}
			refused := 0
			for _, e := range examples {
				if violations := d.validate(t, e.body); violations != nil {
					t.Errorf("line %d is refused: %q", e.line, violations)
				}
				refused += d.refuseDamaged(t, e)
			}
			t.Logf("%d examples, %d damaged copies refused", len(examples), refused)
		})
	}
}

func (d document) refuseDamaged(t *testing.T, e example) (refused int) {
	t.Helper()
	var copies damaged
	var err error
	if e.isXML() {
		copies = d.damageXML(e.body)
	} else if copies, err = d.damageJSON(e.body); err != nil {
		t.Fatal(err)
	}
	for damage, body := range copies {
		if d.validate(t, body) == nil {
			t.Errorf("line %d is accepted with %s", e.line, damage)
		} else {
			refused++
		}
	}
	if refused == 0 {
		t.Errorf("line %d was not damaged", e.line)
	}
	return refused
}

func (d document) validate(t *testing.T, body string) []string {
	t.Helper()
	finding, err := schemas.Validate(d.profile, []byte(body))
	if err != nil {
		t.Fatal(err)
	}
	return finding.Violations
}
