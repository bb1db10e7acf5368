package openstackv3

import (
	"bytes"
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// newCredential is something that logs in, and that a token can ask to have made for the trustor.
type newCredential struct {
	name    string
	feature *check.Feature
	// ask wants the withheld role on a project. It returns the reply, and the login with what that has made.
	ask func(p parties, caller check.Token, on check.Project) (created *check.Reply, login func() *check.Reply)
}

var (
	newApplicationCredential = newCredential{name: "an application credential", feature: applicationCredentials,
		ask: func(p parties, caller check.Token, _ check.Project) (*check.Reply, func() *check.Reply) {
			created := p.api.TryApplicationCredential(p.trustor, caller, admin.ApplicationCredential{Roles: admin.RoleRefs(p.withheld)})
			return created, func() *check.Reply {
				return sendLogin(p.c, v3.WithApplicationCredential(p.api.ApplicationCredentialIn(created)))
			}
		}}
	newTrust = newCredential{name: "a trust", feature: admin.Trusts,
		ask: func(p parties, caller check.Token, on check.Project) (*check.Reply, func() *check.Reply) {
			trust := p.trust()
			trust.Project, trust.Roles = on.ID, admin.RoleRefs(p.withheld)
			created := p.api.TryTrust(caller, trust)
			return created, func() *check.Reply { return sendLogin(p.c, p.login(p.api.TrustIn(created))) }
		}}
	newAccessKey = newCredential{name: "an EC2 key", feature: ec2Tokens,
		ask: func(p parties, caller check.Token, on check.Project) (*check.Reply, func() *check.Reply) {
			created := p.api.TryAccessKey(p.trustor, caller, on)
			return created, func() *check.Reply { return p.c.Send(keyLoginRequest(p.c, p.api.AccessKeyIn(created))) }
		}}
	storedAccessKey = newCredential{name: "an EC2 key at /v3/credentials", feature: ec2Tokens,
		ask: func(p parties, caller check.Token, on check.Project) (*check.Reply, func() *check.Reply) {
			key, created := p.api.TryStoringAccessKey(p.trustor, caller, on)
			return created, func() *check.Reply { return p.c.Send(keyLoginRequest(p.c, key)) }
		}}

	newCredentials = []newCredential{newApplicationCredential, newTrust, newAccessKey, storedAccessKey}
)

// limitedToken is a token of the trustor that lacks the withheld role on some project.
type limitedToken struct {
	name    string
	feature *check.Feature
	token   func(parties) check.Token
	// onOtherProjectOnly says that the token has every role on its own project.
	onOtherProjectOnly bool
	asksFor            []newCredential
}

var (
	limitedByCredential = limitedToken{name: "an application credential's token", feature: applicationCredentials, asksFor: newCredentials,
		token: func(p parties) check.Token { return p.credentialToken(true) }}
	limitedByTrust = limitedToken{name: "a trust's token", feature: admin.Trusts, asksFor: newCredentials,
		token: func(p parties) check.Token { return p.token(p.sharedTrust(true)).id }}
	limitedByAccessKey = limitedToken{name: "an EC2 key's token", feature: ec2Tokens, onOtherProjectOnly: true,
		asksFor: []newCredential{newTrust, newAccessKey, storedAccessKey}, token: parties.accessKeyToken}
)

func describeDelegation(s *check.Suite) {
	s.Describe("what a limited token can make", func() {
		rule := s.May(admin.Feature, "openstack-v3.delegation.no-escalation",
			"A token from an application credential, a trust or an EC2 key cannot make a credential or trust that has more than it has.",
			keystone22And27, check.World).GuardsAccess()
		for _, limited := range []limitedToken{limitedByCredential, limitedByTrust, limitedByAccessKey} {
			for _, wanted := range limited.asksFor {
				rule.ItAfter(limited.name+" asks for "+wanted.name, func(c *check.C) func() {
					c.NeedFeature(limited.feature)
					c.NeedFeature(wanted.feature)
					p := sharedParties(c)
					caller := limited.token(p)
					var asserts []func()
					if !limited.onOtherProjectOnly {
						asserts = append(asserts, p.withholding(wanted, caller, p.project))
					}
					if wanted.name != newApplicationCredential.name { // which is always for the caller's own project
						asserts = append(asserts, p.withholding(wanted, caller, p.otherProject))
					}
					return inTurn(asserts...)
				})
			}
		}

		rule = s.May(admin.Feature, "openstack-v3.delegation.no-secrets",
			"A token from an application credential or a trust cannot read the secret of its user's EC2 key, which logs in with all of the user's roles.",
			keystone22And27, check.World).GuardsAccess()
		for _, limited := range []limitedToken{limitedByCredential, limitedByTrust} {
			rule.ItAfter(limited.name, func(c *check.C) func() {
				c.NeedFeature(limited.feature)
				c.NeedFeature(ec2Tokens)
				p := sharedParties(c)
				key, caller := p.sharedAccessKey(), limited.token(p)
				hidingSecret := func(path string) (assert func()) {
					reply := p.api.TryAs(caller, http.MethodGet, path, "")
					return func() {
						reply.Expect("whether the reply has the secret", bytes.Contains(reply.Body, []byte(key.Secret))).To(BeFalse())
					}
				}
				return inTurn(hidingSecret(admin.CredentialPath(key)), hidingSecret(admin.AccessKeysPath(p.trustor)))
			})
		}

		s.May(admin.Feature, "openstack-v3.delegation.key-owner", "A user cannot make an EC2 key log in as another user by changing its owner.",
			keystone22And27, check.World).GuardsAccess().
			SpecifyAfter(func(c *check.C) func() {
				c.NeedFeature(ec2Tokens)
				p := sharedParties(c)
				key := p.api.NewAccessKey(p.trustor, p.project)
				p.api.TryAs(p.trustorToken(), http.MethodPatch, admin.CredentialPath(key), admin.Wrap("credential", map[string]string{"user_id": p.trustee.ID}))
				reply := c.Send(keyLoginRequest(c, key))
				return func() {
					if !reply.IsFault() {
						reply.ExpectText("token.user.id").NotTo(Equal(p.trustee.ID))
					}
				}
			})

		rule = s.May(applicationCredentials, "openstack-v3.delegation.restricted",
			"A restricted application credential's token can make no credential or trust at all.", keystone22And27, check.World)
		for _, wanted := range newCredentials {
			rule.ItAfter(wanted.name, func(c *check.C) func() {
				c.NeedFeature(wanted.feature)
				p := sharedParties(c)
				p.withheld = p.delegated // so that only the restriction stands in the way
				created, _ := wanted.ask(p, p.credentialToken(false), p.project)
				return func() { created.ExpectStatus(http.StatusUnauthorized, http.StatusForbidden) }
			})
		}
	})
}

// withholding asks for a credential now, and returns the assertion that it was refused, or else gave no token with the
// withheld role.
func (p parties) withholding(wanted newCredential, caller check.Token, on check.Project) (assert func()) {
	created, login := wanted.ask(p, caller, on)
	if created.IsFault() {
		return func() { created.ExpectStatus(creationRefusals...) }
	}
	reply := login()
	return func() {
		expectRefusedOrWithoutRole("a token from "+wanted.name+" that a limited token made", reply, p.withheld)
	}
}

// credentialToken returns the token of an application credential of the trustor that has only the delegated role.
func (p parties) credentialToken(unrestricted bool) check.Token {
	wanted := admin.ApplicationCredential{Roles: admin.RoleRefs(p.delegated), Unrestricted: unrestricted}
	credential := check.Once(p.c, "credential "+p.trustor.ID+check.MarshalJSON(wanted), func() v3.ApplicationCredential {
		return p.api.NewApplicationCredential(p.trustor, p.trustorToken(), wanted)
	})
	return check.Given(p.c, credentialLoginRule, func() token { return cachedToken(p.c, v3.WithApplicationCredential(credential)) }).id
}

func (p parties) sharedAccessKey() v3.AccessKey {
	return check.Once(p.c, "EC2 key "+p.trustor.ID, func() v3.AccessKey { return p.api.NewAccessKey(p.trustor, p.project) })
}

func (p parties) accessKeyToken() check.Token {
	reply := p.c.SendCachedLogin(keyLoginRequest(p.c, p.sharedAccessKey()), expiryIn)
	return check.Given(p.c, ec2LoginRule, func() token { return expectEC2Token(reply) }).id
}
