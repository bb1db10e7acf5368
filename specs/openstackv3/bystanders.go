package openstackv3

import (
	"net/http"
	"slices"
	"time"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

func describeBystanders(s *check.Suite) {
	s.Describe("the tokens that a change does not concern", func() {
		rule := s.May(admin.Feature, "openstack-v3.change.spares-others",
			"A change to one user, role or project leaves the tokens of other users valid, and a change to a project those for other projects.",
			keystone22And27, check.World)
		for _, changed := range []struct {
			name    string
			changes []change
		}{
			{name: "a user", changes: append([]change{userDisabled, userDeleted}, passwordChanges...)},
			{name: "a project or domain", changes: append([]change{userDomainDisabled, projectDomainDisabled}, projectChanges...)},
			{name: "a role", changes: roleChanges},
			{name: "a group", changes: groupChanges},
			{name: "a credential or trust", changes: []change{credentialDeleted, accessKeyDeleted, trustDeleted}},
		} {
			rule.It(changed.name, func(c *check.C) {
				offered := slices.DeleteFunc(slices.Clone(changed.changes), func(ch change) bool { return ch.feature != nil && !c.Offers(ch.feature) })
				if len(offered) == 0 {
					c.NeedFeature(changed.changes[0].feature)
				}
				for _, ch := range offered {
					ch.expectBystandersSpared(c)
				}
			})
		}
	})
}

func (ch change) expectBystandersSpared(c *check.C) {
	// The scenario has usually run already, for the requirement on its change.
	for _, t := range check.Once(c, "bystanders of "+ch.name, func() []bystanderToken { return ch.setUp(c).happen().bystanders }) {
		c.Cite(t.login, t.change, t.validation)
		skipIfExpired(c, t.validation, t.expires)
		if t.validation.IsFault() {
			t.validation.ExpectStatusOf("the validation of the token of "+t.name+" ("+ch.name+")", http.StatusOK)
		}
	}
}

// bystander is someone whose token a change must leave alone.
type bystander struct {
	name  string
	login func(*scenario) v3.Login
}

var (
	unrelatedUser = bystander{name: "a user with the same role elsewhere", login: func(s *scenario) v3.Login { return accountLogin(s.c) }}

	neighbour = bystander{name: "another user of the project", login: func(s *scenario) v3.Login {
		user := s.sharedUser("neighbour")
		s.grantOnce(user, s.c.Role(check.StorageRole))
		return projectLogin(s.c, user, s.project)
	}}

	fellowMember = bystander{name: "a user who stays in the group", login: func(s *scenario) v3.Login {
		member := s.sharedUser("fellow member")
		s.api.Call(http.MethodPut, admin.MembershipPath(s.group, member), "")
		return projectLogin(s.c, member, s.project)
	}}

	sameUserElsewhere = bystander{name: "the same user on another project", login: func(s *scenario) v3.Login {
		s.api.Grant(admin.Grant{Role: s.role, To: admin.User(s.user), On: admin.Project(s.c.Project(check.Beta))})
		return projectLogin(s.c, s.user, s.c.Project(check.Beta))
	}}

	otherUsers    = []bystander{neighbour, unrelatedUser}
	otherProjects = []bystander{sameUserElsewhere, unrelatedUser}
)

// bystanderToken is a bystander's token, with the exchanges that show what became of it.
type bystanderToken struct {
	name                      string
	credentials               v3.Login
	id                        check.Token
	expires                   time.Time
	login, change, validation *check.Reply
}

func (s *scenario) prepareBystanders(bystanders []bystander) (prepared []bystanderToken) {
	for _, b := range bystanders {
		prepared = append(prepared, bystanderToken{name: b.name, credentials: b.login(s)})
	}
	return prepared
}

func (s *scenario) logBystandersIn(bystanders []bystanderToken) {
	for i, b := range bystanders {
		t := cachedToken(s.c, b.credentials)
		bystanders[i].id, bystanders[i].expires, bystanders[i].login = t.id, t.expires(), t.Reply
	}
}

// validateBystanders only records the answers. If the change has ended the tokens that checks share, it drops them,
// so that the fault is reported once.
func (s *scenario) validateBystanders(bystanders []bystanderToken, change *check.Reply) {
	var probes []probe
	for i, t := range bystanders {
		probes = append(probes, liveValidation(s.c, t.id, func(reply *check.Reply) {
			bystanders[i].change, bystanders[i].validation = change, reply
		}))
	}
	try(s.c, probes)
	if slices.ContainsFunc(bystanders, func(t bystanderToken) bool { return t.validation.IsFault() }) {
		s.c.Uncache(func(*check.Reply) bool { return true })
		s.api = homeAPI(s.c)
		s.c.Pause(change.Date.Add(time.Second)) // or the next token would be ended too
	}
}
