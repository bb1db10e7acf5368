package openstackv3

import (
	"fmt"
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// parties are a throwaway trustor and trustee. The trustor has more than it delegates: the withheld role, on both
// projects, and a role that implies others. The trustee has the withheld role on the first project.
type parties struct {
	c   *check.C
	api *admin.API

	trustor, trustee      check.User
	project, otherProject check.Project
	delegated, withheld   fixtures.Role
}

// sharedParties returns parties that other checks use too, so they must stay as they are.
func sharedParties(c *check.C) parties {
	api := homeAPI(c)
	p := check.Once(c, "trust parties", func() parties {
		domain := homeDomain(c)
		p := parties{
			c: c, api: api, trustee: api.NewUser(domain), project: api.NewProject(domain), otherProject: api.NewProject(domain),
			delegated: c.Role(check.StorageRole), withheld: c.Role(check.ComputeRole),
		}.withNewTrustor()
		for _, role := range []fixtures.Role{p.withheld, c.Role(check.LeadRole)} {
			api.Grant(p.trustorsGrant(role))
		}
		api.Grant(admin.Grant{Role: p.withheld, To: admin.User(p.trustor), On: admin.Project(p.otherProject)})
		api.Grant(admin.Grant{Role: p.withheld, To: admin.User(p.trustee), On: admin.Project(p.project)})
		return p
	})
	p.c, p.api = c, api
	return p
}

// withNewTrustor puts in a trustor who has only the roles that trusts delegate.
func (p parties) withNewTrustor() parties {
	p.trustor = p.api.NewUser(homeDomain(p.c))
	for _, role := range []fixtures.Role{p.delegated, p.c.Role(check.MemberRole)} {
		p.api.Grant(p.trustorsGrant(role))
	}
	return p
}

func (p parties) trustorsGrant(role fixtures.Role) admin.Grant {
	return admin.Grant{Role: role, To: admin.User(p.trustor), On: admin.Project(p.project)}
}

func (p parties) trustorToken() check.Token {
	return check.Given(p.c, admin.SetUpRequirement, func() token { return cachedToken(p.c, projectLogin(p.c, p.trustor, p.project)) }).id
}

// trust is the request for the plainest trust between the parties.
func (p parties) trust() admin.Trust {
	return admin.Trust{Trustor: p.trustor.ID, Trustee: p.trustee.ID, Project: p.project.ID, Roles: admin.RoleRefs(p.delegated)}
}

func (p parties) create(trust admin.Trust) (id string) {
	return p.api.NewTrust(p.trustorToken(), trust)
}

// sharedTrust returns the id of a plain trust that other checks use too.
func (p parties) sharedTrust(impersonation bool) string {
	return check.Once(p.c, fmt.Sprint("trust ", p.trustor.ID, impersonation), func() string {
		trust := p.trust()
		trust.Impersonation = impersonation
		return p.create(trust)
	})
}

func (p parties) login(trustID string) v3.Login {
	return passwordLogin(p.c, p.trustee).ToTrust(trustID)
}

// token returns the trustee's cached token for a trust.
func (p parties) token(trustID string) token {
	return check.Given(p.c, trustLoginRule, func() token { return cachedToken(p.c, p.login(trustID)) })
}

// creationRefusals are the statuses with which Keystone refuses to make a trust or a credential.
var creationRefusals = []int{http.StatusBadRequest, http.StatusUnauthorized, http.StatusForbidden, http.StatusNotFound}

// givingNoToken asks for a trust now, and returns the assertion that it was refused, or else that its login was.
func (p parties) givingNoToken(caller check.Token, trust admin.Trust, trustee check.User) (assert func()) {
	p.token(p.sharedTrust(false))
	created := p.api.TryTrust(caller, trust)
	if created.IsFault() {
		return func() { created.ExpectStatus(creationRefusals...) }
	}
	login := sendLogin(p.c, passwordLogin(p.c, trustee).ToTrust(p.api.TrustIn(created)))
	return func() { expectRefused(login, loginRefusals...) }
}
