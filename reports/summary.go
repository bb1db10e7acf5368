package reports

import (
	"fmt"
	"io"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
)

// These keep summary.md short, and far below the 1 MiB that GitHub allows a step's summary.
const (
	summaryRows = 20
	summaryIDs  = 5
)

var verdictIcons = map[Verdict]string{Conformant: "✅", Incomplete: "⚠️", Nonconformant: "❌"}

// WriteSummary writes summary.md, for the summary page of a CI job.
func (r *Report) WriteSummary(w io.Writer) error {
	var page markdown
	page.paragraph("## %s Keystone conformance: %s", verdictIcons[r.Verdict], prose(string(r.Verdict)))
	page.paragraph("Target: %s", joinPresent(", ", prose(r.Target.name()), quoted(r.Target.location())))
	if r.Unfinished != "" {
		page.paragraph("**The run did not finish:** %s", quoted(r.Unfinished))
	}
	if r.Partial {
		page.paragraph("**Partial run:** only some requirements were selected.")
	}
	page.verdicts(r.Profiles)
	page.findings("Failed", r.with(Failed))
	page.findings("Could not be checked", r.with(Error))
	if stale := r.staleEntries(); len(stale) > 0 {
		page.paragraph("### %s", staleHeading)
		page.header("Entry")
		page.rows(transform(stale, func(entry string) []string { return []string{quoted(entry)} }))
	}
	page.findings("Warnings", r.with(Warned))
	page.findings("Known failures", r.with(Known))
	page.findings("Skipped", r.with(Skipped))
	page.paragraph("%s, by %s %s. `report.html` has the evidence.", r.extent(), toolName, prose(r.ToolVersion))
	if r.Command != "" {
		page.paragraph("To repeat the run: %s", code(r.Command))
	}
	_, err := page.WriteTo(w)
	return err
}

func (m *markdown) verdicts(profiles []ProfileVerdict) {
	m.header(append([]string{"Profile", "Verdict"}, transform(statuses, Status.title)...)...)
	for _, p := range profiles {
		verdict := joinPresent(": ", verdictIcons[p.Verdict]+" **"+prose(string(p.Verdict))+"**", prose(p.Reason))
		counts := transform(statuses, func(s Status) string { return fmt.Sprint(p.Counts[s]) })
		m.row(append([]string{prose(string(p.Profile)), verdict}, counts...)...)
	}
}

// findings writes a row for each cause.
func (m *markdown) findings(title string, results []Result) {
	if len(results) == 0 {
		return
	}
	m.paragraph("### %s (%d)", title, len(results))
	m.header("Requirement", "Reason")
	m.rows(transform(byCause(results), func(alike []Result) []string {
		shown, omitted := head(alike, summaryIDs)
		lines := transform(shown, func(r Result) string { return code(r.id()) })
		switch {
		case omitted > 0:
			lines = append(lines, fmt.Sprintf("and %d more", omitted))
		case len(alike) == 1:
			lines = append(lines, prose(alike[0].Text))
		}
		return []string{strings.Join(lines, "<br>"), quoted(alike[0].Reason)}
	}))
}

func (m *markdown) rows(rows [][]string) {
	shown, omitted := head(rows, summaryRows)
	for _, row := range shown {
		m.row(row...)
	}
	if omitted > 0 {
		m.paragraph("And %d more, in `report.html`.", omitted)
	}
}

func quoted(text string) string { return code(plaintext.Shorten(text, reasonLength)) }

func (s Status) title() string { return strings.ToUpper(string(s[:1])) + string(s[1:]) }
