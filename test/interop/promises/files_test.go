//go:build interop

package promises

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
	"github.com/keystone-conformance/keystone-conformance/reports"
)

// valuesIn lists every value of a YAML or JSON document with its path.
func valuesIn(t *testing.T, document string) (values []string) {
	t.Helper()
	var root yaml.Node
	must(t, yaml.Unmarshal([]byte(document), &root))
	var walk func(path string, node *yaml.Node)
	walk = func(path string, node *yaml.Node) {
		switch node.Kind {
		case yaml.MappingNode:
			for pair := range slices.Chunk(node.Content, 2) {
				walk(path+"."+pair[0].Value, pair[1])
			}
		case yaml.SequenceNode:
			for i, item := range node.Content {
				walk(fmt.Sprintf("%s[%d]", path, i), item)
			}
		default:
			values = append(values, fmt.Sprintf("%s = %q", path, node.Value))
		}
	}
	walk("", root.Content[0])
	return values
}

// expectWhole requires every value of a released file in what today's code wrote, which may have more.
func expectWhole(t *testing.T, path, written string) {
	t.Helper()
	today := valuesIn(t, written)
	for _, value := range valuesIn(t, read(t, path)) {
		if !slices.Contains(today, value) {
			t.Errorf("%s: lost or changed: %s", path, value)
		}
	}
}

// NAME.opened.yaml is what the release made of NAME.yaml, with the ids that it derived. It must open whole too.
func TestFixtures(t *testing.T) {
	for _, name := range []string{"every-key", "starter", "conformance"} {
		opened := "testdata/fixtures/" + name + ".opened.yaml"
		for _, path := range []string{"testdata/fixtures/" + name + ".yaml", opened} {
			world, err := fixtures.Load(path)
			must(t, err)
			written, err := yaml.Marshal(world)
			must(t, err)
			expectWhole(t, opened, string(written))
			_, err = fakeserver.New(fakeserver.WithWorld(world))
			must(t, err)
		}
	}
}

func TestReport(t *testing.T) {
	const path = "testdata/report.json"
	report, err := reports.Read(path)
	must(t, err)
	var written strings.Builder
	must(t, report.WriteJSON(&written))
	expectWhole(t, path, written.String())
	must(t, report.WriteDir(t.TempDir()))
}

// runner/internal/config holds each key of the released target file to its value. This is one such file at work.
func TestTargetFileWithKnownFailures(t *testing.T) {
	world, err := fixtures.Load("testdata/fixtures/conformance.yaml")
	must(t, err)
	fake := fakeserver.Start(t, fakeserver.WithWorld(world))
	target, err := filepath.Abs("testdata/target.yaml")
	must(t, err)
	// The fake does not have the listed faults, so the entry that runs is stale.
	report := runtest.NewShell(t).Run("run", "--target", target, "--url", fake.URL, "--focus", "openstack-v3.token.times").Exits(1).Report()

	if got := report.Target; got.Vendor != "Example Corp" || got.Product != "Example Identity" || got.ProductVersion != "4.10" {
		t.Errorf("the target is %+v", got)
	}
	var entries []string
	for _, entry := range report.KnownFailures {
		entries = append(entries, fmt.Sprintf("%d %s %q %s", entry.Line, entry.ID, entry.Comment, entry.State))
	}
	want := []string{
		`2 openstack-v3.login.exact-password "ticket 412" unchecked`,
		`4 openstack-v3.token.times "" stale`,
	}
	if !slices.Equal(entries, want) {
		t.Errorf("the known failures are %q, want %q", entries, want)
	}
}
