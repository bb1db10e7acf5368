// Command fake-keystone serves a strict in-memory Keystone.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/keystone-conformance/keystone-conformance/internal/buildinfo"
	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
)

// Docker reads 1 as unhealthy, and reserves 2 in a health check.
const (
	exitUnhealthy = 1
	exitNotRun    = 2
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	ran, err := newCommand().ExecuteContextC(ctx)
	stop()
	if err == nil {
		return
	}
	fmt.Fprintln(os.Stderr, "fake-keystone:", plaintext.Block(err.Error()))
	if ran.Name() == "health" {
		os.Exit(exitUnhealthy)
	}
	os.Exit(exitNotRun)
}

func newCommand() *cobra.Command {
	var f flags
	root := &cobra.Command{
		Use:   "fake-keystone",
		Short: "Serve a strict in-memory Keystone",
		Long: `Serve a strict in-memory Keystone.

The first line on standard output is its URL, and the rest is what to export to log in.
Each request is logged on standard error.
Every flag can also come from the environment: --token-lifetime is ` + envName("token-lifetime") + `.`,
		Version:           buildinfo.Version(),
		Args:              cobra.NoArgs,
		SilenceUsage:      true,
		SilenceErrors:     true,
		CompletionOptions: cobra.CompletionOptions{DisableDefaultCmd: true},
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error { return readEnvironment(cmd.Root().PersistentFlags()) },
		RunE: func(cmd *cobra.Command, _ []string) error {
			return serve(cmd.Context(), f, cmd.OutOrStdout(), cmd.ErrOrStderr())
		},
	}
	f.register(root.PersistentFlags())
	root.AddCommand(&cobra.Command{
		Use:   "health",
		Short: "Exit 0 if a fake with the same flags or environment is answering",
		Args:  cobra.NoArgs,
		RunE:  func(cmd *cobra.Command, _ []string) error { return checkHealth(cmd.Context(), f) },
	})
	return root
}
