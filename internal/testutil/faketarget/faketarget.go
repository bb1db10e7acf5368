// Package faketarget presents a fake to the specs, for this module's own tests.
package faketarget

import (
	"context"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// Options are those of a fake that should conform to the profile.
func Options(profile reports.Profile) []fakeserver.Option {
	return OptionsWith(profile, fixtures.Conformance())
}

// OptionsWith is Options for a fake that holds another world.
func OptionsWith(profile reports.Profile, world *fixtures.World) []fakeserver.Option {
	dialect := fakeserver.OpenStack
	if profile == reports.HPV2 || profile == reports.HPV3 {
		dialect = fakeserver.HP
	}
	return []fakeserver.Option{fakeserver.WithDialect(dialect), fakeserver.WithWorld(world)}
}

// New describes a fake that holds the conformance world and answers at url.
func New(fake *fakeserver.Fake, url string) target.Target {
	return target.Target{
		URL: url, World: fixtures.Conformance(), Clock: controls{fake}, Switchboard: controls{fake},
		Throwaways: &target.Throwaways{Description: "Made by a test."},
	}
}

type controls struct{ fake *fakeserver.Fake }

func (c controls) Advance(_ context.Context, by time.Duration) error {
	c.fake.Advance(by)
	return nil
}

func (c controls) SetEnabled(_ context.Context, kind target.Kind, entity target.Named, enabled bool) error {
	set := map[target.Kind]func(string, bool) error{
		target.User:    c.fake.SetUserEnabled,
		target.Project: c.fake.SetProjectEnabled,
		target.Domain:  c.fake.SetDomainEnabled,
	}[kind]
	return set(string(entity.ID), enabled)
}
