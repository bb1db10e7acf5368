package reports

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
)

type changeSection struct {
	title   string
	changes []Change
}

func (c *Comparison) sections() []changeSection {
	return filter([]changeSection{
		{"Broke", c.Broke}, {"Mended", c.Mended}, {"New warnings", c.Warned}, {"New", c.New}, {"No longer checked", c.Unchecked},
	}, func(s changeSection) bool { return len(s.changes) > 0 })
}

func (c *Comparison) headline() string {
	switch {
	case len(c.Broke) > 0:
		return plural(len(c.Broke), "regression")
	case c.Inconclusive() != "":
		return "inconclusive, since " + c.Inconclusive()
	case len(c.sections()) == 0:
		return "no change"
	default:
		return "no regression"
	}
}

func (c Change) transition() string {
	return fmt.Sprintf("%s -> %s", cmp.Or(c.Before, "not run"), cmp.Or(c.After, "not run"))
}

// describe tells a run from another, as in "Gatehouse 4.2, 2031-03-04 09:30 UTC: nonconformant (3 passed, 1 failed)".
func (r *Report) describe() string {
	run := joinPresent(", ", cmp.Or(r.Target.name(), r.Target.location()), r.Started.UTC().Format("2006-01-02 15:04 UTC"))
	return run + ": " + string(r.Verdict) + parenthesis(count(r.Results).String())
}

// WriteText writes the comparison for a terminal or a job's log.
func (c *Comparison) WriteText(w io.Writer) error {
	var out strings.Builder
	fmt.Fprintf(&out, "Before: %s\nAfter:  %s\n", plaintext.Line(c.Before.describe()), plaintext.Line(c.After.describe()))
	for _, section := range c.sections() {
		fmt.Fprintf(&out, "\n%s (%d)\n", section.title, len(section.changes))
		for _, change := range section.changes {
			line := joinPresent(": ", string(change.ID)+parenthesis(change.transition()), plaintext.Shorten(change.Reason, reasonLength))
			fmt.Fprintf(&out, "  %s\n", plaintext.Line(line))
		}
	}
	fmt.Fprintf(&out, "\nResult: %s\n", c.headline())
	_, err := logCommands.WriteString(w, out.String())
	return err
}

// WriteMarkdown writes the comparison for a job's summary page or a pull request.
func (c *Comparison) WriteMarkdown(w io.Writer) error {
	var page markdown
	page.paragraph("## Keystone conformance: %s", c.headline())
	page.paragraph("- Before: %s\n- After: %s", quoted(c.Before.describe()), quoted(c.After.describe()))
	for _, section := range c.sections() {
		page.paragraph("### %s (%d)", section.title, len(section.changes))
		page.header("Requirement", "Change", "Reason")
		for _, change := range section.changes {
			page.row(cell(code(string(change.ID)), code(change.location())), code(change.transition()), quoted(change.Reason))
		}
	}
	_, err := page.WriteTo(w)
	return err
}
