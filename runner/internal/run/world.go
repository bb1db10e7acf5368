package run

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/config"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/preflight"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/provision"
	"github.com/keystone-conformance/keystone-conformance/specs/redact"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

func (r *run) useFixtures(ctx context.Context, server connection, t *target.Target) (result accounts, err error) {
	if t.World, err = r.openFixtures(r.settings.Fixtures); err != nil {
		return result, err
	}
	result.description = "the fixtures " + r.settings.Fixtures
	if result.Findings, err = preflight.Check(ctx, server.Server, preflight.Loaded(t.World), r.settings.Profiles); err != nil {
		return result, err
	}
	if r.settings.Fixtures == "conformance" {
		released, err := preflight.ReleasedWorld(ctx, server.Server, result.Profiles)
		if err != nil {
			return result, err
		}
		if released != nil {
			t.World = released
			result.notes = append(result.notes, "The server holds the conformance world of the first release, so the rules "+
				"that need a newer entry are skipped")
		}
	}
	if !result.Token.InAuthHeader {
		result.admin = preflight.AdminOf(ctx, server.Server, server.adminRoot, t.World, "")
	}
	if !r.settings.Features[target.AdminAPI] {
		return result, nil
	}
	if result.admin == nil {
		return result, fmt.Errorf("the feature %s is declared, but the fixtures' conformance-admin cannot list the domains at %s, "+
			"so nothing that the run made could be removed; check that user and --admin-url, or do not declare the feature",
			target.AdminAPI, server.adminRoot)
	}
	mark := provision.NewMark()
	t.Throwaways = mark.Throwaways()
	r.removeAtEnd(ctx, func(cleanup context.Context) error { return sweepThrowaways(cleanup, result.admin, mark, t.World) })
	return result, nil
}

func (r *run) openFixtures(name string) (*fixtures.World, error) {
	world, err := fixtures.Open(name)
	if errors.Is(err, fs.ErrNotExist) {
		// Open also suggests the starter world, which lacks the users that the specs need.
		return nil, fmt.Errorf(`%s: no such file; give "conformance" or the path of a fixtures file`, name)
	}
	if err != nil {
		return nil, err
	}
	r.hideSecretsOf(world)
	return world, preflight.CheckPersonas(world)
}

func (r *run) compareFixtures(ctx context.Context, server connection, result *accounts, t *target.Target) error {
	comparison := preflight.Comparison{
		Server: server.Server, AdminRoot: server.adminRoot, World: t.World, Profiles: result.Profiles,
		Admin: result.admin, SwitchedEnabled: t.Switchboard != nil,
	}
	notes, err := comparison.Run(ctx)
	result.notes = append(result.notes, notes...)
	return err
}

func (r *run) useProvisioning(ctx context.Context, server connection, t *target.Target) (result accounts, err error) {
	if result.admin, result.operator, err = server.loginAsAdmin(ctx); err != nil {
		return result, err
	}
	if err := checkTokenLasts(server.source, result.operator); err != nil {
		return result, err
	}
	provisioner := provision.New(fixtures.ConformanceForOpenStack(), result.admin, r.secrets)
	world, suffix := provisioner.World(), provisioner.Mark.Suffix()
	r.hideSecretsOf(world)
	sweeper := result.admin
	r.removeAtEnd(ctx, func(cleanup context.Context) (err error) {
		if t.Throwaways != nil {
			err = sweepThrowaways(cleanup, sweeper, provisioner.Mark, world)
		}
		return cmp.Or(provisioner.Remove(cleanup), err)
	})
	if err := provisioner.Create(ctx); err != nil {
		return result, fmt.Errorf("--provision: %w", explainAdminAPI(err, server, result.operator))
	}
	if !sweeper.DomainScope().IsZero() { // Its lists would hide the throwaways.
		sweeper = cmp.Or(preflight.AdminOf(ctx, server.Server, server.adminRoot, world, suffix), sweeper)
	}
	result.description, result.notes = "a provisioned world, conformance-*"+suffix, notesOn(provisioner)
	visitor := preflight.Provisioned(world, suffix, provisioner.StandIn() != "")
	if result.Findings, err = preflight.Check(ctx, server.Server, visitor, r.settings.Profiles); err != nil {
		return result, err
	}
	t.World, t.NameSuffix, t.Throwaways = world, suffix, provisioner.Throwaways()
	return result, nil
}

func notesOn(provisioner *provision.Provisioner) (notes []string) {
	if domain := provisioner.StandIn(); domain != "" {
		notes = append(notes, fmt.Sprintf("The default domain takes no new users, so %s stands in for it", domain))
	}
	if leftOut := provisioner.LeftOut(); len(leftOut) > 0 {
		notes = append(notes, "Not provisioned, since the server lacks or refuses them: "+config.List(leftOut))
	}
	return notes
}

func sweepThrowaways(ctx context.Context, session *admin.Session, mark provision.Mark, world *fixtures.World) error {
	_, err := provision.Sweep(ctx, session, provision.Selection{Run: mark, ThrowawaysOf: world})
	return err
}

func (r *run) removeAtEnd(work context.Context, remove func(context.Context) error) {
	r.teardown = append(r.teardown, func(cleanup context.Context) error {
		if work.Err() != nil {
			r.console.Notef("Removing what the run created; press Ctrl-C again to leave it")
		}
		if err := remove(cleanup); err != nil {
			return fmt.Errorf("%w; remove what is left with `keystone-conformance cleanup`", err)
		}
		return nil
	})
}

// hideSecretsOf cannot be left to the specs, since a server may quote a request of the set-up in its refusal.
func (r *run) hideSecretsOf(world *fixtures.World) {
	for _, user := range world.Users {
		r.secrets.Add(redact.Password, string(user.Password))
		for _, secret := range user.TOTPSecrets {
			r.secrets.Add(redact.Secret, string(secret))
		}
		for _, key := range user.AccessKeys {
			r.secrets.Add(redact.Secret, string(key.Secret))
		}
		for _, credential := range user.ApplicationCredentials {
			r.secrets.Add(redact.Secret, string(credential.Secret))
		}
	}
}
