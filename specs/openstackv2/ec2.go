package openstackv2

import (
	"net/http"
	"slices"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/ec2"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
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

func isProjectKey(key fixtures.AccessKey) bool { return key.Project != "" }

// signedBy returns a request whose parameters sort differently with and without regard to case, and need escaping.
func signedBy(c *check.C, user check.User, scheme ec2.Scheme) ec2.Credentials {
	key := check.WorldEntry(c, user.Entry.AccessKeys, "access key of "+user.Name, isProjectKey)
	return ec2.NewRequest(key.Access, scheme, serverTime(c)).With("filter", "a b/c").Signed(string(key.Secret))
}

func serverTime(c *check.C) time.Time { return logIn(c, accountLogin(c)).Date }

var ec2Tokens = &check.Feature{Name: "v2-ec2tokens", Absent: func(c *check.C) string {
	if !slices.ContainsFunc(c.Account().Entry.AccessKeys, isProjectKey) {
		return "the target's world has no access key"
	}
	// An empty request, because 404 is also the answer for a key that the server has lost.
	return check.AbsentIfNoRoute(probe(c, ec2TokensRequest.Sending(check.JSON, `{}`)))
}}

func describeEC2(s *check.Suite) {
	s.Describe("a login by EC2 signature", func() {
		rule := s.May(ec2Tokens, "openstack-v2.ec2.login",
			"A correctly signed request, under either root, gets a token for the key's user and tenant.", kilo, check.World)
		for _, scheme := range ec2.KeystoneSchemes {
			for _, root := range []ec2Root{credentialsRoot, ec2CredentialsRoot} {
				rule.It(scheme.String()+", "+string(root), func(c *check.C) {
					t := expectIssued(c.Send(ec2Request(root, signedBy(c, c.Account(), scheme))))

					t.ExpectUser(c.Account()).ExpectTenant(c.AccountProject())
					expectScope(c, t, c.Account(), c.AccountProject())
					t.ExpectExpires().To(BeTemporally(">", t.Date))
				})
			}
		}

		rule = s.May(ec2Tokens, "openstack-v2.ec2.tampered",
			"A request that was changed after signing is refused with 401.", kilo, check.World)
		for _, scheme := range ec2.KeystoneSchemes {
			rule.It(scheme.String(), func(c *check.C) {
				genuine := signedBy(c, c.Account(), scheme)
				expectIssued(c.Send(ec2Request(credentialsRoot, genuine)))

				reply := c.Send(ec2Request(credentialsRoot, genuine.With("Action", "TerminateInstances")))

				v2.ExpectRefused(reply, http.StatusUnauthorized)
			})
		}

		rule = s.May(ec2Tokens, "openstack-v2.ec2.refused",
			"A wrong secret is refused with 401, an empty signature with 400 or 401, a disabled user with 401 or 403, and an unknown key with 401 or 404.",
			kilo, check.World)
		rule.It("wrong secret", func(c *check.C) {
			forged := signedBy(c, c.Account(), ec2.V2SHA256).Signed(check.UnknownID())
			expectEC2Refused(c, credentialsRoot, forged, http.StatusUnauthorized)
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
			expectEC2Refused(c, credentialsRoot, unsigned, http.StatusBadRequest, http.StatusUnauthorized)
		})
		rule.It("disabled user", func(c *check.C) {
			disabled := signedBy(c, c.User(check.DisabledUser), ec2.V2SHA256)
			expectEC2Refused(c, credentialsRoot, disabled, http.StatusUnauthorized, http.StatusForbidden)
		})
		rule.It("unknown key", func(c *check.C) {
			unknown := ec2.NewRequest(check.UnknownID(), ec2.V2SHA256, serverTime(c)).Signed(check.UnknownID())
			expectEC2Refused(c, credentialsRoot, unknown, http.StatusUnauthorized, http.StatusNotFound)
		})
	})
}

func expectEC2Refused[Credentials any](c *check.C, root ec2Root, refused Credentials, statuses ...int) {
	expectLoginRefused(c, ec2Request(root, signedBy(c, c.Account(), ec2.V2SHA256)), ec2Request(root, refused), statuses...)
}
