package reports

import (
	"fmt"
	"math"
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
)

// detail says how much of the evidence plain text shows.
type detail struct {
	causes     int // ways in which one requirement failed
	steps      int // exchanges that led up to the culprit
	characters int // of a body or a value
	lines      int // of the same
}

var (
	brief    = detail{causes: 3, steps: 6, characters: 1200, lines: 25}
	complete = detail{causes: math.MaxInt, steps: math.MaxInt, characters: math.MaxInt, lines: math.MaxInt}
)

// explanation builds plain text. No line starts with the server's words, so they cannot pass for ours.
type explanation struct {
	strings.Builder
	detail
}

// explain gives the rule and the evidence for each way in which it was broken.
func (r Result) explain(d detail) string {
	e := &explanation{detail: d}
	e.field("Rule", string(r.Level)+": "+r.Text)
	e.field("Source", r.Citation)
	causes, omitted := head(groupBy(r.faultyCases(), Case.cause), d.causes)
	for i, alike := range causes {
		if i > 0 {
			e.WriteString("\n")
		}
		names := transform(alike.items, func(c Case) string { return c.Name })
		e.field("Case", names[0])
		e.field("Also in", joinPresent("; ", names[1:]...))
		e.finding(alike.items[0])
		e.evidence(alike.items[0])
	}
	if omitted > 0 {
		fmt.Fprintf(e, "\nIt failed in %s; see the report.\n", plural(omitted, "more way"))
	}
	return e.String()
}

func (e *explanation) finding(c Case) {
	e.field("Problem", c.Reason)
	e.field("Expected", c.Expected)
	e.field("Actual", c.Actual)
	for _, violation := range c.Violations {
		e.field("Schema", violation)
	}
}

// evidence shows the culprit in full, and what led up to it in a line each.
func (e *explanation) evidence(c Case) {
	culprit := c.culprit()
	if culprit < 0 {
		return
	}
	first := max(culprit-e.steps, 0)
	if first > 0 {
		e.field("Before", plural(first, "earlier request"))
	}
	for _, earlier := range c.Exchanges[first:culprit] {
		step := earlier.Request.line() + " -> " + earlier.outcome()
		if earlier.Note != "" {
			step = "(" + earlier.Note + ") " + step
		}
		e.field("Before", step)
	}
	e.exchange(c.Exchanges[culprit])
}

func (e *explanation) exchange(x Exchange) {
	e.field("Note", x.Note)
	e.message("> ", x.Request.line(), x.Request.Message)
	if x.Response == nil {
		e.quote("! ", plaintext.Line(x.outcome()))
		return
	}
	e.message("< ", x.outcome(), x.Response.Message)
}

func (e *explanation) message(gutter, start string, m Message) {
	e.quote(gutter, plaintext.Line(start))
	e.quote(gutter, m.headerText())
	if m.Body != "" {
		e.WriteString(strings.TrimSpace(gutter) + "\n")
		e.quote(gutter, plaintext.Block(m.Body))
	}
	e.quote(gutter, m.omission())
}

func (e *explanation) field(label, value string) {
	if value == "" {
		return
	}
	value = strings.TrimRight(plaintext.Block(value), "\n")
	first, rest, _ := strings.Cut(plaintext.Shorten(value, e.characters), "\n")
	fmt.Fprintf(e, "%-10s%s\n", label+":", first)
	e.quote("        | ", rest)
}

func (e *explanation) quote(gutter, text string) {
	if text == "" {
		return
	}
	lines, omitted := head(strings.Split(strings.TrimRight(plaintext.Shorten(text, e.characters), "\n"), "\n"), e.lines)
	if omitted > 0 {
		lines = append(lines, "...")
	}
	for _, line := range lines {
		e.WriteString(gutter + line + "\n")
	}
}

func (r Request) line() string { return r.Method + " " + r.URL }

func (x Exchange) outcome() string {
	if x.Response == nil {
		return joinPresent(": ", "no reply", x.Error)
	}
	return joinPresent(", then ", strings.TrimSpace(fmt.Sprintf("%d %s", x.Response.Status, http.StatusText(x.Response.Status))), x.Error)
}

func (m Message) headerText() string {
	return strings.Join(transform(m.Headers, func(h Header) string { return plaintext.Line(h.Name + ": " + h.Value) }), "\n")
}

func (m Message) omission() string {
	if m.OmittedBytes == 0 {
		return ""
	}
	return "(" + plural(m.OmittedBytes, "more byte") + " not recorded)"
}
