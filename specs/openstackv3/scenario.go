package openstackv3

import (
	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

// holding is the way in which a user comes to have a role.
type holding int

const (
	directly holding = iota
	throughGroup
	byInheritance
	byImplication
)

// scenario is a throwaway user with roles on a throwaway project, who can get every kind of token.
type scenario struct {
	c       *check.C
	api     *admin.API
	user    check.User
	project check.Project

	// role is the one that a change may take away. The user holds it as holds says.
	role  fixtures.Role
	holds holding
	// keepsRole gives the user a second role, directly, wherever the user gets the first.
	keepsRole bool
	// aboutUser says that the change is to the user, and not to the project or a role.
	aboutUser bool

	// The rest is made when a kind of token needs it.
	grants         map[admin.Resource]admin.Grant
	group          admin.Resource
	priorRole      fixtures.Role
	projectToken   check.Token
	credentialPath string
	accessKeyPath  string
	trustPaths     []string
}

// newScenario makes the user and the project in the default domain.
func newScenario(c *check.C) *scenario {
	s := &scenario{c: c, api: admin.Use(c), role: c.Role(check.StorageRole)}
	s.user, s.project = s.api.NewUser(c.Domain(check.DefaultDomain)), s.api.NewProject(c.Domain(check.DefaultDomain))
	return s
}

// grantOn gives the user the scenario's role on a project, a domain or the system, unless the user has it there.
func (s *scenario) grantOn(on admin.Resource) {
	if _, granted := s.grants[on]; granted {
		return
	}
	grant := admin.Grant{Role: s.role, To: admin.User(s.user), On: on}
	if s.keepsRole {
		s.api.Grant(admin.Grant{Role: s.c.Role(check.ComputeRole), To: grant.To, On: on})
	}
	switch s.holds {
	case directly:
	case throughGroup:
		if s.group.ID == "" {
			s.group = s.api.NewGroup(s.user.Domain, s.user)
		}
		grant.To = s.group
	case byInheritance:
		grant.On, grant.Inherited = admin.Domain(s.project.Domain), true
	case byImplication:
		if s.priorRole.ID == "" {
			s.priorRole = s.api.NewRoleImplying(s.role)
		}
		grant.Role = s.priorRole
	}
	if s.grants == nil {
		s.grants = map[admin.Resource]admin.Grant{}
	}
	s.grants[on] = s.api.Grant(grant)
}

// ownToken returns a project token with which the user makes credentials and trusts.
func (s *scenario) ownToken() check.Token {
	if s.projectToken == "" {
		s.grantOn(admin.Project(s.project))
		s.projectToken = logIn(s.c, projectLogin(s.c, s.user, s.project)).id
	}
	return s.projectToken
}

// holdingRole returns a scenario that the same change affects, in which the role is held in another way.
func (s *scenario) holdingRole(holds holding) *scenario {
	other := &scenario{c: s.c, api: s.api, user: s.user, project: s.project, role: s.role, holds: holds}
	if s.aboutUser {
		other.project = s.api.NewProject(s.project.Domain)
	} else {
		other.user = s.api.NewUser(s.user.Domain)
	}
	return other
}

// withdrawGrants takes back every grant of the scenario's role.
func (s *scenario) withdrawGrants() (last *check.Reply) {
	for _, grant := range s.grants {
		last = s.api.Delete(grant.Path())
	}
	return last
}
