// Command bench measures each of the project's figures beside its baseline, and prints the ratios.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"regexp"
	"runtime"
	"slices"
	"text/tabwriter"
	"time"

	"github.com/keystone-conformance/keystone-conformance/internal/testutil/testbin"
)

// row is one line of the result.
type row struct{ figure, measured, baseline, ratio, target string }

type settings struct {
	// rounds and round trade time for steadiness.
	rounds int
	round  time.Duration
	// dir is a scratch folder, and command the fake-keystone in it.
	dir, command string
}

var measurements = []struct {
	name    string
	measure func(settings) ([]row, error)
}{
	{"wrk", underWrk},
	{"throughput", throughput},
	{"scale", scale},
	{"start", startUp},
	{"memory", tokenMemory},
	{"loading", loading},
	{"soak", soak},
}

func main() {
	var s settings
	flag.IntVar(&s.rounds, "rounds", 9, "the number of turns that each server gets")
	flag.DurationVar(&s.round, "round", 500*time.Millisecond, "the length of a turn")
	only := flag.String("only", "", "run the measurements that match this `regexp`")
	role := flag.String("serve", "", "be one of the measured servers (the benchmark does this to itself)")
	flag.Parse()

	var err error
	if *role != "" {
		err = serve(*role)
	} else {
		err = run(*only, s)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(only string, s settings) error {
	selected, err := regexp.Compile(only)
	if err != nil {
		return err
	}
	if s.rounds < 1 || s.round <= 0 {
		return errors.New("-rounds and -round must be positive")
	}
	if s.dir, err = os.MkdirTemp("", "bench-"); err != nil {
		return err
	}
	defer os.RemoveAll(s.dir)
	if s.command, err = testbin.Build(testbin.Fake, s.dir); err != nil {
		return err
	}
	rows := []row{{"Figure", "Measured", "Baseline", "Ratio", "Target"}}
	for _, m := range measurements {
		if !selected.MatchString(m.name) {
			continue
		}
		fmt.Fprintln(os.Stderr, "measuring", m.name)
		measured, err := m.measure(s)
		if err != nil {
			return fmt.Errorf("%s: %w", m.name, err)
		}
		rows = append(rows, measured...)
	}
	if len(rows) == 1 {
		return fmt.Errorf("no measurement matches %q", only)
	}
	fmt.Printf("%s %s/%s, %d cores\n\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	for _, r := range rows {
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\n", r.figure, r.measured, r.baseline, r.ratio, r.target)
	}
	return table.Flush()
}

// comparison holds the medians of two measurements, and of their ratio.
type comparison struct{ measured, baseline, ratio float64 }

// compare takes turns, so that whatever else the machine is doing weighs on both alike. The first turn warms up.
func compare(rounds int, measure, baseline func() (float64, error)) (comparison, error) {
	var measured, baselines, ratios []float64
	for round := range rounds + 1 {
		m, err := measure()
		if err != nil {
			return comparison{}, err
		}
		b, err := baseline()
		if err != nil {
			return comparison{}, err
		}
		if round > 0 {
			measured, baselines, ratios = append(measured, m), append(baselines, b), append(ratios, m/b)
		}
	}
	return comparison{median(measured), median(baselines), median(ratios)}, nil
}

func (c comparison) row(figure, format, target string) row {
	return row{figure, fmt.Sprintf(format, c.measured), fmt.Sprintf(format, c.baseline), fmt.Sprintf("%.2f", c.ratio), target}
}

func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}
