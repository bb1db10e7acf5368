package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/keystone-conformance/keystone-conformance/reports"
)

var compareFormats = map[string]func(*reports.Comparison, io.Writer) error{
	"text":     (*reports.Comparison).WriteText,
	"markdown": (*reports.Comparison).WriteMarkdown,
}

func compareCommand() *cobra.Command {
	var format string
	command := &cobra.Command{
		Use:   "compare BEFORE AFTER",
		Short: "Show what broke, what was mended and what is new between two reports",
		Long: "Show what broke, what was mended and what is new between two runs. Each argument is a report.json, or its folder.\n\n" +
			"Exit status: 0 no regression, 1 something broke, 2 the reports could not be read or compared.",
		Example: "  keystone-conformance compare main/report.json reports/out/report.json",
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) != 2 {
				return usageError(command, errors.New("compare takes two reports, the earlier one first"))
			}
			write, ok := compareFormats[format]
			if !ok {
				return fmt.Errorf("there is no format %q; choose text or markdown", format)
			}
			before, beforeErr := readReport(args[0])
			after, afterErr := readReport(args[1])
			if err := errors.Join(beforeErr, afterErr); err != nil {
				return err
			}
			comparison := reports.Compare(before, after)
			switch err := write(comparison, command.OutOrStdout()); {
			case err != nil:
				return err
			case len(comparison.Broke) > 0:
				return failed
			case comparison.Inconclusive() != "":
				return fmt.Errorf("a regression cannot be ruled out, since %s", comparison.Inconclusive())
			default:
				return nil
			}
		},
	}
	command.Flags().StringVar(&format, "format", "text", "the `FORMAT`: text or markdown")
	return command
}

// readReport takes a report.json, or the folder that holds one.
func readReport(path string) (*reports.Report, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, "report.json")
	}
	return reports.Read(path)
}
