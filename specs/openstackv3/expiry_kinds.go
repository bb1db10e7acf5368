package openstackv3

import (
	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/ec2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// expiringKinds are the kinds of token besides a project token from a password.
var expiringKinds = []struct {
	name  string
	logIn func(*check.C) *check.Reply
}{
	{name: "no scope", logIn: func(c *check.C) *check.Reply { return logIn(c, unscopedLogin(c)).Reply }},
	{name: "domain scope", logIn: func(c *check.C) *check.Reply { return logIn(c, domainLogin(c)).Reply }},
	{name: "system scope", logIn: func(c *check.C) *check.Reply {
		c.NeedFeature(systemScope)
		return logIn(c, systemLogin(c, c.User(check.Admin))).Reply
	}},
	{name: "by token", logIn: func(c *check.C) *check.Reply {
		return logIn(c, toProject(c, v3.WithToken(logIn(c, unscopedLogin(c)).id), c.AccountProject())).Reply
	}},
	{name: "by application credential", logIn: func(c *check.C) *check.Reply {
		c.NeedFeature(applicationCredentials)
		return check.Given(c, credentialLoginRule, func() token { return logIn(c, plainCredential.login(c)) }).Reply
	}},
	{name: "by EC2 key", logIn: func(c *check.C) *check.Reply {
		c.NeedFeature(ec2Tokens)
		reply := c.Send(ec2Request(c, ec2Body(ec2Root(c), signedBy(c, c.Account(), ec2.V2SHA256))))
		c.Given(ec2LoginRule, func() { expectToken(reply) })
		return reply
	}},
	{name: "by trust", logIn: func(c *check.C) *check.Reply {
		c.NeedFeature(admin.Trusts)
		p := sharedParties(c)
		return check.Given(c, trustLoginRule, func() token { return logIn(c, p.login(p.sharedTrust(false))) }).Reply
	}},
}

func describeExpiryOfEveryKind(s *check.Suite) {
	s.Describe("the expiry of every kind of token", func() {
		rule := s.Must("openstack-v3.expiry.any-kind",
			"A token of any scope and method is refused in every use once it has expired.", authenticateSection, check.Clock, check.World).GuardsAccess()
		for _, kind := range expiringKinds {
			rule.It(kind.name, func(c *check.C) {
				t := token{Reply: kind.logIn(c)}
				t.id = issuedToken(t.Reply)
				useToken(c, t.id)
				t.ExpectTime("token.expires_at").To(check.Be("a time within a year", And(Not(BeZero()), BeTemporally("<", t.Date.AddDate(1, 0, 0)))))

				c.WaitPast(t.expires())
				c.Assuming(func(c *check.C) { // that any token expires at all
					c.Given(expiryRule, func() { expectInvalid(c, expiredToken(c, expiringLogin(c)).id) })
				})

				for _, op := range validations {
					expectNotFound("an expired token", op.send(c, validatorToken(c), t.id))
				}
				expectRefusedAsCaller(c, "an expired token", t.id, validatorToken(c))
				sendLogin(c, v3.WithToken(t.id)).ExpectStatusOf("a login with an expired token", loginRefusals...)
			})
		}
	})
}
