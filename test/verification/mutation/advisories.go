package mutation

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs"
)

// advisoriesPage is relative to a profile's verification package.
const advisoriesPage = "../../../docs/advisories.md"

// ExpectAdvisoriesProved fails the test unless each row that docs/advisories.md has for the profile names one of its
// requirements, and a mutant of that requirement. ExpectCaught shows that the mutant is caught.
func (m *Mutants) ExpectAdvisoriesProved(t *testing.T, profile reports.Profile) {
	t.Helper()
	requirements := specs.Requirements(profile)
	for _, row := range advisoryRows(t, profile) {
		if !slices.ContainsFunc(requirements, func(r reports.Requirement) bool { return r.ID == row.requirement }) {
			t.Errorf("%s: %q is not a requirement of %s", row.advisory, row.requirement, profile)
		} else if names := m.namesFor(row.requirement); !slices.Contains(names, row.mutant) {
			t.Errorf("%s: %s has no mutant %q, only %q", row.advisory, row.requirement, row.mutant, names)
		}
	}
}

func (m *Mutants) namesFor(requirement reports.RequirementID) (names []string) {
	for _, group := range m.groups {
		if group.breaks == requirement {
			for _, each := range group.mutants {
				names = append(names, each.name)
			}
		}
	}
	return names
}

type advisoryRow struct {
	advisory, mutant string
	requirement      reports.RequirementID
}

// advisoryRows reads the table of caught bugs. It leaves out only the rows of the other OpenStack profile, so that a
// misspelled profile hides no row from both tests.
func advisoryRows(t *testing.T, profile reports.Profile) (rows []advisoryRow) {
	t.Helper()
	page, err := os.ReadFile(advisoriesPage)
	if err != nil {
		t.Fatal(err)
	}
	_, table, _ := strings.Cut(string(page), "| Advisory | Bug | Requirement | Mutant | Fit |\n|---|---|---|---|---|\n")
	table, _, _ = strings.Cut(table, "\n\n")
	for line := range strings.Lines(table) {
		cells := strings.Split(strings.Trim(line, "| \n"), " | ")
		if len(cells) != 5 {
			t.Fatalf("%s: a row has %d cells, and needs 5: %s", advisoriesPage, len(cells), line)
		}
		row := advisoryRow{advisory: cells[0], requirement: reports.RequirementID(strings.Trim(cells[2], "`")), mutant: strings.Trim(cells[3], "`")}
		prefix, _, _ := strings.Cut(string(row.requirement), ".")
		if named := reports.Profile(prefix); named == profile || named != reports.OpenStackV2 && named != reports.OpenStackV3 {
			rows = append(rows, row)
		}
	}
	if len(rows) == 0 {
		t.Fatalf("%s has no row for %s in its table of caught bugs", advisoriesPage, profile)
	}
	return rows
}
