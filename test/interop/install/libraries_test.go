//go:build interop

package install

import (
	goversion "go/version"
	"os"
	"path/filepath"
	"regexp"
	"slices"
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

func TestAModuleKeepsItsOwnClient(t *testing.T) {
	const client, older = "github.com/gophercloud/gophercloud/v2", "v2.7.0"
	// A module of its own fetches that release into the module cache, from which the offline one reads.
	online := shell{t, t.TempDir(), os.Environ()}
	online.run("go", "mod", "init", "example.com/fetcher")
	online.run("go", "get", client+"/openstack@"+older)
	online.run("go", "list", "-mod=mod", "-m", "all")

	s := newModule(t, "ownclient")
	s.run("go", "mod", "edit", "-require="+client+"@"+older)
	s.env = slices.DeleteFunc(s.env, func(variable string) bool { return strings.HasPrefix(variable, "OS_") })
	s.with("CGO_ENABLED=0").run("go", "test", "-mod=mod", "-vet=off", "-count=1")
	if got := s.run("go", "list", "-mod=mod", "-m", "-f", "{{.Version}}", client); got != older {
		t.Errorf("importing the fake moved gophercloud from %s to %s", older, got)
	}
}

// A module can move the version of a client only by requiring it, itself or through another.
func TestNoOpenStackClientIsRequired(t *testing.T) {
	client := regexp.MustCompile(`(?i).*(gophercloud|openstack|swift|goose|rackspace).*`)
	if found := client.FindAllString(inCheckout(t).run("go", "mod", "graph"), -1); found != nil {
		t.Errorf("the module graph has %q", found)
	}
}

func TestTheGoLineIsAsLowAsTheDependenciesAllow(t *testing.T) {
	lines := strings.Fields(inCheckout(t).run("go", "list", "-m", "-f", "{{with .GoVersion}}go{{.}}{{end}}", "all"))
	if ours, needed := lines[0], slices.MaxFunc(lines[1:], goversion.Compare); goversion.Compare(ours, needed) > 0 {
		t.Errorf("go.mod asks importers for %s, and its dependencies need only %s", ours, needed)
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
