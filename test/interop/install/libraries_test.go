//go:build interop

package install

import (
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs"
)

func TestAModuleImportsTheFakeWithoutCgo(t *testing.T) {
	s := newModule(t, "importer")
	s.with("CGO_ENABLED=0").run("go", "test", "-mod=mod", "-vet=off", "-count=1")

	// With cgo off, a package that would use it does not say so.
	const format = `{{if not .Standard}}{{.ImportPath}}{{if .CgoFiles}} (cgo){{end}}{{end}}`
	imported := s.with("CGO_ENABLED=1").run("go", "list", "-mod=mod", "-deps", "-test", "-f", format)
	if !strings.Contains(imported, module+"/fakeserver\n") {
		t.Fatalf("the fake is not among the imports:\n%s", imported)
	}
	if heavy := regexp.MustCompile(`.*(onsi|docker|moby|testcontainers|\(cgo\)).*`).FindAllString(imported, -1); heavy != nil {
		t.Errorf("importing the fake pulls in %q", heavy)
	}
}

func TestAModuleEmbedsTheSpecs(t *testing.T) {
	output := newModule(t, "embedder").run("go", "test", "-mod=mod", "-vet=off", "-count=1", "-ginkgo.no-color")

	const ownSpecs = 1
	want := strconv.Itoa(len(specs.Checks(reports.OpenStackV3))+ownSpecs) + " Passed | 0 Failed | 0 Pending | 0 Skipped"
	if !strings.Contains(output, want) {
		t.Errorf("want %s, got:\n%s", want, output)
	}
}

// newModule makes a module of a folder in testdata, which depends on the checkout as the docs describe.
func newModule(t *testing.T, name string) shell {
	t.Helper()
	s := offline(t)
	check(t, os.CopyFS(s.dir, os.DirFS(filepath.Join("testdata", name))))
	s.run("go", "mod", "init", "example.com/"+name)
	s.run("go", "mod", "edit", "-require="+module+"@v0.0.0", "-replace="+module+"="+checkout(t))
	return s
}
