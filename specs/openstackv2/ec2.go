package openstackv2

import (
	"net/http"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/ec2"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

// ec2Root is the key that the signed request is sent under.
type ec2Root string

const (
	credentialsRoot    ec2Root = "credentials"
	ec2CredentialsRoot ec2Root = "ec2Credentials"
)

var ec2TokensRequest = newRequest(http.MethodPost, "/v2.0/ec2tokens", schemas.V2Access)

func ec2Request[Credentials any](root ec2Root, credentials Credentials) check.Request {
	return ec2TokensRequest.Sending(check.JSON, check.MarshalJSON(map[ec2Root]Credentials{root: credentials}))
}

// signedBy returns a request that a user of the world has signed.
func signedBy(c *check.C, user check.User, scheme ec2.Scheme) ec2.Credentials {
	isProjectKey := func(key fixtures.AccessKey) bool { return key.Project != "" }
	key := check.WorldEntry(c, user.Entry.AccessKeys, "access key of "+user.Name, isProjectKey)
	return signedWith(c, v3.AccessKey{Access: key.Access, Secret: string(key.Secret)}, scheme)
}

// signedWith returns a request whose parameters sort differently with and without regard to case, and need escaping.
func signedWith(c *check.C, key v3.AccessKey, scheme ec2.Scheme) ec2.Credentials {
	return ec2.NewRequest(key.Access, scheme, serverTime(c)).With("filter", "a b/c").Signed(key.Secret)
}

func sendEC2Login(c *check.C, key v3.AccessKey) *check.Reply {
	return c.Send(ec2Request(usableRoot(c), signedWith(c, key, ec2.V2SHA256)))
}

func serverTime(c *check.C) time.Time { return logIn(c, accountLogin(c)).Date }

var ec2Tokens = &check.Feature{Name: "v2-ec2tokens", Absent: func(c *check.C) string {
	// An empty request, because 404 is also the answer for a key that the server has lost.
	return check.AbsentIfNoRoute(probe(c, ec2TokensRequest.Sending(check.JSON, `{}`)))
}}

// usableRoot is credentials, unless the server takes only the other root, as Keystone 2011.3 does.
func usableRoot(c *check.C) ec2Root {
	return check.Cached(c, "the root of an EC2 login", func() (ec2Root, bool) {
		if c.Send(ec2Request(credentialsRoot, signedBy(c, c.Account(), ec2.V2SHA256))).IsFault() {
			return ec2CredentialsRoot, true
		}
		return credentialsRoot, true
	})
}

func logInWithSignature(c *check.C, root ec2Root, signed ec2.Credentials) v2.Access {
	return check.Given(c, ec2Rule, func() v2.Access { return expectEC2Issued(c.Send(ec2Request(root, signed))) })
}

func expectEC2Issued(reply *check.Reply) v2.Access {
	expectSuccess(reply, ec2Rule, http.StatusOK, http.StatusNonAuthoritativeInfo)
	return v2.ExpectIssued(reply, reply.Status)
}

func describeEC2(s *check.Suite) {
	s.Describe("a login by EC2 signature", func() {
		rule := s.May(ec2Tokens, "openstack-v2.ec2.login",
			"A correctly signed request gets a token for the key's user and tenant. The root credentials may instead be refused with 400.",
			kilo, check.World).GuardsAccess()
		for _, scheme := range ec2.KeystoneSchemes {
			for _, root := range []ec2Root{credentialsRoot, ec2CredentialsRoot} {
				rule.It(scheme.String()+", "+string(root), func(c *check.C) {
					signed := signedBy(c, c.Account(), scheme)

					reply := c.Send(ec2Request(root, signed))
					if root == credentialsRoot && reply.Status == http.StatusBadRequest {
						reply = c.Send(ec2Request(ec2CredentialsRoot, signed))
					}

					t := expectTenant(expectUser(expectEC2Issued(reply), c.Account()), c.AccountProject())
					expectScope(c, t, c.Account(), c.AccountProject())
					expectEndpoints(c, t.Reply, t.Catalog)
					t.JudgedBy(expiresRule, func() { t.ExpectExpires().To(BeTemporally(">", t.Date)) })
				})
			}
		}

		s.Should("openstack-v2.ec2.credentials-root",
			"A signed request is also accepted under the root credentials.", kilo, check.World).
			OfFeature(ec2Tokens).
			Specify(func(c *check.C) {
				logInWithSignature(c, credentialsRoot, signedBy(c, c.Account(), ec2.V2SHA256))
			})

		rule = s.May(ec2Tokens, "openstack-v2.ec2.tampered",
			"A request that was changed after signing is refused with 401.", kilo, check.World)
		for _, scheme := range ec2.KeystoneSchemes {
			rule.It(scheme.String(), func(c *check.C) {
				root, genuine := usableRoot(c), signedBy(c, c.Account(), scheme)
				logInWithSignature(c, root, genuine)

				reply := c.Send(ec2Request(root, genuine.With("Action", "TerminateInstances")))

				v2.ExpectRefused(reply, http.StatusUnauthorized)
			})
		}

		rule = s.May(ec2Tokens, "openstack-v2.ec2.refused",
			"A wrong secret is refused with 401, an empty signature with 400 or 401, a disabled user with 401 or 403, and an unknown key with 401 or 404.",
			kilo, check.World)
		rule.It("wrong secret", func(c *check.C) {
			forged := signedBy(c, c.Account(), ec2.V2SHA256).Signed(check.UnknownID())
			expectEC2Refused(c, usableRoot(c), forged, http.StatusUnauthorized)
		})
		rule.It("wrong secret under ec2Credentials", func(c *check.C) {
			forged := signedBy(c, c.Account(), ec2.V2SHA256).Signed(check.UnknownID())
			expectEC2Refused(c, ec2CredentialsRoot, forged, http.StatusUnauthorized)
		})
		rule.It("empty signature", func(c *check.C) {
			unsigned := struct {
				ec2.Credentials
				Signature string `json:"signature"`
			}{Credentials: signedBy(c, c.Account(), ec2.V2SHA256)}
			expectEC2Refused(c, usableRoot(c), unsigned, http.StatusBadRequest, http.StatusUnauthorized)
		})
		rule.It("disabled user", func(c *check.C) {
			disabled := signedBy(c, c.User(check.DisabledUser), ec2.V2SHA256)
			expectEC2Refused(c, usableRoot(c), disabled, http.StatusUnauthorized, http.StatusForbidden)
		})
		rule.It("unknown key", func(c *check.C) {
			unknown := ec2.NewRequest(check.UnknownID(), ec2.V2SHA256, serverTime(c)).Signed(check.UnknownID())
			expectEC2Refused(c, usableRoot(c), unknown, http.StatusUnauthorized, http.StatusNotFound)
		})
	})
}

func expectEC2Refused[Credentials any](c *check.C, root ec2Root, refused Credentials, statuses ...int) {
	logInWithSignature(c, root, signedBy(c, c.Account(), ec2.V2SHA256))
	v2.ExpectRefused(c.Send(ec2Request(root, refused)), statuses...)
}
