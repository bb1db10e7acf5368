package cli

import (
	"github.com/spf13/cobra"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/config"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/run"
)

func cleanupCommand() *cobra.Command {
	var sweep run.Sweep
	given := config.Defaults()
	command := &cobra.Command{
		Use:   "cleanup",
		Short: "Remove what a killed run left behind",
		Long: "Remove what a killed run left behind. Only resources that carry a run's mark in their " +
			"description are touched.\n\nIt takes the admin account as run does, and the URL from OS_AUTH_URL if no flag names one.",
		Args: noArguments,
		RunE: func(command *cobra.Command, _ []string) error {
			settings, err := given.Resolve(command.Flags())
			if err != nil {
				return err
			}
			return sweep.Run(command.Context(), settings, reports.NewConsole(command.OutOrStdout(), false))
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	given.ConnectionFlags(flags)
	flags.BoolVar(&sweep.DryRun, "dry-run", false, "only say what would be removed")
	flags.DurationVar(&sweep.OlderThan, "older-than", 0, "spare the runs that started less than this long ago")
	return command
}
