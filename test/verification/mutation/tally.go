package mutation

import "fmt"

// Tally is a row of the table.
type Tally struct {
	Checks, Mutants, Caught, Permitted int
}

func (t *Tally) add(other Tally) {
	t.Checks += other.Checks
	t.Mutants += other.Mutants
	t.Caught += other.Caught
	t.Permitted += other.Permitted
}

func (t Tally) print(label string) {
	printRow(label, fmt.Sprintf("%4d checks %5d mutants %5d caught %4d permitted %3d survived",
		t.Checks, t.Mutants, t.Caught, t.Permitted, t.Mutants-t.Caught-t.Permitted))
}

func printRow(label, figures string) {
	if mode() == tableMode {
		fmt.Printf("| %-68s %s\n", label, figures)
	}
}
