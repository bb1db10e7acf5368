package specs_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs"
)

func TestRequirementsAreWellFormed(t *testing.T) {
	idShape := regexp.MustCompile(`^[a-z0-9-]+(\.[a-z0-9]+(-[a-z0-9]+)*){2}$`)
	cells := map[reports.RequirementID][]string{}
	for _, check := range specs.Checks() {
		id := check.Requirement.ID
		if slices.Contains(cells[id], check.Name) {
			t.Errorf("%s has two checks named %q", id, check.Name)
		}
		cells[id] = append(cells[id], check.Name)
	}
	seen := map[reports.RequirementID]bool{}
	for _, r := range specs.Requirements() {
		for problem, found := range map[string]bool{
			"is declared twice":             seen[r.ID],
			"is not profile.operation.rule": !idShape.MatchString(string(r.ID)) || !slices.Contains(reports.Profiles(), r.Profile),
			"has no sentence":               !strings.HasSuffix(r.Text, "."),
			"has no citation":               r.Citation == "",
			"has no spec":                   len(cells[r.ID]) == 0,
			"is a MAY of no feature":        r.Level == reports.May && r.Feature == "",
		} {
			if found {
				t.Errorf("%s %s", r.ID, problem)
			}
		}
		seen[r.ID] = true
	}
}
