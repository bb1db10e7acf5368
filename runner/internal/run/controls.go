package run

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/control"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/preflight"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// waitSlack covers the moment that a check waits beyond a token's expiry.
const waitSlack = 5 * time.Second

// timePasses is the name of a setting.
const timePasses = "time passes"

// addControls gives the target the best controls that the operator offers, and tries each once without effect, so
// that a broken one stops the run at its start.
func (r *run) addControls(ctx context.Context, server connection, accounts accounts, t *target.Target) error {
	token, err := r.settings.ControlToken()
	if err != nil {
		return err
	}
	routes := control.Routes{Client: server.Client, URL: r.settings.ControlURL(server.Root), Token: token}
	if r.settings.Fixtures == "" && server.source.Account.DependsOnOneToken() {
		r.setting(timePasses, "not at all: that would end the token which the run depends on")
	} else if err := r.addClock(ctx, routes, accounts.Token.Lifetime, t); err != nil {
		return fmt.Errorf("cannot move the target's clock: %w", err)
	}
	if t.World == nil {
		return nil
	}
	if err := r.addSwitchboard(ctx, routes, accounts, t); err != nil {
		return fmt.Errorf("cannot enable and disable on the target: %w", err)
	}
	return nil
}

func (r *run) command(words []string) control.Command {
	return control.Command{Words: words, Timeout: r.settings.Timeout, Secrets: r.secrets}
}

func (r *run) addClock(ctx context.Context, routes control.Routes, seenLifetime time.Duration, t *target.Target) error {
	s := r.settings
	if len(s.Control.ClockCommand) > 0 {
		r.setting(timePasses, "by a command")
		t.Clock = r.command(s.Control.ClockCommand)
		return t.Clock.Advance(ctx, 0)
	}
	if routes.URL != "" {
		if err := routes.Advance(ctx, 0); !errors.Is(err, target.ErrUnavailable) {
			r.setting(timePasses, "by the control URL")
			t.Clock = routes
			return err
		}
	}
	if lifetime := cmp.Or(s.TokenLifetime, seenLifetime); lifetime > 0 && lifetime <= s.WaitBudget {
		r.setting(timePasses, "by waiting, since tokens last %s", lifetime)
		t.Clock = target.RealWait{Budget: s.WaitBudget + waitSlack}
		t.Waiting = func(ends time.Time) {
			r.console.Notef("Waiting for tokens to expire: %s left, until %s.", time.Until(ends).Round(time.Second), ends.Format(time.TimeOnly))
		}
	} else {
		r.setting(timePasses, "not at all: there is no control, and the wait budget is %s", s.WaitBudget)
	}
	return nil
}

func (r *run) addSwitchboard(ctx context.Context, routes control.Routes, accounts accounts, t *target.Target) error {
	const name = "disabling"
	if words := r.settings.Control.EnableCommand; len(words) > 0 {
		r.setting(name, "by a command")
		t.Switchboard = r.command(words)
		return enableSwitched(ctx, t.Switchboard, t)
	}
	if routes.URL != "" {
		if err := enableSwitched(ctx, routes, t); !errors.Is(err, target.ErrUnavailable) {
			r.setting(name, "by the control URL")
			t.Switchboard = routes
			return err
		}
	}
	// Nobody promised an admin API, so a server without one is no mistake.
	if api := (&control.AdminAPI{Session: accounts.admin}); api.Session != nil && enableSwitched(ctx, api, t) == nil {
		r.setting(name, "by the admin API")
		t.Switchboard = api
	} else {
		r.setting(name, "not at all: there is no control, and no admin API")
	}
	return nil
}

// enableSwitched also repairs a world in which a killed run left something disabled.
func enableSwitched(ctx context.Context, switchboard target.Switchboard, t *target.Target) (err error) {
	enable := func(kind target.Kind, id fixtures.ID, name string) {
		if err == nil && strings.TrimSuffix(name, t.NameSuffix) == preflight.SwitchedName {
			err = switchboard.SetEnabled(ctx, kind, target.Named{ID: id, Name: name}, true)
		}
	}
	for _, user := range t.World.Users {
		enable(target.User, user.ID, user.Name)
	}
	for _, project := range t.World.Projects {
		enable(target.Project, project.ID, project.Name)
	}
	for _, domain := range t.World.Domains {
		enable(target.Domain, domain.ID, domain.Name)
	}
	return err
}
