package run

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/account"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/control"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/provision"
)

var dialects = []struct {
	dialect  fakeserver.Dialect
	profiles []reports.Profile
}{
	{fakeserver.OpenStack, []reports.Profile{reports.OpenStackV3, reports.OpenStackV2}},
	{fakeserver.HP, []reports.Profile{reports.HPV2, reports.HPV3}},
}

// setUpBundled starts a fake in this process for each dialect that the profiles need.
func (r *run) setUpBundled(context.Context) (subjects []subject, err error) {
	s := r.settings
	if s.Provision || s.AdminURL != "" || s.Control.URL != "" || len(s.Control.ClockCommand)+len(s.Control.EnableCommand) > 0 {
		return nil, errors.New("--provision, --admin-url and the controls are for a server of yours; name it with --url, " +
			"--target, --os-cloud or --image")
	}
	name := cmp.Or(s.Fixtures, "conformance")
	world, err := r.openFixtures(name)
	if err != nil {
		return nil, err
	}
	for _, d := range dialects {
		profiles := slices.DeleteFunc(slices.Clone(d.profiles), func(profile reports.Profile) bool {
			return len(s.Profiles) > 0 && !slices.Contains(s.Profiles, profile)
		})
		if len(profiles) == 0 {
			continue
		}
		server, err := r.startFake(d.dialect, world)
		if err != nil {
			return nil, err
		}
		t, routes := r.targetAt(server), control.Routes{Client: server.Client, URL: server.Root + "/_control"}
		t.World, t.Clock, t.Switchboard = world, routes, routes
		if d.dialect == fakeserver.OpenStack {
			t.Throwaways = provision.NewMark().Throwaways() // They end with the fake.
		}
		subjects = append(subjects, subject{t, profiles})
	}
	r.record.Target.Description = "the bundled fake"
	r.setting("accounts", "the fixtures %s", name)
	r.recordDeclarations()
	r.console.Notef("Testing the bundled fake; name a server of yours with --url")
	return subjects, nil
}

func (r *run) startFake(dialect fakeserver.Dialect, world *fixtures.World) (connection, error) {
	options := []fakeserver.Option{fakeserver.WithDialect(dialect), fakeserver.WithWorld(world)}
	if lifetime := r.settings.TokenLifetime; lifetime != 0 {
		options = append(options, fakeserver.WithTokenLifetime(lifetime))
	}
	fake, err := fakeserver.Listen("127.0.0.1:0", options...)
	if err != nil {
		return connection{}, fmt.Errorf("cannot start the bundled fake: %w", err)
	}
	r.teardown = append(r.teardown, func(context.Context) error {
		fake.Close()
		return nil
	})
	return connect(r.settings, fake.URL, account.Source{}, r.secrets)
}
