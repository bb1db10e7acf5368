package openstackv3

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// outage is a login, and something that the login depends on.
type outage = check.Row[func(*check.C) (v3.Login, check.Switchable)]

var outages = check.Table(
	check.Named("user", func(c *check.C) (v3.Login, check.Switchable) {
		return v3.AsUser(c.User(check.SwitchedUser)).ToProject(c.AccountProject()), c.User(check.SwitchedUser)
	}),
	check.Named("user, with no scope", func(c *check.C) (v3.Login, check.Switchable) {
		return v3.AsUser(c.User(check.SwitchedUser)), c.User(check.SwitchedUser)
	}),
	check.Named("project", func(c *check.C) (v3.Login, check.Switchable) {
		return v3.AsUser(c.User(check.SwitchedUser)).ToProject(c.Project(check.SwitchedProject)), c.Project(check.SwitchedProject)
	}),
	check.Named("user's domain", func(c *check.C) (v3.Login, check.Switchable) {
		return v3.AsUser(c.User(check.SwitchedDomainUser)).ToProject(c.AccountProject()), c.Domain(check.SwitchedDomain)
	}),
)

func disablingRules(s *check.Suite) {
	check.Each(s.Must("openstack-v3.disable.ends-tokens",
		"Once a user, its domain or a project is disabled, its tokens stop working, and so do its logins until it is enabled again.",
		keystone22, check.World, check.Disabling),
		outages, func(c *check.C, o outage) {
			login, subject := o.Value(c)
			t := logIn(c, login)
			expectAlive(c, t.id)

			enable := c.Disable(subject)
			for _, v := range validations {
				v.send(c, examiner(c), t.id).ExpectStatus(http.StatusNotFound)
			}
			refuseDisabledCaller(c, t.id, subject)
			for _, exchange := range []v3.Login{v3.WithToken(t.id), v3.WithToken(t.id).ToProject(c.AccountProject())} {
				expectRefused(c.Send(post(exchange)), http.StatusUnauthorized, http.StatusNotFound)
			}
			expectRefused(c.Send(post(login)), http.StatusUnauthorized)

			enable()
			logIn(c, login)
		})
}

// refuseDisabledCaller has the caller ask about another user's token, for which a live caller would get 403.
func refuseDisabledCaller(c *check.C, caller check.Token, disabled check.Switchable) {
	ask := func() *check.Reply { return get.send(c, caller, shared(c, asAccount(c)).id) }
	reply := ask()
	if _, isUser := disabled.(check.User); isUser {
		reply.ExpectStatus(http.StatusUnauthorized)
		return
	}
	// Keystone looks up a caller's project and domain in the cache of the worker's previous request. So each of the
	// workers that served the login, the validation and the disabling may take the caller for live once.
	const staleWorkers = 3
	for tries := 0; tries < staleWorkers && reply.Status == http.StatusForbidden; tries++ {
		reply = ask()
	}
	reply.ExpectStatus(http.StatusUnauthorized, http.StatusNotFound)
}
