package openstackv2

import (
	"slices"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/ec2"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// accountLogin is the account's login with no tenant.
func accountLogin(c *check.C) v2.Login {
	c.Need(check.Password)
	if domain := c.Account().Domain.ID; domain != "" && domain != string(fixtures.DefaultDomain) && !c.Has(check.World) {
		c.Skip("needs an account in the default domain, the only one that v2.0 knows: use another, --provision or --fixtures")
	}
	return v2.AsUser(c.Account())
}

// scopedLogin is the account's login to its tenant.
func scopedLogin(c *check.C) v2.Login { return toTenant(c, accountLogin(c), c.AccountProject()) }

// accountTenants are those that the account is known to have roles on.
func accountTenants(c *check.C) []check.Project {
	if c.Has(check.World) {
		return []check.Project{c.AccountProject(), c.Project(check.Beta)}
	}
	return []check.Project{c.AccountProject()}
}

// logIn gets a token as a step of the set-up.
func logIn(c *check.C, login v2.Login) v2.Access { return logInWith(c, v2.JSON, login) }

func logInWith(c *check.C, f v2.Formats, login v2.Login) v2.Access {
	judge := passwordRule
	if login.Kind == v2.WithToken("").Kind {
		judge = tokenLoginRule
	} else if login.Scope != nil {
		judge = tenantRule
	}
	t := check.Given(c, judge, func() v2.Access { return expectLoginAccepted(c, f, login) })
	if login.Scope != nil && !t.Node.At(v2.TenantPath+".id").Exists() {
		// A server that overlooks the tenant would seem to break every rule on scoped tokens.
		c.Assuming(func(c *check.C) {
			c.Given(judge, func() { t.Expect("the user's roles", t.Roles()).NotTo(BeEmpty()) })
		})
	}
	return t
}

func passwordLoginWorks(c *check.C) { logIn(c, accountLogin(c)) }

func bothNamingsWork(c *check.C) {
	for _, naming := range v2.Namings {
		t := logIn(c, accountLogin(c).ToNamed(c.AccountProject(), naming))
		c.Given(tenantRule, func() { t.Expect("the user's roles", t.Roles()).NotTo(BeEmpty()) })
	}
}

// loginMethod is a way for the account to get a token.
type loginMethod struct {
	name  string
	logIn func(c *check.C, tenant check.Project) v2.Access
}

func byPassword(f v2.Formats) loginMethod {
	return loginMethod{name: "by password in " + f.String(), logIn: func(c *check.C, tenant check.Project) v2.Access {
		return logInWith(c, f, toTenant(c, accountLogin(c), tenant))
	}}
}

var (
	byToken = loginMethod{name: "by token", logIn: func(c *check.C, tenant check.Project) v2.Access {
		c.NeedFeature(tokenLogin)
		return logIn(c, toTenant(c, exchangeLogin(c), tenant))
	}}
	// byEC2Signature always gives a token for the account's tenant, which is that of its key.
	byEC2Signature = loginMethod{name: "by EC2 signature", logIn: func(c *check.C, _ check.Project) v2.Access {
		c.NeedFeature(ec2Tokens)
		return logInWithSignature(c, usableRoot(c), signedBy(c, c.Account(), ec2.V2SHA256))
	}}

	unscopedLoginMethods = []loginMethod{byPassword(v2.JSON), byPassword(v2.XML), byToken}
	scopedLoginMethods   = append(slices.Clone(unscopedLoginMethods), byEC2Signature)
)
