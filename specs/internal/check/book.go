// Package check is what the specs are written in: rules and their tables, a raw HTTP client that validates every
// reply, assertions, and the personas and controls of the target.
package check

import (
	"fmt"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/reports"
)

// Citation says where a rule comes from.
type Citation string

// Document is the title of an API document.
type Document string

// Section cites a section of the document.
func (d Document) Section(heading string) Citation { return Citation(string(d) + ", " + heading) }

// Book collects the rules of one profile.
type Book struct {
	Rules []*Rule
}

// Rule is a requirement together with the specs that check it.
type Rule struct {
	reports.Requirement
	Cells   []Cell
	feature *Feature
}

// Cell is one spec of a rule.
type Cell struct {
	Name string
	spec func(*C)
}

// Must declares a rule that fails a server when broken.
func (b *Book) Must(id reports.RequirementID, text string, source Citation, needs ...reports.Need) *Rule {
	return b.declare(reports.Must, id, text, source, needs)
}

// Should declares a rule that draws a warning when broken.
func (b *Book) Should(id reports.RequirementID, text string, source Citation, needs ...reports.Need) *Rule {
	return b.declare(reports.Should, id, text, source, needs)
}

// May declares a rule of an optional feature: unsupported where the feature is absent, failed where it is wrong.
func (b *Book) May(feature *Feature, id reports.RequirementID, text string, source Citation, needs ...reports.Need) *Rule {
	return b.declare(reports.May, id, text, source, needs).Of(feature)
}

func (b *Book) declare(level reports.Level, id reports.RequirementID, text string, source Citation, needs []reports.Need) *Rule {
	profile, rest, _ := strings.Cut(string(id), ".")
	operation, _, _ := strings.Cut(rest, ".")
	rule := &Rule{Requirement: reports.Requirement{
		ID: id, Profile: reports.Profile(profile), Operation: operation,
		Level: level, Text: text, Citation: string(source), Needs: needs,
	}}
	b.Rules = append(b.Rules, rule)
	return rule
}

// Of ties the rule to an optional feature, without which it is unsupported.
func (r *Rule) Of(feature *Feature) *Rule {
	r.feature, r.Feature = feature, feature.Name
	return r
}

// Spec gives the rule its only spec.
func (r *Rule) Spec(spec func(*C)) { r.Case("", spec) }

// Case adds one named spec to the rule.
func (r *Rule) Case(name string, spec func(*C)) *Rule {
	r.Cells = append(r.Cells, Cell{Name: name, spec: spec})
	return r
}

// Each runs a spec once for each row of a table.
func Each[Row fmt.Stringer](rule *Rule, rows []Row, spec func(*C, Row)) {
	for _, row := range rows {
		rule.Case(row.String(), func(c *C) { spec(c, row) })
	}
}

// Cross runs a spec once for each pair of rows from two tables.
func Cross[A, B fmt.Stringer](rule *Rule, as []A, bs []B, spec func(*C, A, B)) {
	for _, a := range as {
		for _, b := range bs {
			rule.Case(a.String()+", "+b.String(), func(c *C) { spec(c, a, b) })
		}
	}
}

// Cross3 runs a spec once for each triple of rows from three tables.
func Cross3[A, B, D fmt.Stringer](rule *Rule, as []A, bs []B, ds []D, spec func(*C, A, B, D)) {
	for _, a := range as {
		for _, b := range bs {
			for _, d := range ds {
				rule.Case(a.String()+", "+b.String()+", "+d.String(), func(c *C) { spec(c, a, b, d) })
			}
		}
	}
}

// Row is a named value in a table.
type Row[T any] struct {
	Name  string
	Value T
}

// Named makes a row.
func Named[T any](name string, value T) Row[T] { return Row[T]{name, value} }

// Table lists rows, and lets the compiler work out their type.
func Table[T any](rows ...Row[T]) []Row[T] { return rows }

func (r Row[T]) String() string { return r.Name }
