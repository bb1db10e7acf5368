package specs_test

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs"
)

func TestRequirementsAreWellFormed(t *testing.T) {
	idShape := regexp.MustCompile(`^[a-z0-9-]+(\.[a-z0-9]+(-[a-z0-9]+)*){2}$`)
	caseNames := map[reports.RequirementID][]string{}
	for _, check := range specs.Checks() {
		id := check.Requirement.ID
		if slices.Contains(caseNames[id], check.Name) {
			t.Errorf("%s has two checks named %q", id, check.Name)
		}
		caseNames[id] = append(caseNames[id], check.Name)
	}
	seen := map[reports.RequirementID]bool{}
	for _, r := range specs.Requirements() {
		for problem, found := range map[string]bool{
			"is declared twice":             seen[r.ID],
			"is not profile.operation.rule": !idShape.MatchString(string(r.ID)) || !slices.Contains(reports.Profiles(), r.Profile),
			"has no sentence":               !strings.HasSuffix(r.Text, "."),
			"has no citation":               r.Citation == "",
			"has no spec":                   len(caseNames[r.ID]) == 0,
			"is a MAY of no feature":        r.Level == reports.May && r.Feature == "",
		} {
			if found {
				t.Errorf("%s %s", r.ID, problem)
			}
		}
		seen[r.ID] = true
	}
}

// Known-failure lists and reports name requirements by id, so testdata/ids.txt only ever grows.
func TestIDsArePermanent(t *testing.T) {
	file, err := os.ReadFile("testdata/ids.txt")
	if err != nil {
		t.Fatal(err)
	}
	unclaimed := map[reports.RequirementID]bool{}
	for id := range strings.FieldsSeq(string(file)) {
		unclaimed[reports.RequirementID(id)] = true
	}
	for _, r := range specs.Requirements() {
		if !unclaimed[r.ID] {
			t.Errorf("%s is not recorded; run make docs", r.ID)
		}
		delete(unclaimed, r.ID)
	}
	for id := range unclaimed {
		t.Errorf("%s is gone, but ids are permanent", id)
	}
}
