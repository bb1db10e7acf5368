package run

import (
	"context"

	"github.com/keystone-conformance/keystone-conformance/runner/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/login"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/preflight"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// accounts is what came of one of the three ways in which a run gets its accounts.
type accounts struct {
	preflight.Findings
	description string
	// admin may be able to disable and enable. It is nil if there is no such account.
	admin *admin.Session
	// notes are told once the set-up has succeeded.
	notes []string
	// operator comes from the login of the operator's own account, which fixtures do without.
	operator login.Token
}

func (r *run) useOwnAccount(ctx context.Context, server connection, t *target.Target) (accounts, error) {
	source, err := server.spendPasscode(ctx)
	if err != nil {
		return accounts{}, err
	}
	findings, err := preflight.Check(ctx, server.Server, preflight.Person(source), r.settings.Profiles)
	if err == nil {
		err = checkTokenLasts(source, findings.Token)
	}
	t.Account = preflight.Describe(source.Account, findings.Token)
	allow := r.settings.Allow
	t.AllowWrongPassword, t.AllowSharedRevoke = allow.WrongPassword, allow.SharedRevoke
	r.setting("wrong passwords allowed", "%t", allow.WrongPassword)
	r.setting("shared revocation allowed", "%t", allow.SharedRevoke)
	return accounts{Findings: findings, operator: findings.Token, description: "one ordinary account"}, err
}
