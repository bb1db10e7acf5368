package openstackv3

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// dependencies are logins, each with something that it depends on and that can be disabled.
var dependencies = []struct {
	name  string
	login func(*check.C) (v3.Login, check.Switchable)
}{
	{name: "user", login: func(c *check.C) (v3.Login, check.Switchable) {
		user := c.User(check.SwitchedUser)
		return projectLogin(c, user, c.AccountProject()), user
	}},
	{name: "user, with no scope", login: func(c *check.C) (v3.Login, check.Switchable) {
		user := c.User(check.SwitchedUser)
		return passwordLogin(c, user), user
	}},
	{name: "project", login: func(c *check.C) (v3.Login, check.Switchable) {
		project := c.Project(check.SwitchedProject)
		return projectLogin(c, c.User(check.SwitchedUser), project), project
	}},
	{name: "user's domain", login: func(c *check.C) (v3.Login, check.Switchable) {
		return projectLogin(c, c.User(check.SwitchedDomainUser), c.AccountProject()), c.Domain(check.SwitchedDomain)
	}},
}

func describeDisabling(s *check.Suite) {
	s.Describe("disabling a user, project or domain", func() {
		rule := s.Must("openstack-v3.disable.ends-tokens",
			"Once a user, its domain or a project is disabled, its tokens stop working, and so do its logins until it is enabled again.",
			keystone22, check.World, check.Disabling)
		for _, dependency := range dependencies {
			rule.It(dependency.name, func(c *check.C) {
				done := c.Alone()
				login, entity := dependency.login(c)
				t := logIn(c, login)
				expectValid(c, t.id)

				enable := c.Disable(entity)
				expectDisabled(c, t.id, login)
				expectDisabledCallerRefused(c, t.id, entity)
				done()

				enable()
				logIn(c, login)
			})
		}
	})
}

// expectDisabled asserts that a token no longer validates or re-scopes, and that its login is refused.
func expectDisabled(c *check.C, id check.Token, login v3.Login) {
	var probes []probe
	for _, op := range validations {
		probes = append(probes, probe{op.request(validatorToken(c), id), func(reply *check.Reply) { expectNoSuchToken(op.assumingItWorks(reply)) }})
	}
	for _, rescope := range []v3.Login{v3.WithToken(id), toProject(c, v3.WithToken(id), c.AccountProject())} {
		probes = append(probes, loginRefused(rescope, http.StatusUnauthorized, http.StatusNotFound))
	}
	try(c, append(probes, loginRefused(login, forbiddenOrUnauthorized...)))
}

// expectDisabledCallerRefused has the caller ask about another user's token, for which a valid caller would get 403.
func expectDisabledCallerRefused(c *check.C, caller check.Token, disabled check.Switchable) {
	ask := func() *check.Reply { return validate.send(c, caller, accountToken(c).id) }
	reply := ask()
	if _, isUser := disabled.(check.User); isUser {
		reply.ExpectStatus(http.StatusUnauthorized)
		return
	}
	// Keystone looks up a caller's project and domain in the cache of the worker's previous request. So each of the
	// workers that served the login, the validation and the disabling may take the caller for valid once.
	const staleWorkers = 3
	for tries := 0; tries < staleWorkers && reply.Status == http.StatusForbidden; tries++ {
		reply = ask()
	}
	reply.ExpectStatus(deadCallerStatuses...)
}
