package reports

import (
	"fmt"
	"math"

	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
)

// How much a console that is not verbose shows, so that one fault behind 200 failures does not bury the rest.
const (
	explainedAlike = 5  // failures with one cause that are each explained; of more, only the first is
	explainedInAll = 25 // failures of one status
	listedFailures = 12 // ids under one cause
	listedSkips    = 3
	reasonLength   = 300
)

// Summary shows what went wrong and what did not run, and ends with the verdicts.
func (c *Console) Summary(r *Report) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.endProgress()
	for _, status := range []Status{Failed, Error, Warned} {
		c.explainAll(status, r.with(status))
	}
	c.listAll(Known, r.with(Known), listedFailures)
	c.listAll(Unsupported, r.with(Unsupported), listedSkips)
	c.listAll(Skipped, r.with(Skipped), listedSkips)
	if stale := r.staleEntries(); len(stale) > 0 {
		c.printf("\n%s\n", c.paint(red, staleHeading+":"))
		c.list(stale, explainedInAll)
	}
	c.verdicts(r)
}

func (c *Console) explainAll(status Status, results []Result) {
	if c.verbose {
		for _, result := range results {
			c.explain(result, complete)
		}
		return
	}
	explained := 0
	var rest []Result
	for _, alike := range byCause(results) {
		switch {
		case explained >= explainedInAll:
			rest = append(rest, alike...)
		case len(alike) > explainedAlike:
			c.explain(alike[0], brief)
			c.printf("\n%s in the same way: %s\n", c.label(status), plural(len(alike)-1, "more requirement"))
			c.list(transform(alike[1:], Result.id), listedFailures)
			explained++
		default:
			for _, result := range alike {
				c.explain(result, brief)
			}
			explained += len(alike)
		}
	}
	if len(rest) > 0 {
		c.printf("\n%s %s, explained in the report and by --verbose\n", c.label(status), plural(len(rest), "more requirement"))
		c.list(transform(rest, func(r Result) string { return r.id() + ": " + r.Reason }), explainedInAll)
	}
}

func (c *Console) explain(result Result, d detail) {
	c.printf("\n%s %s\n%s", c.label(result.Status), c.paint(bold, result.id()), indent(result.explain(d)))
}

func (c *Console) listAll(status Status, results []Result, limit int) {
	if len(results) > 0 {
		c.printf("\n")
	}
	for _, alike := range byCause(results) {
		c.printf("%s %d: %s\n", c.label(status), len(alike), plaintext.Line(alike[0].Reason))
		c.list(transform(alike, Result.id), limit)
	}
}

func (c *Console) list(lines []string, limit int) {
	if c.verbose || len(lines) == limit+1 {
		limit = math.MaxInt
	}
	shown, omitted := head(lines, limit)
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
		verdict := c.paint(verdictColours[p.Verdict], fmt.Sprintf("%-15s", p.Verdict))
		c.printf("%-14s%s%s\n", p.Profile, verdict, p.Counts)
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
