package run

import (
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/login"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/preflight"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/provision"
	"github.com/keystone-conformance/keystone-conformance/specs/redact"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// accounts is what came of one of the three ways in which a run gets its accounts.
type accounts struct {
	preflight.Findings
	description string
	// admin may be able to disable and enable. It is nil if there is no such account.
	admin   *admin.Session
	leftOut []string
	// operator comes from the login of the operator's own account, which fixtures do without.
	operator login.Token
}

func (r *run) useOwnAccount(ctx context.Context, server connection, t *target.Target) (accounts, error) {
	source, err := server.spendPasscode(ctx)
	if err != nil {
		return accounts{}, err
	}
	findings, err := preflight.Check(ctx, server.Server, preflight.Person(source), r.settings.Profiles)
	t.Account = preflight.Describe(source.Account, findings.Token)
	allow := r.settings.Allow
	t.AllowWrongPassword, t.AllowSharedRevoke = allow.WrongPassword, allow.SharedRevoke
	r.setting("wrong passwords allowed", "%t", allow.WrongPassword)
	r.setting("shared revocation allowed", "%t", allow.SharedRevoke)
	return accounts{Findings: findings, operator: findings.Token, description: "one ordinary account"}, err
}

func (r *run) useFixtures(ctx context.Context, server connection, t *target.Target) (result accounts, err error) {
	if t.World, err = r.openFixtures(r.settings.Fixtures); err != nil {
		return result, err
	}
	result.description = "the fixtures " + r.settings.Fixtures
	if result.Findings, err = preflight.Check(ctx, server.Server, preflight.Loaded(t.World), r.settings.Profiles); err != nil {
		return result, err
	}
	if who, ok := preflight.AdminOf(t.World); ok && !result.Token.InAuthHeader {
		result.admin = server.sessionOf(who)
	}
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

func (r *run) useProvisioning(ctx context.Context, server connection, t *target.Target) (result accounts, err error) {
	if result.admin, result.operator, err = server.loginAsAdmin(ctx); err != nil {
		return result, err
	}
	provisioner := provision.New(result.admin)
	r.hideSecretsOf(provisioner.World())
	r.teardown = append(r.teardown, func(cleanup context.Context) error {
		if ctx.Err() != nil {
			r.console.Notef("Removing what the run created; press Ctrl-C again to leave it")
		}
		if err := provisioner.Remove(cleanup); err != nil {
			return fmt.Errorf("%w; remove what is left with `keystone-conformance cleanup`", err)
		}
		return nil
	})
	if err := provisioner.Create(ctx); err != nil {
		return result, fmt.Errorf("--provision: %w", explainAdminAPI(err, server))
	}
	t.World, t.NameSuffix = provisioner.World(), provisioner.Mark.Suffix()
	t.Throwaways = provisioner.Mark.Throwaways()
	result.description = "a provisioned world, conformance-*" + t.NameSuffix
	result.leftOut = provisioner.LeftOut()
	result.Findings, err = preflight.Check(ctx, server.Server, preflight.Provisioned(t.World, t.NameSuffix), r.settings.Profiles)
	return result, err
}

// hideSecretsOf cannot be left to the specs, since a server may quote a request of the set-up in its refusal.
func (r *run) hideSecretsOf(world *fixtures.World) {
	for _, user := range world.Users {
		r.secrets.Add(redact.Password, string(user.Password))
		for _, key := range user.AccessKeys {
			r.secrets.Add(redact.Secret, string(key.Secret))
		}
		for _, credential := range user.ApplicationCredentials {
			r.secrets.Add(redact.Secret, string(credential.Secret))
		}
	}
}
