package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/config"
)

func initCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "init [FILE]",
		Short: "Write a commented target file",
		Long:  "Write a commented target file. FILE is target.yaml by default, and - is standard output.",
		Args:  cobra.MaximumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			path := append(args, "target.yaml")[0]
			if path == "-" {
				_, err := io.WriteString(command.OutOrStdout(), config.Template)
				return err
			}
			if err := createFile(path, config.Template); err != nil {
				return err
			}
			fmt.Fprintf(command.OutOrStdout(), "Wrote %s. Edit it, then: %s\n",
				plaintext.Line(path), plaintext.ShellCommand(program, "run", "--target", path))
			return nil
		},
	}
}

func createFile(path, content string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600) // it may come to hold a password
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s exists and was left alone; name another file", path)
	}
	if err != nil {
		return err
	}
	_, err = file.WriteString(content)
	return errors.Join(err, file.Close())
}

func fixturesCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "fixtures",
		Short: "Print the conformance world, to load it by your own means",
		Args:  noArguments,
		RunE: func(command *cobra.Command, _ []string) error {
			_, err := command.OutOrStdout().Write(fixtures.ConformanceFile())
			return err
		},
	}
}
