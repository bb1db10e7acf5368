package reports

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
)

// WriteRequirementsText writes a table with one line for each requirement.
func WriteRequirementsText(w io.Writer, requirements []Requirement) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "ID\tLEVEL\tSPEC\tRULE")
	for _, r := range inProfileOrder(requirements) {
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", r.ID, r.Level, r.location(), r.Text)
	}
	return table.Flush()
}

// WriteRequirementsJSON writes an array of requirements, with the keys that report.json gives them.
func WriteRequirementsJSON(w io.Writer, requirements []Requirement) error {
	return writeJSON(w, inProfileOrder(requirements))
}

// WriteRequirementsMarkdown writes a table of totals, then a section for each profile with a table for each
// operation. Its headings start at the second level, so that the caller can put a title before it.
func WriteRequirementsMarkdown(w io.Writer, requirements []Requirement) error {
	var page markdown
	profiles := groupBy(inProfileOrder(requirements), Requirement.profile)
	page.header("Profile", "Document", string(Must), string(Should), string(May))
	for _, profile := range profiles {
		row := []string{fmt.Sprintf("[%s](#%[1]s)", profile.key), profile.key.document()}
		for _, level := range levels {
			row = append(row, fmt.Sprint(len(filter(profile.items, func(r Requirement) bool { return r.Level == level }))))
		}
		page.row(row...)
	}
	for _, profile := range profiles {
		page.paragraph("## %s", profile.key)
		for _, operation := range groupBy(profile.items, Requirement.operation) {
			page.paragraph("### %s: %s", profile.key, prose(operation.key))
			page.header("Id", "Level", "Rule", "Source", "Needs", "Spec")
			for _, r := range operation.items {
				page.row(code(string(r.ID)), string(r.Level), prose(r.Text), prose(r.Citation), prose(r.needs()), r.specLink())
			}
		}
	}
	_, err := page.WriteTo(w)
	return err
}

// specLink works from a page in the repository's docs folder.
func (r Requirement) specLink() string {
	if r.File == "" {
		return ""
	}
	return fmt.Sprintf("[%s](../%s#L%d)", prose(r.location()), r.File, r.Line)
}

var levels = []Level{Must, Should, May}

func inProfileOrder(requirements []Requirement) []Requirement {
	sorted := append([]Requirement{}, requirements...)
	slices.SortStableFunc(sorted, func(a, b Requirement) int { return compareProfiles(a.Profile, b.Profile) })
	return sorted
}

func (r Requirement) needs() string {
	needs := transform(r.Needs, func(n Need) string { return string(n) })
	if r.Feature != "" {
		needs = append(needs, "feature "+string(r.Feature))
	}
	return strings.Join(needs, ", ")
}

func (p Profile) document() string {
	return map[Profile]string{
		OpenStackV3: "OpenStack Identity API v3",
		OpenStackV2: "OpenStack Identity API v2.0",
		HPV2:        "HP Cloud Token Operations",
		HPV3:        "HP Cloud Identity Services API",
	}[p]
}
