package check

import "fmt"

// Each runs a spec once for each row of a table.
func Each[Row fmt.Stringer](rule *Requirement, rows []Row, spec func(*C, Row)) {
	for _, row := range rows {
		rule.It(row.String(), func(c *C) { spec(c, row) })
	}
}

// Cross runs a spec once for each pair of rows from two tables.
func Cross[A, B fmt.Stringer](rule *Requirement, as []A, bs []B, spec func(*C, A, B)) {
	for _, a := range as {
		for _, b := range bs {
			rule.It(a.String()+", "+b.String(), func(c *C) { spec(c, a, b) })
		}
	}
}

// Cross3 runs a spec once for each triple of rows from three tables.
func Cross3[A, B, D fmt.Stringer](rule *Requirement, as []A, bs []B, ds []D, spec func(*C, A, B, D)) {
	for _, a := range as {
		for _, b := range bs {
			for _, d := range ds {
				rule.It(a.String()+", "+b.String()+", "+d.String(), func(c *C) { spec(c, a, b, d) })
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

func (m NearMiss) String() string     { return m.Name }
func (h HeaderChoice) String() string { return h.Name }
func (s Spelling) String() string     { return s.Name }
