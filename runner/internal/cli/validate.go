package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
	"github.com/keystone-conformance/keystone-conformance/internal/textfile"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/config"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

func validateCommand() *cobra.Command {
	var profiles []reports.Profile
	command := &cobra.Command{
		Use:   "validate --profile PROFILE FILE",
		Short: "Check one saved response body against its schema",
		Long: "Check one saved JSON or XML response body, alone or with its headers as `curl -i` saves it. Its root chooses among the profile's schemas. " +
			"The FILE - is standard input.\n\nExit status: 0 valid, 1 not valid, 2 it could not be read.",
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) != 1 || len(profiles) != 1 {
				return usageError(command, errors.New("validate takes one --profile and one file"))
			}
			body, err := readBody(args[0], command.InOrStdin())
			if err != nil {
				return err
			}
			if body, err = withoutHeaders(body); err != nil {
				return fmt.Errorf("%s: %w", args[0], err)
			}
			finding, err := schemas.Validate(profiles[0], body)
			if err != nil {
				return fmt.Errorf("%s: %w", args[0], err)
			}
			return showFinding(command.OutOrStdout(), args[0], finding)
		},
	}
	config.ProfileFlag(command.Flags(), &profiles, "the `PROFILE` whose schemas apply")
	return command
}

func readBody(path string, stdin io.Reader) ([]byte, error) {
	if path == "-" {
		body, err := io.ReadAll(io.LimitReader(stdin, schemas.MaxSize+1))
		return body, errors.Join(err, textfile.CheckSize(path, body, schemas.MaxSize))
	}
	return textfile.ReadBytes(path, schemas.MaxSize)
}

func showFinding(out io.Writer, path string, finding schemas.Finding) error {
	verdict := "valid"
	if len(finding.Violations) > 0 {
		verdict = "not valid"
	}
	if finding.Schema != "" {
		verdict += " as " + finding.Schema
	}
	fmt.Fprintf(out, "%s: %s\n", plaintext.Line(path), verdict)
	for _, violation := range finding.Violations {
		fmt.Fprintf(out, "  %s\n", plaintext.Line(violation))
	}
	for _, warning := range finding.Warnings {
		fmt.Fprintf(out, "Warning: %s\n", plaintext.Line(warning))
	}
	if finding.Note != "" {
		fmt.Fprintf(out, "Note: %s\n", finding.Note)
	}
	if len(finding.Violations) > 0 {
		return failed
	}
	return nil
}
