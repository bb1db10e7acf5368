package check

import (
	"fmt"

	"github.com/keystone-conformance/keystone-conformance/reports"
)

// What a rule can need from the target. A rule that names none of these runs with any one account.
const (
	// World is the conformance world.
	World reports.Need = "world"
	// Password is an account that logs in by password.
	Password reports.Need = "password"
	// AccountProject is a project on which the account has a role.
	AccountProject reports.Need = "project"
	// Clock is a way to let time pass.
	Clock reports.Need = "clock"
	// Disabling is a way to disable and enable users, projects and domains.
	Disabling reports.Need = "switchboard"
	// WrongPassword is leave to send the account a wrong password.
	WrongPassword reports.Need = "wrong-password"
	// SharedRevoke is leave to revoke or replace a token that the account's other clients may hold too.
	SharedRevoke reports.Need = "shared-revoke"
)

// unmet says how to meet a need, or nothing if the target meets it.
func (s *Session) unmet(need reports.Need) string {
	t := s.target
	world := t.World != nil
	switch {
	case !world && t.Account == nil:
		return "needs an account: set OS_*, or use --provision or --fixtures"
	case need == World && !world:
		return "needs the conformance world: load it and use --fixtures, or on OpenStack use --provision"
	case need == Password && !world && t.Account.Password == "":
		return "needs an account with a password: set OS_USERNAME and OS_PASSWORD"
	case need == AccountProject && !world && t.Account.Project.ID == "":
		return "needs an account with a project: set OS_PROJECT_NAME or OS_PROJECT_ID"
	case need == Clock && !world && t.Account.Password == "" && t.Account.Token != "":
		return "needs time to pass, which would end the account's token: use a password or an application credential"
	case need == Clock && t.Clock == nil:
		return "needs time to pass: give --control-url or a clock command, or a token lifetime that fits --wait-budget"
	case need == Disabling && t.Switchboard == nil:
		return "needs a way to disable and enable: give --control-url or control commands, or on OpenStack use --provision"
	case need == WrongPassword && !world && !t.AllowWrongPassword:
		return "would send your account a wrong password: use --allow-wrong-password or --fixtures, or on OpenStack --provision"
	case need == SharedRevoke && !world && !t.AllowSharedRevoke:
		return "would revoke a token that your other clients may share: use --allow-shared-revoke or --fixtures"
	}
	return ""
}

// Has reports whether the target meets a need, for a spec that can do with or without it.
func (c *C) Has(need reports.Need) bool { return c.session.unmet(need) == "" }

// Need skips the case unless the target meets the needs. It is for a need that depends on what the server answered;
// declare any other with the rule.
func (c *C) Need(needs ...reports.Need) {
	for _, need := range needs {
		if reason := c.session.unmet(need); reason != "" {
			c.Skip(reason)
		}
	}
}

// mustHave guards what a need stands for, so that a rule that forgot to declare it cannot harm an account.
func (c *C) mustHave(need reports.Need) {
	if !c.Has(need) {
		c.abort(fmt.Sprintf("the spec uses %q without declaring it, which is a fault in the suite", need))
	}
}
