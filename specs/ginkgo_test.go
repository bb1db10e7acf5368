package specs_test

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/onsi/ginkgo/v2/types"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs"
)

// dryRun lists the specs that Ginkgo would run with the flags, in its order. Ginkgo runs once in a process.
func dryRun(t *testing.T, flags ...string) types.SpecReports {
	t.Helper()
	file := filepath.Join(t.TempDir(), "report.json")
	flags = append(flags, "-test.run=TestSpecsAgainstTheFake", "-ginkgo.dry-run", "-ginkgo.json-report="+file)
	if output, err := exec.Command(os.Args[0], flags...).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	text, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	var suites []types.Report
	if err := json.Unmarshal(text, &suites); err != nil {
		t.Fatal(err)
	}
	return suites[0].SpecReports.WithLeafNodeType(types.NodeTypeIt).WithState(types.SpecStatePassed)
}

func requirementOf(spec types.SpecReport) reports.RequirementID {
	id, _, _ := strings.Cut(spec.ContainerHierarchyTexts[2], ":")
	return reports.RequirementID(id)
}

// The requirements on shapes come last in a profile, to hear of every reply before them.
func TestGinkgoKeepsTheOrderOfAProfile(t *testing.T) {
	t.Parallel()
	ran := map[string][]string{}
	for _, spec := range dryRun(t) {
		profile := spec.ContainerHierarchyTexts[0]
		ran[profile] = slices.Compact(append(ran[profile], strings.Split(string(requirementOf(spec)), ".")[1]))
	}
	for _, profile := range reports.Profiles() {
		var declared []string
		for _, requirement := range specs.Requirements(profile) {
			declared = slices.Compact(append(declared, requirement.Operation))
		}
		if got := ran[string(profile)]; !slices.Equal(got, declared) {
			t.Errorf("Ginkgo runs the operations of %s as\n%v, and not as\n%v; call each describe function from the profile", profile, got, declared)
		}
	}
}

func TestGinkgoFiltersByFileAndLabel(t *testing.T) {
	t.Parallel()
	chosen := dryRun(t, "-ginkgo.focus-file=openstackv3/revoke.go", "-ginkgo.label-filter=MUST")
	if !slices.ContainsFunc(chosen, func(spec types.SpecReport) bool { return requirementOf(spec) == "openstack-v3.revoke.immediate" }) {
		t.Error("openstack-v3.revoke.immediate was not chosen")
	}
	for _, spec := range chosen {
		if filepath.Base(spec.FileName()) != "revoke.go" || !slices.Contains(spec.Labels(), "MUST") {
			t.Errorf("chose %s at %s", spec.FullText(), spec.LeafNodeLocation)
		}
	}
}
