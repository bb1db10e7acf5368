package mutation

import (
	"os"
	"regexp"
)

// Mode is the value of the variable MUTATION, which asks for more than `make test` has time for.
type Mode string

const (
	// tableMode tries the listed survivors too, and prints the counts.
	tableMode Mode = "table"
	// updateMode tries the listed survivors too, and rewrites the list.
	updateMode Mode = "update"
	// everywhereMode holds each change, made to all replies at once, to the bound on findings.
	everywhereMode Mode = "everywhere"
	// allMode holds each change to each kind of reply to that bound as well.
	allMode Mode = "all"
)

func mode() Mode { return Mode(os.Getenv("MUTATION")) }

// selection is the variable MUTATION_MATCH, which narrows a mode to the mutants whose names match.
var selection = regexp.MustCompile(os.Getenv("MUTATION_MATCH"))

func isSelected(mutant generatedMutant) bool { return selection.MatchString(mutant.String()) }
