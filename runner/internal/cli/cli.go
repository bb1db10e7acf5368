// Package cli is the command line of keystone-conformance.
package cli

import (
	"errors"
	"fmt"
	"os"
	"regexp"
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
	root.AddCommand(runCommand(args), listCommand(), validateCommand(), compareCommand(), knownFailuresCommand(),
		initCommand(), fixturesCommand(), cleanupCommand())

	err := root.Execute()
	if status, ok := errors.AsType[exitStatus](err); ok || err == nil {
		return int(status)
	}
	for _, line := range errorLines(err) {
		fmt.Fprintf(os.Stderr, "%s: %s\n", program, line)
	}
	return int(couldNotRun)
}

func usageError(command *cobra.Command, err error) error {
	return fmt.Errorf("%w; see `%s --help`", err, command.CommandPath())
}

// noArguments does not quote what it finds, which may be half of a password.
func noArguments(command *cobra.Command, args []string) error {
	if len(args) > 0 {
		return usageError(command, fmt.Errorf("%s takes only flags, as in %s", command.Name(), exampleFlag(command)))
	}
	return nil
}

func exampleFlag(command *cobra.Command) string {
	if command.Flags().Lookup("url") != nil {
		return "--url URL"
	}
	return "--flag value"
}

// mistakeInFile matches a line that stands on its own, as a compiler's message does.
var mistakeInFile = regexp.MustCompile(`^\S+:\d+: `)

// errorLines puts an error on one line, unless it lists the mistakes in a file.
func errorLines(err error) (lines []string) {
	for part := range strings.Lines(err.Error()) {
		switch part = plaintext.Line(strings.TrimSpace(part)); {
		case part == "":
		case len(lines) == 0 || mistakeInFile.MatchString(part):
			lines = append(lines, part)
		case strings.ContainsAny(lastByte(lines[len(lines)-1]), ":?"):
			lines[len(lines)-1] += " " + part
		default:
			lines[len(lines)-1] += "; " + part
		}
	}
	return lines
}

func lastByte(text string) string { return text[len(text)-1:] }
