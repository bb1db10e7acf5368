package textfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// maxProblems is how many problems one error spells out.
const maxProblems = 20

// Errorf returns an error of the form "name:line: message". Line 0 stands for the file as a whole.
func Errorf(name string, line int, format string, args ...any) error {
	problems := Problems{File: name}
	problems.Addf(line, format, args...)
	return problems.Err()
}

// Problems collects what is wrong with one file, so that all of it can be fixed in one go.
type Problems struct {
	// File starts each line of the error, unless it is empty.
	File    string
	listed  []problem
	omitted int
}

type problem struct {
	line    int
	message string
}

// Addf records a problem. Line 0 stands for the file as a whole.
func (p *Problems) Addf(line int, format string, args ...any) {
	if p.Full() {
		p.omitted++
		return
	}
	if added := (problem{line, fmt.Sprintf(format, args...)}); !slices.Contains(p.listed, added) {
		p.listed = append(p.listed, added)
	}
}

// Full reports that further problems are only counted, so that working out their lines and hints is wasted.
func (p *Problems) Full() bool { return len(p.listed) >= maxProblems }

// Err returns nil, or an error with one line per problem in the order of the file.
func (p *Problems) Err() error {
	if len(p.listed) == 0 {
		return nil
	}
	slices.SortStableFunc(p.listed, func(a, b problem) int { return cmp.Compare(a.line, b.line) })
	lines := make([]string, 0, len(p.listed)+1)
	for _, each := range p.listed {
		lines = append(lines, p.place(each.line)+each.message)
	}
	if p.omitted > 0 {
		lines = append(lines, fmt.Sprintf("%sand %d more", p.place(0), p.omitted))
	}
	return errors.New(strings.Join(lines, "\n"))
}

func (p *Problems) place(line int) string {
	switch {
	case line > 0:
		return fmt.Sprintf("%s:%d: ", p.File, line)
	case p.File != "":
		return p.File + ": "
	default:
		return ""
	}
}
