package openstackv3

import (
	"math"
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

// Most of Keystone's advisories on tokens have one form: something changed, and some kind of token did not notice.
// So each change below is tried on every kind of token that depends on what changed, in every use.

// change is something that happens to a scenario while its tokens are out.
type change struct {
	name    string
	feature *check.Feature
	kinds   []*scenarioKind
	// arrange adjusts the scenario before any token is issued.
	arrange func(*scenario)
	// apply makes the change, and returns the reply to its last request.
	apply func(*scenario) *check.Reply
	// headedKinds is the number of kinds, from the first, that are tried with HEAD too. It costs as much as GET.
	headedKinds int
	// bystanders get tokens that the change must leave valid.
	bystanders []bystander
}

// The kinds of token that depend on each thing. A role that is held through a group or a parent has changes of its own.
var (
	kindsOnProject = []*scenarioKind{projectKind, applicationCredentialKind, trustorKind, ec2Kind, twiceRescopedKind, v2Kind}
	kindsOfProject = slices.Concat(kindsOnProject, []*scenarioKind{trusteeKind, groupKind, inheritedKind})
	kindsOfUser    = slices.Concat(kindsOfProject, []*scenarioKind{systemKind, domainKind, unscopedKind})
	kindsWithRole  = slices.Concat(kindsOnProject, []*scenarioKind{systemKind, domainKind})
)

// withRescopedOnce is for one change each to a user, a project and a role. In the others, the token that was re-scoped
// twice stands for both.
func withRescopedOnce(kinds []*scenarioKind) []*scenarioKind {
	return append(slices.Clone(kinds), rescopedKind)
}

// outsideDefault leaves out v2.0, which knows only the default domain.
func outsideDefault(kinds ...*scenarioKind) []*scenarioKind {
	return slices.DeleteFunc(slices.Clone(kinds), func(kind *scenarioKind) bool { return kind == v2Kind })
}

var (
	passwordChanges = []change{
		{name: "by the user", kinds: kindsOfUser, headedKinds: 1, arrange: aboutUser, bystanders: otherUsers, apply: func(s *scenario) *check.Reply {
			fields := admin.Fields{OriginalPassword: s.user.Password, Password: s.newPassword()}
			reply := s.api.TryAs(s.ownToken(), http.MethodPost, admin.User(s.user).Path()+"/password", admin.Wrap("user", fields))
			if reply.Status == http.StatusBadRequest {
				s.c.Skip("the server's password policy refuses the change: " + reply.Fault().At("message").Text())
			}
			s.user.Password = fields.Password
			return s.api.ExpectDone(reply)
		}},
		{name: "by an administrator", kinds: kindsOfUser, headedKinds: 1, arrange: aboutUser, bystanders: otherUsers, apply: func(s *scenario) *check.Reply {
			s.user.Password = s.newPassword()
			return s.api.Update(admin.User(s.user), admin.Fields{Password: s.user.Password})
		}},
	}

	userDisabled = change{name: "user disabled", kinds: kindsOfUser, headedKinds: 1, arrange: aboutUser, bystanders: otherUsers,
		apply: func(s *scenario) *check.Reply { return s.api.SetEnabled(admin.User(s.user), false) }}
	userDeleted = change{name: "user deleted", kinds: withRescopedOnce(kindsOfUser), headedKinds: math.MaxInt, arrange: aboutUser, bystanders: otherUsers,
		apply: func(s *scenario) *check.Reply { return s.api.Delete(admin.User(s.user).Path()) }}

	projectChanges = []change{
		{name: "project disabled", kinds: withRescopedOnce(kindsOfProject), headedKinds: 1, bystanders: otherProjects,
			apply: func(s *scenario) *check.Reply { return s.api.SetEnabled(admin.Project(s.project), false) }},
		{name: "project deleted", kinds: kindsOfProject, headedKinds: 1, bystanders: otherProjects,
			apply: func(s *scenario) *check.Reply { return s.api.Delete(admin.Project(s.project).Path()) }},
	}

	userDomainDisabled = change{name: "user's domain disabled", kinds: append(outsideDefault(kindsOfUser...), ownDomainKind), headedKinds: 1, bystanders: otherUsers,
		arrange: func(s *scenario) { aboutUser(s); s.user.Domain = s.api.NewDomain() },
		apply:   func(s *scenario) *check.Reply { return s.api.SetEnabled(admin.Domain(s.user.Domain), false) }}
	// Keystone goes on validating a domain token for the disabled domain, if its user is of another.
	projectDomainDisabled = change{name: "project's domain disabled", kinds: outsideDefault(kindsOfProject...), headedKinds: 1, bystanders: otherProjects,
		arrange: func(s *scenario) { s.project.Domain = s.api.NewDomain() },
		apply:   func(s *scenario) *check.Reply { return s.api.SetEnabled(admin.Domain(s.project.Domain), false) }}

	roleChanges = []change{
		{name: "grant on a project withdrawn", kinds: kindsOnProject, arrange: keepingRole(directly), apply: (*scenario).withdrawGrants, bystanders: otherUsers},
		{name: "grant on a domain withdrawn", kinds: []*scenarioKind{domainKind}, arrange: keepingRole(directly), apply: (*scenario).withdrawGrants, bystanders: otherUsers},
		{name: "grant on the system withdrawn", feature: systemScope, kinds: []*scenarioKind{systemKind}, arrange: keepingRole(directly), apply: (*scenario).withdrawGrants, bystanders: otherUsers},
		{name: "last grant withdrawn", kinds: withRescopedOnce(kindsWithRole), arrange: onSharedProject, apply: (*scenario).withdrawGrants, bystanders: otherUsers},
		{name: "inherited grant withdrawn", feature: admin.InheritedRoles, kinds: kindsOnProject, arrange: keepingRole(byInheritance), apply: (*scenario).withdrawGrants, bystanders: otherUsers},
		{name: "role deleted", kinds: kindsWithRole, bystanders: otherUsers,
			arrange: func(s *scenario) { keepingRole(directly)(s); s.role = s.api.NewRole() },
			apply:   func(s *scenario) *check.Reply { return s.api.Delete(admin.Role(s.role).Path()) }},
		{name: "implication deleted", feature: impliedRoles, kinds: kindsWithRole, arrange: keepingRole(byImplication), bystanders: otherUsers,
			apply: func(s *scenario) *check.Reply { return s.api.Delete(admin.ImplicationPath(s.priorRole, s.role)) }},
	}

	groupChanges = []change{
		{name: "group left", feature: admin.Groups, kinds: kindsWithRole, arrange: keepingRole(throughGroup), bystanders: []bystander{fellowMember, unrelatedUser},
			apply: func(s *scenario) *check.Reply { return s.api.Delete(admin.MembershipPath(s.group, s.user)) }},
		{name: "group deleted", feature: admin.Groups, kinds: kindsWithRole, arrange: keepingRole(throughGroup), bystanders: otherUsers,
			apply: func(s *scenario) *check.Reply { return s.api.Delete(s.group.Path()) }},
		{name: "group's grant withdrawn", feature: admin.Groups, kinds: kindsWithRole, arrange: keepingRole(throughGroup), apply: (*scenario).withdrawGrants, bystanders: otherUsers},
	}

	credentialDeleted = change{name: "application credential deleted", feature: applicationCredentials, kinds: []*scenarioKind{applicationCredentialKind}, headedKinds: 1, arrange: onSharedProject, bystanders: otherUsers,
		apply: func(s *scenario) *check.Reply { return s.api.Delete(s.credentialPath) }}
	accessKeyDeleted = change{name: "EC2 key deleted", feature: ec2Tokens, kinds: []*scenarioKind{ec2Kind}, arrange: onSharedProject, bystanders: otherUsers,
		apply: func(s *scenario) *check.Reply { return s.api.Delete(s.accessKeyPath) }}
	trustDeleted = change{name: "trust deleted", feature: admin.Trusts, kinds: []*scenarioKind{trustorKind, trusteeKind}, headedKinds: 1, arrange: onSharedProject, bystanders: otherUsers,
		apply: func(s *scenario) (last *check.Reply) {
			for _, path := range s.trustPaths {
				last = s.api.Delete(path)
			}
			return last
		}}

	harmlessChange = change{name: "role granted, user and project updated", kinds: []*scenarioKind{unscopedKind, projectKind}, bystanders: []bystander{unrelatedUser},
		apply: func(s *scenario) *check.Reply {
			s.api.Grant(admin.Grant{Role: s.c.Role(check.ComputeRole), To: admin.User(s.user), On: admin.Domain(s.user.Domain)})
			described := admin.Fields{Description: s.c.Throwaways().Description}
			s.api.Update(admin.User(s.user), described)
			return s.api.Update(admin.Project(s.project), described)
		}}
)

func (s *scenario) newPassword() string { return string(s.c.Throwaways().Password()) }

// onSharedProject saves the making of a project, where the change leaves it and other users' roles on it alone.
func onSharedProject(s *scenario) { s.project = s.sharedProject("users") }

func aboutUser(s *scenario) {
	s.aboutUser = true
	onSharedProject(s)
}

func keepingRole(holds holding) func(*scenario) {
	return func(s *scenario) {
		s.holds, s.keepsRole = holds, true
		onSharedProject(s)
	}
}
