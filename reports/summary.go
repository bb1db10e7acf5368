package reports

import (
	"fmt"
	"io"
	"slices"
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
	causes := r.causes()
	known := func(c cause) bool { return c.Lead().Status == Known }
	page.causes("What to fix, worst first", filter(causes, func(c cause) bool { return !known(c) }))
	page.paragraph("### Verdicts")
	page.verdicts(r.Profiles)
	if stale := r.staleEntries(); len(stale) > 0 {
		page.paragraph("### %s", staleHeading)
		page.header("Entry")
		page.rows(transform(stale, func(entry string) []string { return []string{quoted(entry)} }))
	}
	page.causes("Known failures", filter(causes, known))
	page.skips(r.skips())
	page.paragraph("%s, by %s %s. `report.html` has the evidence.", r.extent(), toolName, prose(r.ToolVersion))
	if r.Command != "" {
		page.paragraph("To repeat the run: %s", code(r.Command))
	}
	_, err := page.WriteTo(w)
	return err
}

func (m *markdown) verdicts(profiles []ProfileVerdict) {
	m.header(slices.Concat([]string{"Profile", "Verdict"}, transform(statuses, Status.title), []string{"Optional features"})...)
	for _, p := range profiles {
		verdict := joinPresent(": ", verdictIcons[p.Verdict]+" **"+prose(string(p.Verdict))+"**", prose(p.Reason))
		counts := transform(statuses, func(s Status) string { return fmt.Sprint(p.Counts[s]) })
		features := transform(p.Features.lists(), func(l featureList) string { return prose(l.String()) })
		m.row(slices.Concat([]string{prose(string(p.Profile)), verdict}, counts, []string{cell(features...)})...)
	}
}

func (m *markdown) causes(title string, causes []cause) {
	if len(causes) == 0 {
		return
	}
	m.paragraph("### %s (%s)", title, plural(len(causes), "cause"))
	m.header("Cause", "Evidence", "Touches")
	m.rows(transform(causes, func(c cause) []string {
		lead, evidence := c.Lead(), c.Evidence()
		violations, _ := head(evidence.Violations, glance.violations)
		lines := slices.Concat([]string{evidence.Reason}, violations, strings.Split(evidence.excerpt(), "\n"))
		return []string{
			cell("**"+joinPresent(", ", lead.Status.title(), c.Harm())+"**", code(lead.id()), prose(lead.Text), code(lead.location())),
			cell(transform(lines, quoted)...),
			cell(c.Extent(), idLines(c.Results[1:])),
		}
	}))
}

func (m *markdown) skips(groups [][]Result) {
	if len(groups) == 0 {
		return
	}
	m.paragraph("### Skipped (%d)", len(slices.Concat(groups...)))
	m.header("Requirement", "Reason")
	m.rows(transform(groups, func(alike []Result) []string { return []string{idLines(alike), quoted(alike[0].Reason)} }))
}

func idLines(results []Result) string {
	shown, omitted := head(results, summaryIDs)
	lines := transform(shown, func(r Result) string { return code(r.id()) })
	if omitted > 0 {
		lines = append(lines, fmt.Sprintf("and %d more", omitted))
	}
	return cell(lines...)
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
