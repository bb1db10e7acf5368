// Package cli is the command line of keystone-conformance.
package cli

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/keystone-conformance/keystone-conformance/internal/buildinfo"
	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
)

const program = "keystone-conformance"

// exitStatus ends the program with that status, when all has been said.
type exitStatus int

const (
	failed      exitStatus = 1
	couldNotRun exitStatus = 2
)

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// Main runs one command and returns its exit status.
func Main(args []string) int {
	root := &cobra.Command{
		Use:   program,
		Short: "Check a server against the Keystone token APIs",
		Long: "Check a server against the Keystone token APIs, rule by rule and with the HTTP evidence.\n\n" +
			"Exit status: 0 nothing failed, 1 something failed, 2 the command could not run or finish.",
		Version:       buildinfo.Version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetArgs(args)
	root.SetFlagErrorFunc(usageError)
	root.AddCommand(runCommand(args), listCommand(), validateCommand(), initCommand(), fixturesCommand(), cleanupCommand())

	err := root.Execute()
	if status, ok := errors.AsType[exitStatus](err); ok || err == nil {
		return int(status)
	}
	fmt.Fprintf(os.Stderr, "%s: %s\n", program, oneLine(err))
	return int(couldNotRun)
}

func usageError(command *cobra.Command, err error) error {
	return fmt.Errorf("%w; see `%s --help`", err, command.CommandPath())
}

// noArguments does not quote what it finds, which may be half of a password.
func noArguments(command *cobra.Command, args []string) error {
	if len(args) > 0 {
		return usageError(command, fmt.Errorf("%s takes only flags, as in --flag value", command.Name()))
	}
	return nil
}

func oneLine(err error) string {
	var line string
	for part := range strings.Lines(err.Error()) {
		if part = strings.TrimSpace(part); part == "" {
			continue
		}
		if line != "" && !strings.HasSuffix(line, ":") && !strings.HasSuffix(line, "?") {
			line += ";"
		}
		line += " " + part
	}
	return plaintext.Line(strings.TrimSpace(line))
}
