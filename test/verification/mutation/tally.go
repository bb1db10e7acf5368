package mutation

import "fmt"

// Tally is a row of the table.
type Tally struct {
	Checks, Mutants, Caught, Permitted int
	// Bugs counts a written mutant once, however many conditions it is tried in. Warned are caught by a warning alone.
	Bugs, Warned int
}

func (t *Tally) add(other Tally) {
	t.Checks += other.Checks
	t.Mutants += other.Mutants
	t.Caught += other.Caught
	t.Permitted += other.Permitted
	t.Bugs += other.Bugs
	t.Warned += other.Warned
}

func (t Tally) print(label string) {
	figures := fmt.Sprintf("%4d checks %5d mutants %5d caught %4d permitted %3d survived",
		t.Checks, t.Mutants, t.Caught, t.Permitted, t.Mutants-t.Caught-t.Permitted)
	if t.Bugs > 0 {
		figures += fmt.Sprintf(" (%d bugs; %d mutants only warn)", t.Bugs, t.Warned)
	}
	printRow(label, figures)
}

func printRow(label, figures string) {
	if mode() == tableMode {
		fmt.Printf("| %-68s %s\n", label, figures)
	}
}
