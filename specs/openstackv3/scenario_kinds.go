package openstackv3

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// scenarioKind is a kind of token that a scenario's user can get.
type scenarioKind struct {
	name string
	// features must all be offered, or the kind is left out. So it is if its login fails and judgedBy fails too.
	features []*check.Feature
	judgedBy reports.RequirementID
	// ownSecret says that the login does not use the user's password.
	ownSecret bool
	// needsValidator says that Keystone refuses to let such a token validate itself, or takes twice as long for it.
	needsValidator bool
	// prepare makes what the kind needs, and returns its login.
	prepare func(*scenario) scenarioLogin
}

// scenarioLogin is a way to get a token, before a change and after it.
type scenarioLogin struct {
	c *check.C
	// request is built only when the login is sent, so that its token or signature is fresh.
	request func() check.Request
	// like has the login's methods and scope, if it is one of v3's.
	like v3.Login
	// scope is the one that the token has, if a token login can ask for it.
	scope *v3.Scope
	// byTrust says that the scope is a trust.
	byTrust bool
}

func (l scenarioLogin) send() *check.Reply {
	return assumingPlainLoginsWork(l.c.Send(l.request()), l.like)
}

func (l scenarioLogin) probe(judge func(*check.Reply)) probe {
	return probe{l.request(), func(reply *check.Reply) { judge(assumingPlainLoginsWork(reply, l.like)) }}
}

func (s *scenario) sending(login v3.Login) scenarioLogin {
	request := loginRequest(login).RawQuery("nocatalog") // which nobody reads here, and which is slow to make
	return scenarioLogin{c: s.c, request: func() check.Request { return request }, like: login, scope: login.Scope}
}

func prepareProjectLogin(s *scenario) scenarioLogin {
	s.grantOn(admin.Project(s.project))
	return s.sending(projectLogin(s.c, s.user, s.project))
}

// prepareRescoping goes through unscoped tokens, since a server may refuse to re-scope any other.
func prepareRescoping(s *scenario, times int) scenarioLogin {
	s.grantOn(admin.Project(s.project))
	sendingWith := func(parent check.Token) scenarioLogin {
		return s.sending(toProject(s.c, v3.WithToken(parent), s.project))
	}
	login := sendingWith("")
	login.request = func() check.Request { return sendingWith(s.unscopedToken(times - 1)).request() }
	return login
}

func prepareTrust(s *scenario, trustorToken check.Token, trustor, trustee check.User, impersonation bool) scenarioLogin {
	id := s.api.NewTrust(trustorToken, admin.Trust{
		Trustor: trustor.ID, Trustee: trustee.ID, Project: s.project.ID, Roles: admin.RoleRefs(s.role), Impersonation: impersonation,
	})
	s.trustPaths = append(s.trustPaths, admin.TrustsPath+"/"+id)
	login := s.sending(passwordLogin(s.c, trustee).ToTrust(id))
	login.scope, login.byTrust = nil, true
	return login
}

