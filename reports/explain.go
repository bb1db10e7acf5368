package reports

import (
	"cmp"
	"fmt"
	"math"
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
)

// detail says how much of the evidence plain text shows.
type detail struct {
	failures   int // ways in which one requirement failed
	violations int // of a schema
	steps      int // exchanges that led up to the culprit
	characters int // of a body or a value
	lines      int // of the same
}

const unlimited = math.MaxInt

var (
	glance   = detail{violations: 5, characters: reasonLength, lines: 1}
	brief    = detail{failures: 3, violations: 100, steps: 6, characters: 1200, lines: 25}
	complete = detail{failures: unlimited, violations: unlimited, steps: unlimited, characters: unlimited, lines: unlimited}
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
	e.field("Spec", r.location())
	failures, omitted := head(groupBy(r.faultyCases(), Case.failureKey), d.failures)
	for i, alike := range failures {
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
	e.schema(c.Violations)
}

func (e *explanation) schema(violations []string) {
	shown, omitted := head(violations, e.violations)
	for _, violation := range shown {
		e.field("Schema", violation)
	}
	if omitted > 0 {
		e.field("Schema", fmt.Sprintf("and %d more", omitted))
	}
}

// excerpt shows the culprit in a line for the request and a line for the reply.
func (c Case) excerpt() string {
	const bodyLength = 160
	culprit := c.culprit()
	if culprit < 0 {
		return ""
	}
	line := func(gutter, start, body string) string {
		body = plaintext.Shorten(strings.Join(strings.Fields(body), " "), bodyLength)
		return gutter + plaintext.Line(joinPresent("  ", plaintext.Shorten(start, bodyLength), body)) + "\n"
	}
	x := c.Exchanges[culprit]
	request := line("> ", x.Request.line()+parenthesis(x.Note), cmp.Or(x.Request.Body, x.Request.credentials()))
	if x.Response == nil {
		return request + line("! ", x.outcome(), "")
	}
	return request + line("< ", x.outcome(), x.Response.Body)
}

// credentials lists the headers that say who asks about what, which are all there is to a request without a body.
func (r Request) credentials() string {
	headers := filter(r.Headers, func(h Header) bool { return strings.HasPrefix(h.Name, "X-") })
	return strings.Join(transform(headers, func(h Header) string { return h.Name + ": " + h.Value }), ", ")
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
