package run

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/account"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/config"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/provision"
	"github.com/keystone-conformance/keystone-conformance/specs/redact"
)

// Sweep removes what killed runs left on a server.
type Sweep struct {
	DryRun bool
	// OlderThan spares the runs that may still be going.
	OlderThan time.Duration
}

// Run names each resource as it goes.
func (s Sweep) Run(ctx context.Context, settings *config.Settings, console *reports.Console) error {
	if settings.Image.Name != "" {
		return errors.New("the target is an image, whose container took everything with it; there is nothing to clean up")
	}
	source, err := settings.FindAccount()
	if errors.Is(err, account.ErrNone) {
		return errors.New("cleanup needs an admin account; source its openrc file, or use --os-cloud")
	}
	if err != nil {
		return err
	}
	server, err := connect(settings, settings.URL, source, new(redact.Redactor))
	if err != nil {
		return err
	}
	session, token, err := server.loginAsAdmin(ctx)
	if err != nil {
		return err
	}
	// A refusal at the first list prints its one line and nothing else.
	announce := sync.OnceFunc(func() { announceLogin(console, source, token) })
	verb := "Removed"
	if s.DryRun {
		verb = "Would remove"
	}
	outcome, err := provision.Sweep(ctx, session, provision.Selection{
		OlderThan: s.OlderThan, DryRun: s.DryRun,
		OnRemoved: func(item provision.Item) {
			announce()
			console.Notef("%s the %s %s (run of %s)", verb, item.Kind, cmp.Or(item.Name, string(item.ID)), item.Mark.Started.Format(time.RFC3339))
		},
	})
	if err != nil {
		return explainAdminAPI(err, server, token)
	}
	announce()
	for _, mark := range outcome.Spared {
		console.Notef("Spared the run of %s, which started less than %s ago", mark.Started.Format(time.RFC3339), s.OlderThan)
	}
	if outcome.More {
		console.Notef("There is more, which the server's list_limit hides until these are gone")
	}
	if outcome.Removed == 0 {
		console.Notef("Nothing to remove on %s", server.Root)
	}
	if note := server.transport.RateLimitNote(); note != "" {
		console.Notef("%s", note)
	}
	return nil
}
