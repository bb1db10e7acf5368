package cli

import (
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/config"
	"github.com/keystone-conformance/keystone-conformance/specs"
)

const markdownTitle = "# Requirements\n\nThis page is the output of `keystone-conformance list --format markdown`.\n\n"

var listFormats = map[string]func(io.Writer, []reports.Requirement) error{
	"text": reports.WriteRequirementsText,
	"json": reports.WriteRequirementsJSON,
	"markdown": func(out io.Writer, requirements []reports.Requirement) error {
		if _, err := io.WriteString(out, markdownTitle); err != nil {
			return err
		}
		return reports.WriteRequirementsMarkdown(out, requirements)
	},
}

func listCommand() *cobra.Command {
	var (
		profiles []reports.Profile
		format   string
	)
	command := &cobra.Command{
		Use:   "list",
		Short: "List the requirements",
		Args:  noArguments,
		RunE: func(command *cobra.Command, _ []string) error {
			write, ok := listFormats[format]
			if !ok {
				return fmt.Errorf("there is no format %q; choose text, json or markdown", format)
			}
			return write(command.OutOrStdout(), slices.DeleteFunc(specs.Requirements(), func(r reports.Requirement) bool {
				return len(profiles) > 0 && !slices.Contains(profiles, r.Profile)
			}))
		},
	}
	config.ProfileFlag(command.Flags(), &profiles, "list only this `PROFILE` (repeatable)")
	command.Flags().StringVar(&format, "format", "text", "the `FORMAT`: text, json or markdown")
	return command
}
