package openstackv3

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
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
	unscopedTokens []check.Token
	credentialPath string
	accessKeyPath  string
	trustPaths     []string
}

// newScenario makes a user and a project. An arrangement may first choose their domains, or a project that exists.
func newScenario(c *check.C, arrangements ...func(*scenario)) *scenario {
	s, home := &scenario{c: c, api: homeAPI(c), role: c.Role(check.StorageRole)}, homeDomain(c)
	s.user.Domain, s.project.Domain = home, home
	for _, arrange := range arrangements {
		if arrange != nil {
			arrange(s)
		}
	}
	s.user = s.api.NewUser(s.user.Domain)
	if s.project.ID == "" {
		s.project = s.api.NewProject(s.project.Domain)
	}
	return s
}

// homeDomain is where throwaways go. A domain of their own keeps their inherited roles off the server's projects, and is
// quick to remove. But v2.0 knows only the default domain.
func homeDomain(c *check.C) check.Domain {
	return check.Once(c, "home domain", func() check.Domain {
		if !c.Offers(version2) {
			if own, made := admin.Use(c).TryDomain(); made {
				return own
			}
		}
		return c.Domain(check.DefaultDomain)
	})
}

// homeAPI is the admin API for throwaways in the home domain.
func homeAPI(c *check.C) *admin.API {
	api := admin.Use(c)
	if home := homeDomain(c); home.ID != c.Domain(check.DefaultDomain).ID {
		return api.AsDomainAdmin(home)
	}
	return api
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
		s.projectToken = expectIssued(s.sending(projectLogin(s.c, s.user, s.project)).send()).id
	}
	return s.projectToken
}

// unscopedToken returns the user's token from a password, or from so many exchanges of that.
func (s *scenario) unscopedToken(exchanges int) check.Token {
	if len(s.unscopedTokens) <= exchanges {
		login := passwordLogin(s.c, s.user)
		if exchanges > 0 {
			login = v3.WithToken(s.unscopedToken(exchanges - 1))
		}
		s.unscopedTokens = append(s.unscopedTokens, logIn(s.c, login).id)
	}
	return s.unscopedTokens[exchanges]
}

// sharedUser returns a throwaway user whom no change concerns, so that one plays the part in every scenario.
func (s *scenario) sharedUser(part string) check.User {
	return check.Once(s.c, "user for "+part, func() check.User { return s.api.NewUser(homeDomain(s.c)) })
}

// sharedProject is sharedUser for a project.
func (s *scenario) sharedProject(part string) check.Project {
	return check.Once(s.c, "project for "+part, func() check.Project { return s.api.NewProject(homeDomain(s.c)) })
}

// affectedPair returns the user or the project that the change is to, with a shared counterpart. The user has no role
// there yet, and so can get one in another way than directly.
func (s *scenario) affectedPair(part string) (check.User, check.Project) {
	if s.aboutUser {
		return s.user, s.sharedProject(part)
	}
	return s.sharedUser(part), s.project
}

// putOnce makes a grant or a membership that an earlier scenario may have made.
func (s *scenario) putOnce(path string) {
	check.Once(s.c, path, func() *check.Reply { return s.api.Call(http.MethodPut, path, "") })
}

// grantOnce gives a shared user a role on the project.
func (s *scenario) grantOnce(shared check.User, role fixtures.Role) {
	s.putOnce(admin.Grant{Role: role, To: admin.User(shared), On: admin.Project(s.project)}.Path())
}

// withdrawGrants takes back every grant of the scenario's role.
func (s *scenario) withdrawGrants() (last *check.Reply) {
	for _, grant := range s.grants {
		last = s.api.Delete(grant.Path())
	}
	return last
}
