package run

import (
	"cmp"
	"context"
	"errors"
	"slices"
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
	items, findErr := provision.Find(ctx, session)
	if findErr == nil || len(items) > 0 {
		announceLogin(console, source, token)
	}
	found := len(items)
	items = slices.DeleteFunc(items, func(item provision.Item) bool {
		return s.OlderThan > 0 && time.Since(item.Mark.Started) < s.OlderThan
	})
	if spared := found - len(items); spared > 0 {
		console.Notef("Spared %d resources of runs that started less than %s ago", spared, s.OlderThan)
	}
	say := func(verb string, item provision.Item) {
		console.Notef("%s the %s %s (run of %s)", verb, item.Kind, cmp.Or(item.Name, string(item.ID)), item.Mark.Started.Format(time.RFC3339))
	}
	if len(items) == 0 && findErr == nil {
		console.Notef("Nothing to remove on %s", server.Root)
	}
	if s.DryRun {
		for _, item := range items {
			say("Would remove", item)
		}
		return explainAdminAPI(findErr, server)
	}
	err = provision.Delete(ctx, session, items, func(item provision.Item) { say("Removed", item) })
	return explainAdminAPI(cmp.Or(err, findErr), server)
}
