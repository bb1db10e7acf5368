package reports

import (
	"fmt"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
)

// How much a console that is not verbose shows. With the progress lines, it comes to under 150 lines.
const (
	explainedLines = 64 // for the worst causes, with their evidence
	listedCauses   = 15 // after those, in a line each
	listedReasons  = 4  // for skips
	listedStale    = 5
	listedIDs      = 6 // of one cause
	lineWidth      = 110
	reasonLength   = 300
)

// Summary shows the causes of what went wrong, the worst first, then what did not run, and ends with the verdicts.
func (c *Console) Summary(r *Report) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.endProgress()
	causes := filter(r.causes(), func(cause cause) bool { return cause.Lead().Status != Known })
	c.causes(causes)
	c.known(r)
	c.skips(r.skips())
	if stale := r.staleEntries(); len(stale) > 0 {
		c.printf("\n%s\n", c.paint(red, staleHeading+"; --update-known-failures brings it up to date:"))
		c.list(stale, listedStale)
	}
	c.verdicts(r)
	if len(causes) > 1 && causes[0].Lead().Status == Failed {
		// A terminal shows the end of the output, where the first cause has scrolled away.
		c.printf("Fix first: %s\n", causes[0].oneLine())
	}
}

func (c *Console) causes(causes []cause) {
	if len(causes) == 0 {
		return
	}
	c.printf("\n%s\n", c.paint(bold, fmt.Sprintf("What to fix, worst first (%s)", plural(len(causes), "cause"))))
	explained := 0
	for lines := 0; explained < len(causes); explained++ {
		text := c.explain(explained+1, causes[explained])
		if lines += strings.Count(text, "\n"); lines > explainedLines && !c.verbose {
			break
		}
		c.printf("%s", text)
	}
	listed, omitted := head(causes[explained:], listedCauses)
	if len(listed) > 0 {
		c.printf("\n")
	}
	for i, cause := range listed {
		c.printf("%d. %s %s; touches %s\n", explained+i+1, c.label(cause.Lead().Status), cause.oneLine(), cause.Extent())
	}
	if omitted > 0 {
		c.printf("And %s. report.html and --verbose show them all.\n", plural(omitted, "more cause"))
	}
}

func (c *Console) explain(rank int, cause cause) string {
	lead, evidence := cause.Lead(), cause.Evidence()
	title := fmt.Sprintf("\n%d. %s %s%s%s\n", rank, c.label(lead.Status), c.paint(bold, lead.id()), evidence.tag(), c.paint(red, parenthesis(cause.Harm())))
	e := &explanation{detail: glance}
	if c.verbose {
		e.detail = complete
		e.field("Touches", cause.Extent())
		e.field("Blocks", strings.Join(transform(cause.Blocked, Result.id), ", "))
		text := title + indent(e.String()+lead.explain(complete))
		for _, other := range cause.Results[1:] {
			text += fmt.Sprintf("\n%s %s\n%s", c.label(other.Status), c.paint(bold, other.id()), indent(other.explain(complete)))
		}
		return text
	}
	e.field("Rule", string(lead.Level)+": "+lead.Text)
	e.field("Problem", evidence.Reason)
	e.schema(evidence.Violations)
	e.WriteString(evidence.excerpt())
	e.field("Spec", joinPresent("; source: ", lead.location(), lead.Citation))
	e.field("Touches", cause.Extent())
	e.field("Also", someIDs(cause.Results[1:], listedIDs))
	return title + indent(e.String())
}

func (c cause) oneLine() string {
	return c.Lead().id() + parenthesis(c.Harm()) + ": " + plaintext.Shorten(plaintext.Line(c.Evidence().Reason), lineWidth)
}

func someIDs(results []Result, limit int) string {
	shown, omitted := head(transform(results, Result.id), limit)
	if omitted > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(shown, ", "), omitted)
	}
	return strings.Join(shown, ", ")
}

func (c *Console) known(r *Report) {
	known := r.with(Known)
	if len(known) == 0 {
		return
	}
	c.printf("\n%s %d: %s\n", c.label(Known), len(known), someIDs(known, c.limit(listedIDs/2)))
	var blocked []Result
	for _, cause := range r.causes() {
		if cause.Lead().Status == Known {
			blocked = append(blocked, cause.Blocked...)
		}
	}
	if n := len(byID(blocked)); n > 0 {
		c.printf("  Known failures keep %s from being checked.\n", plural(n, "more requirement"))
	}
}

func (c *Console) skips(groups [][]Result) {
	if len(groups) > 0 {
		c.printf("\n")
	}
	shown, omitted := head(groups, c.limit(listedReasons))
	for _, alike := range shown {
		c.printf("%s %d: %s\n", c.label(Skipped), len(alike), plaintext.Shorten(plaintext.Line(alike[0].Reason), reasonLength))
		c.printf("  %s\n", someIDs(alike, c.limit(2)))
	}
	if omitted > 0 {
		c.printf("%s for %s, which report.html gives\n", c.label(Skipped), plural(omitted, "more reason"))
	}
}

// limit lifts a limit for a verbose console.
func (c *Console) limit(n int) int {
	if c.verbose {
		return unlimited
	}
	return n
}

func (c *Console) list(lines []string, limit int) {
	shown, omitted := head(lines, c.limit(limit))
	for _, line := range shown {
		c.printf("  %s\n", plaintext.Shorten(plaintext.Line(line), reasonLength))
	}
	if omitted > 0 {
		c.printf("  and %d more\n", omitted)
	}
}

func (c *Console) verdicts(r *Report) {
	c.printf("\n")
	for _, p := range r.Profiles {
		line := p.Counts.String()
		if p.Verdict == Incomplete {
			line += parenthesis(p.Reason)
		}
		c.printf("%-14s%s%s\n", p.Profile, c.paint(verdictColours[p.Verdict], fmt.Sprintf("%-15s", p.Verdict)), line)
		if lists := p.Features.lists(); len(lists) > 0 {
			c.printf("%s", wrap("  ", "features "+plaintext.Line(strings.Join(transform(lists, featureList.String), "; "))))
		}
	}
	line := r.extent()
	if r.Partial {
		line = "partial run: " + line
	}
	c.printf("\nVerdict: %s (%s)\n", c.paint(verdictColours[r.Verdict], string(r.Verdict)), line)
	if status, reason := r.outcome(); status != exitOK || r.Verdict != Conformant {
		c.printf("Exit status %d: %s\n", status, plaintext.Line(reason))
	}
}

// wrap breaks a list into lines after its commas, and starts each line with the margin.
func wrap(margin, list string) string {
	var out strings.Builder
	line := margin
	for item := range strings.SplitAfterSeq(list, ", ") {
		if len(line)+len(item) > lineWidth && line != margin {
			out.WriteString(strings.TrimRight(line, " ") + "\n")
			line = margin + "  "
		}
		line += item
	}
	return out.String() + line + "\n"
}
