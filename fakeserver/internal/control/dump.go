package control

import (
	"bytes"
	"fmt"
	"maps"
	"slices"

	"go.yaml.in/yaml/v3"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// Dump returns the present world as a fixtures file, under a comment on what such a file cannot hold.
func (c *Controller) Dump() ([]byte, error) {
	var world *fixtures.World
	var leftOut map[string]int
	c.Store.View(func(d *identity.Directory) { world, leftOut = d.Dump() })

	var file bytes.Buffer
	for _, kind := range slices.Sorted(maps.Keys(leftOut)) {
		fmt.Fprintf(&file, "# Left out (%d): %s\n", leftOut[kind], kind)
	}
	encoder := yaml.NewEncoder(&file)
	encoder.SetIndent(2)
	if err := encoder.Encode(world); err != nil {
		return nil, err
	}
	if err := encoder.Close(); err != nil {
		return nil, err
	}
	if _, err := fixtures.Parse("the dump", file.Bytes()); err != nil {
		return nil, fmt.Errorf("the present world does not fit a fixtures file: %w", err)
	}
	return file.Bytes(), nil
}
