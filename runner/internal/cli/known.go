package cli

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/spf13/cobra"

	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/config"
	"github.com/keystone-conformance/keystone-conformance/specs"
)

func knownFailuresCommand() *cobra.Command {
	var from string
	command := &cobra.Command{
		Use:   "known-failures FILE",
		Short: "Write or update a list of known failures from a report",
		Long: "Write or update a list of known failures from the report of an earlier run. It adds what failed, with the cause " +
			"as a comment, and removes what no longer fails. Your comments stay, and so do entries that the run did not try.\n\n" +
			"`run --known-failures FILE --update-known-failures` does the same as part of a run.",
		Example: "  keystone-conformance known-failures known-failures.txt --report artifacts/report.json",
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) != 1 {
				return usageError(command, errors.New("known-failures takes the one file to write"))
			}
			report, err := readReport(from)
			if errors.Is(err, fs.ErrNotExist) {
				return fmt.Errorf("%w; run the checks first, or name a report with --report", err)
			}
			if err != nil {
				return err
			}
			update, err := report.UpdateKnownFailures(args[0], specs.Requirements())
			if err != nil {
				return err
			}
			out := command.OutOrStdout()
			for _, id := range update.Added {
				fmt.Fprintf(out, "+ %s\n", id)
			}
			for _, id := range update.Removed {
				fmt.Fprintf(out, "- %s\n", id)
			}
			_, err = fmt.Fprintf(out, "%s: %s\n", plaintext.Line(args[0]), update)
			return err
		},
	}
	command.Flags().StringVar(&from, "report", config.Defaults().ReportDir, "the run's report.json, or the `PATH` of its folder")
	return command
}
