package cli

import (
	"errors"
	"io"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/config"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/run"
)

const runHelp = `Run the checks and write the reports. With no target, they run against the bundled fake.

The suite gets its accounts in one of three ways:
  --provision   it creates the conformance world as the admin in OS_*, and removes it afterwards
  --fixtures    the server already holds that world
  neither       it runs what the one ordinary account in OS_* or clouds.yaml safely can

Exit status: 0 nothing failed; 1 something failed (with --strict, any verdict but conformant);
2 the run could not start or finish.`

const runExamples = `  keystone-conformance run
  keystone-conformance run --url "$OS_AUTH_URL"
  keystone-conformance run --url "$OS_AUTH_URL" --provision --strict
  keystone-conformance run --target target.yaml --focus openstack-v3.revoke`

func runCommand(args []string) *cobra.Command {
	given := config.Defaults()
	command := &cobra.Command{
		Use:     "run",
		Short:   "Run the checks against a server, or against the bundled fake",
		Long:    runHelp,
		Example: runExamples,
		RunE: func(command *cobra.Command, extra []string) error {
			if err := errors.Join(run.RemoveReports(given.ReportDir), noArguments(command, extra)); err != nil {
				return err
			}
			settings, err := given.Resolve(command.Flags())
			if err != nil {
				return err
			}
			console := reports.NewConsole(command.OutOrStdout(), settings.Verbose)
			status, err := run.Run(settings, repeatCommand(command.Flags()), console)
			if err != nil {
				return err
			}
			return exitStatus(status)
		},
	}
	command.SetFlagErrorFunc(func(command *cobra.Command, err error) error {
		return errors.Join(usageError(command, err), run.RemoveReports(reportDirIn(args)))
	})
	command.Flags().SortFlags = false
	given.RunFlags(command.Flags())
	return command
}

// reportDirIn finds the report folder in a command line that has a mistake somewhere.
func reportDirIn(args []string) string {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.ParseErrorsAllowlist.UnknownFlags = true
	dir := flags.String("report-dir", config.Defaults().ReportDir, "")
	if flags.Parse(args) != nil {
		return ""
	}
	return *dir
}

// repeatCommand spells the command line without its secrets, which a repeat takes from the environment.
func repeatCommand(flags *pflag.FlagSet) []string {
	words := []string{program, "run"}
	flags.Visit(func(flag *pflag.Flag) {
		for _, value := range config.Values(flag) {
			name := "--" + flag.Name
			variable, _, _ := strings.Cut(value, "=")
			switch {
			case flag.Name == "control-token", flag.Name == "update-known-failures":
			case flag.Name == "image-env" && config.LooksSecret(variable):
				words = append(words, name, variable)
			case flag.NoOptDefVal == "":
				words = append(words, name, value)
			case flag.NoOptDefVal == value:
				words = append(words, name)
			default:
				words = append(words, name+"="+value)
			}
		}
	})
	return words
}
