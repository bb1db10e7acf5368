package openstackv2

import (
	"net/http"
	"slices"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// scenario is a throwaway user with two roles on a throwaway tenant, who holds every kind of token that v2.0 meets.
// A spec changes something through the admin API, and then asserts what has become of the tokens.
type scenario struct {
	c      *check.C
	api    *admin.API
	admin  check.Token
	user   check.User
	tenant check.Project
	// shared grants a role of the world, which the neighbour has too, and own a throwaway role.
	shared, own admin.Grant
	// key is zero on a server without EC2 logins.
	key    v3.AccessKey
	tokens []heldToken
	// neighbour is another user's token on the tenant, and unrelated one on another tenant.
	neighbour, unrelated heldToken
}

// heldToken is a token with the uses that accepted it before the change.
type heldToken struct {
	kind   string
	id     check.Token
	scoped bool
	uses   []tokenUse
}

// useAdminAPI ends the case as unsupported on a server without v3, whose admin API makes the changes.
func useAdminAPI(c *check.C) *admin.API {
	if !c.Offers(bothVersions) {
		c.NeedFeature(bothVersions)
	}
	return admin.Use(c)
}

func grantOf(role fixtures.Role, user check.User, tenant check.Project) admin.Grant {
	return admin.Grant{Role: role, To: admin.User(user), On: admin.Project(tenant)}
}

// newUserWithTenant makes a user of the default domain, with a role on a new tenant of any domain.
func newUserWithTenant(c *check.C, api *admin.API, tenantDomain check.Domain) (check.User, check.Project) {
	user, tenant := api.NewUser(c.Domain(check.DefaultDomain)), api.NewProject(tenantDomain)
	api.Grant(grantOf(c.Role(check.StorageRole), user, tenant))
	return user, tenant
}

func newScenario(c *check.C) *scenario {
	api, domain, role := useAdminAPI(c), c.Domain(check.DefaultDomain), c.Role(check.StorageRole)
	s := &scenario{c: c, api: api, admin: adminToken(c), user: api.NewUser(domain), tenant: api.NewProject(domain)}
	s.shared, s.own = api.Grant(grantOf(role, s.user, s.tenant)), api.Grant(grantOf(api.NewRole(), s.user, s.tenant))
	neighbour := api.NewUser(domain)
	api.Grant(grantOf(role, neighbour, s.tenant))

	scoped := check.Given(c, admin.V2SetUpRequirement, func() v2.Access { return logIn(c, s.scopedLogin()) }).ID
	unscoped := logIn(c, v2.AsUser(s.user)).ID
	s.hold(heldToken{kind: "the unscoped token", id: unscoped})
	s.hold(heldToken{kind: "the scoped token", id: scoped, scoped: true})
	s.hold(heldToken{kind: "the v3 token", id: logInToV3(c, v3.AsUser(s.user).ToProject(s.tenant)).id, scoped: true})
	if c.Offers(tokenLogin) {
		s.hold(heldToken{kind: "the exchanged token", id: logIn(c, toTenant(c, v2.WithToken(unscoped), s.tenant)).ID, scoped: true})
	}
	if c.Offers(ec2Tokens) && !c.Fails(ec2Rule) {
		s.key = api.NewAccessKey(s.user, s.tenant)
		issued := check.Given(c, ec2Rule, func() v2.Access { return expectEC2Issued(sendEC2Login(c, s.key)) })
		s.hold(heldToken{kind: "the EC2 token", id: issued.ID, scoped: true})
	}
	s.neighbour = s.bystander("the token of another user of the tenant", logIn(c, toTenant(c, v2.AsUser(neighbour), s.tenant)).ID)
	s.unrelated = s.bystander("the token of an unrelated user", scopedToken(c))
	return s
}

func (s *scenario) scopedLogin() v2.Login { return toTenant(s.c, v2.AsUser(s.user), s.tenant) }

func (s *scenario) inV3Validation() tokenUse {
	return tokenUse{name: "validation in v3", feature: bothVersions, judge: v2TokenInV3Rule, send: func(c *check.C, _, token check.Token) *check.Reply {
		return c.Send(v3TokenRequest(http.MethodGet, s.api.Token(), token))
	}}
}

func (s *scenario) hold(t heldToken) {
	tenant := func(*check.C) check.Project { return s.tenant }
	uses := slices.Concat(tokenUses(tenant), scopedTokenUses(tenant), []tokenUse{s.inV3Validation()})
	if !t.scoped {
		// Kilo fails on the endpoints of an unscoped token.
		uses = slices.DeleteFunc(uses, func(use tokenUse) bool { return use.feature == tokenEndpoints })
	}
	s.tokens = append(s.tokens, s.withWorkingUses(t, uses))
}

func (s *scenario) bystander(kind string, id check.Token) heldToken {
	return s.withWorkingUses(heldToken{kind: kind, id: id}, []tokenUse{inValidation, s.inV3Validation()})
}

// withWorkingUses tries each use, so that any cache holds the token. One that refuses it now could prove nothing
// later, and other requirements judge whether it may.
func (s *scenario) withWorkingUses(t heldToken, uses []tokenUse) heldToken {
	for _, use := range uses {
		if s.c.Offers(use.feature) && !s.send(use, t).IsFault() {
			t.uses = append(t.uses, use)
		}
	}
	if len(t.uses) == 0 {
		s.inV3Validation().expectWorks(s.c, s.admin, t.id)
	}
	return t
}

func (s *scenario) send(use tokenUse, t heldToken) *check.Reply {
	s.c.Note(t.kind + ", in " + use.name)
	return use.send(s.c, s.admin, t.id)
}

// after waits until a change lies in the past, since Keystone also ends the tokens of the same second.
func (s *scenario) after(change *check.Reply) { s.c.Pause(change.Date.Add(2 * time.Second)) }

// expectTokensDead asserts that every use refuses every token of the user.
func (s *scenario) expectTokensDead() {
	for _, t := range s.tokens {
		for _, use := range t.uses {
			s.send(use, t).ExpectStatus(forEndedToken...)
		}
	}
}

// expectTenantClosed asserts that the scoped tokens are dead, and that the unscoped one does not lead to the tenant.
func (s *scenario) expectTenantClosed() {
	for _, t := range s.tokens {
		for _, use := range t.uses {
			if t.scoped || use.namesTenant {
				s.send(use, t).ExpectStatus(forEndedToken...)
			}
		}
	}
}

// expectRolesGone asserts that each use refuses the token, or shows it without the roles.
func (s *scenario) expectRolesGone(gone ...fixtures.Role) {
	for _, t := range s.tokens {
		for _, use := range t.uses {
			if reply := s.send(use, t); reply.IsFault() {
				reply.ExpectStatus(forEndedToken...)
			} else {
				expectWithoutRoles(reply, gone)
			}
		}
	}
}

// expectWithoutRoles looks wherever a body of either version lists roles.
func expectWithoutRoles(reply *check.Reply, gone []fixtures.Role) {
	listed := slices.Concat(listedRoleNames(v2.Access{Reply: reply}), raw.Texts(reply.Node.All("token.roles"), "id"))
	for _, id := range reply.Node.All("access.metadata.roles") {
		listed = append(listed, id.Text())
	}
	for _, role := range slices.Concat(roleNames(gone), roleIDs(gone)) {
		reply.Expect("the token's roles", listed).NotTo(ContainElement(role))
	}
}

// sendLogins asks for a new token on the tenant, by password and by EC2 signature.
func (s *scenario) sendLogins() []*check.Reply {
	replies := []*check.Reply{s.c.Send(loginRequest(s.c, v2.JSON, s.scopedLogin()))}
	if s.key.Access != "" {
		replies = append(replies, sendEC2Login(s.c, s.key))
	}
	return replies
}

func (s *scenario) expectLoginsRefused() {
	for _, reply := range s.sendLogins() {
		v2.ExpectRefused(reply, forEndedToken...)
	}
}

// expectAlive asserts that the change has spared the tokens of bystanders.
func (s *scenario) expectAlive(tokens ...heldToken) {
	for _, t := range tokens {
		for _, use := range t.uses {
			s.c.Note(t.kind)
			use.expectAccepted(s.c, s.admin, t.id)
		}
	}
}