var (
	unscopedKind = &scenarioKind{name: "an unscoped token", judgedBy: "openstack-v3.scope.unscoped",
		prepare: func(s *scenario) scenarioLogin { return s.sending(passwordLogin(s.c, s.user)) }}

	projectKind = &scenarioKind{name: "a project token", judgedBy: admin.SetUpRequirement, prepare: prepareProjectLogin}

	domainKind = &scenarioKind{name: "a domain token", judgedBy: domainRule,
		prepare: func(s *scenario) scenarioLogin {
			s.grantOn(admin.Domain(s.project.Domain))
			return s.sending(toDomain(s.c, passwordLogin(s.c, s.user), s.project.Domain))
		}}

	ownDomainKind = &scenarioKind{name: "a token for the user's own domain", judgedBy: domainRule,
		prepare: func(s *scenario) scenarioLogin {
			s.grantOn(admin.Domain(s.user.Domain))
			return s.sending(toDomain(s.c, passwordLogin(s.c, s.user), s.user.Domain))
		}}

	systemKind = &scenarioKind{name: "a system token", features: []*check.Feature{systemScope}, judgedBy: systemLoginRule, needsValidator: true,
		prepare: func(s *scenario) scenarioLogin {
			s.grantOn(admin.System)
			return s.sending(systemLogin(s.c, s.user))
		}}

	rescopedKind = &scenarioKind{name: "a token re-scoped once", judgedBy: tokenMethodRule,
		prepare: func(s *scenario) scenarioLogin { return prepareRescoping(s, 1) }}

	twiceRescopedKind = &scenarioKind{name: "a token re-scoped twice", judgedBy: tokenMethodRule,
		prepare: func(s *scenario) scenarioLogin { return prepareRescoping(s, 2) }}

	groupKind = &scenarioKind{name: "a token with a group's role", features: []*check.Feature{admin.Groups}, judgedBy: "openstack-v3.roles.group",
		prepare: func(s *scenario) scenarioLogin {
			user, project := s.affectedPair("group")
			group := check.Once(s.c, "shared group", func() admin.Resource { return s.api.NewGroup(homeDomain(s.c)) })
			s.putOnce(admin.MembershipPath(group, user))
			s.putOnce(admin.Grant{Role: s.role, To: group, On: admin.Project(project)}.Path())
			return s.sending(projectLogin(s.c, user, project))
		}}

	inheritedKind = &scenarioKind{name: "a token with an inherited role", features: []*check.Feature{admin.InheritedRoles}, judgedBy: "openstack-v3.roles.inherited",
		prepare: func(s *scenario) scenarioLogin {
			user, project := s.affectedPair("inheritance")
			s.putOnce(admin.Grant{Role: s.role, To: admin.User(user), On: admin.Domain(project.Domain), Inherited: true}.Path())
			return s.sending(projectLogin(s.c, user, project))
		}}

	applicationCredentialKind = &scenarioKind{
		name: "an application credential's token", features: []*check.Feature{applicationCredentials},
		judgedBy: credentialLoginRule, ownSecret: true, needsValidator: true,
		prepare: func(s *scenario) scenarioLogin {
			credential := s.api.NewApplicationCredential(s.user, s.ownToken(), admin.ApplicationCredential{})
			s.credentialPath = admin.ApplicationCredentialsPath(s.user) + "/" + credential.ID
			return s.sending(v3.WithApplicationCredential(credential))
		}}

	// In each kind of trust, the token's own user is not the scenario's, which makes the change easy to miss.
	trustorKind = &scenarioKind{
		name: "a token from the user's trust", features: []*check.Feature{admin.Trusts}, judgedBy: trustLoginRule, ownSecret: true, needsValidator: true,
		prepare: func(s *scenario) scenarioLogin {
			return prepareTrust(s, s.ownToken(), s.user, s.sharedUser("partner"), false)
		}}

	trusteeKind = &scenarioKind{
		name: "a token with which the user impersonates a trustor", features: []*check.Feature{admin.Trusts}, judgedBy: trustLoginRule, needsValidator: true,
		prepare: func(s *scenario) scenarioLogin {
			trustor := s.sharedUser("partner")
			s.grantOnce(trustor, s.role)
			return prepareTrust(s, cachedToken(s.c, projectLogin(s.c, trustor, s.project)).id, trustor, s.user, true)
		}}

	ec2Kind = &scenarioKind{
		name: "an EC2 key's token", features: []*check.Feature{ec2Tokens}, judgedBy: ec2LoginRule, ownSecret: true, needsValidator: true,
		prepare: func(s *scenario) scenarioLogin {
			s.grantOn(admin.Project(s.project))
			key := s.api.NewAccessKey(s.user, s.project)
			s.accessKeyPath = admin.AccessKeysPath(s.user) + "/" + key.Access
			return scenarioLogin{c: s.c, request: func() check.Request { return keyLoginRequest(s.c, key) }}
		}}

	v2Kind = &scenarioKind{name: "a v2.0 token", features: []*check.Feature{version2}, judgedBy: admin.SetUpRequirement,
		prepare: func(s *scenario) scenarioLogin {
			scope := prepareProjectLogin(s).scope
			request := v2LoginRequest(v2.AsUser(s.user).To(s.project))
			return scenarioLogin{c: s.c, request: func() check.Request { return request }, scope: scope}
		}}
)

// version2 is no feature of this profile. It tells whether the server has v2.0 tokens, and takes them for v3's own.
var version2 = &check.Feature{Name: "v2.0", Absent: func(c *check.C) string {
	id := issuedToken(c.Send(v2LoginRequest(v2.AsUser(c.Account()).To(c.AccountProject()))))
	if id == "" || validate.send(c, adminToken(c), id).IsFault() {
		return "a v2.0 login gives no token that v3 accepts"
	}
	return ""
}}

// v2LoginRequest is held to no schema, since the v2.0 profile judges its replies.
func v2LoginRequest(login v2.Login) check.Request {
	return check.Request{Method: http.MethodPost, Path: v2.TokensPath}.Accepting(check.JSON).Sending(check.JSON, login.Body(check.JSON))
}

// issuedToken returns the token that a login of either version was answered with, if any.
func issuedToken(reply *check.Reply) check.Token {
	if id := reply.Header.Get(subjectHeader); id != "" {
		return check.Token(id)
	}
	return check.Token(reply.Node.At(v2.IDPath).Text())
}
