package openstackv2

import (
	"net/http"
	"slices"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/ec2"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

func isProjectKey(key fixtures.AccessKey) bool { return key.Project != "" }

var ec2Request = request(http.MethodPost, "/v2.0/ec2tokens", schemas.V2Access)

// ec2Root is the key that the signed request is sent under.
type ec2Root string

func (r ec2Root) String() string { return string(r) }

const (
	credentialsRoot    ec2Root = "credentials"
	ec2CredentialsRoot ec2Root = "ec2Credentials"
)

var ec2Roots = []ec2Root{credentialsRoot, ec2CredentialsRoot}

func (r ec2Root) send(c *check.C, credentials ec2.Credentials) *check.Reply {
	return c.Send(ec2Under(r, credentials))
}

func ec2Under[Credentials any](root ec2Root, credentials Credentials) check.Request {
	return ec2Request.Sending(check.JSON, check.MarshalJSON(map[ec2Root]Credentials{root: credentials}))
}

// signed is a request whose parameters sort differently with and without regard to case, and need escaping.
func signed(c *check.C, user check.User, scheme ec2.Scheme) ec2.Credentials {
	key := check.WorldEntry(c, user.Entry.AccessKeys, "access key of "+user.Name, isProjectKey)
	return ec2.NewRequest(key.Access, scheme, logIn(c, asAccount(c)).Date).With("filter", "a b/c").Signed(string(key.Secret))
}

var ec2Tokens = &check.Feature{Name: "v2-ec2tokens", Absent: func(c *check.C) string {
	if !slices.ContainsFunc(c.Account().Entry.AccessKeys, isProjectKey) {
		return "the target's world has no access key"
	}
	// An empty request, because 404 is also the answer for a key that the server has lost.
	return check.AbsentIfNoRoute(probe(c, ec2Request.Sending(check.JSON, `{}`)))
}}

func ec2Rules(s *check.Suite) {
	check.Cross(s.May(ec2Tokens, "openstack-v2.ec2.login",
		"A correctly signed request, under either root, gets a token for the key's user and tenant.", kilo, check.World),
		ec2.KeystoneSchemes, ec2Roots, func(c *check.C, scheme ec2.Scheme, root ec2Root) {
			t := issued(root.send(c, signed(c, c.Account(), scheme))).ExpectUser(c.Account()).ExpectTenant(c.AccountProject())
			expectScope(c, t, c.Account(), c.AccountProject())
			t.ExpectExpires().To(BeTemporally(">", t.Date))
		})

	check.Each(s.May(ec2Tokens, "openstack-v2.ec2.tampered",
		"A request that was changed after signing is refused with 401.", kilo, check.World),
		ec2.KeystoneSchemes, func(c *check.C, scheme ec2.Scheme) {
			genuine := signed(c, c.Account(), scheme)
			issued(credentialsRoot.send(c, genuine))
			v2.ExpectRefused(credentialsRoot.send(c, genuine.With("Action", "TerminateInstances")), http.StatusUnauthorized)
		})

	s.May(ec2Tokens, "openstack-v2.ec2.refused",
		"A wrong secret is refused with 401, an empty signature with 400 or 401, a disabled user with 401 or 403, and an unknown key with 401 or 404.",
		kilo, check.World).
		It("wrong secret", func(c *check.C) {
			refuseEC2(c, signed(c, c.Account(), ec2.V2SHA256).Signed(check.UnknownID()), http.StatusUnauthorized)
		}).
		It("wrong secret under ec2Credentials", func(c *check.C) {
			genuine := signed(c, c.Account(), ec2.V2SHA256)
			v2.ExpectRefused(ec2CredentialsRoot.send(c, genuine.Signed(check.UnknownID())), http.StatusUnauthorized)
			issued(ec2CredentialsRoot.send(c, genuine))
		}).
		It("empty signature", func(c *check.C) {
			unsigned := struct {
				ec2.Credentials
				Signature string `json:"signature"`
			}{Credentials: signed(c, c.Account(), ec2.V2SHA256)}
			v2.ExpectRefused(c.Send(ec2Under(credentialsRoot, unsigned)), http.StatusBadRequest, http.StatusUnauthorized)
			issued(credentialsRoot.send(c, unsigned.Credentials))
		}).
		It("disabled user", func(c *check.C) {
			refuseEC2(c, signed(c, c.User(check.DisabledUser), ec2.V2SHA256), http.StatusUnauthorized, http.StatusForbidden)
		}).
		It("unknown key", func(c *check.C) {
			unknown := ec2.NewRequest(check.UnknownID(), ec2.V2SHA256, logIn(c, asAccount(c)).Date)
			refuseEC2(c, unknown.Signed(check.UnknownID()), http.StatusUnauthorized, http.StatusNotFound)
		})
}

func refuseEC2(c *check.C, credentials ec2.Credentials, statuses ...int) {
	v2.ExpectRefused(credentialsRoot.send(c, credentials), statuses...)
	issued(credentialsRoot.send(c, signed(c, c.Account(), ec2.V2SHA256)))
}
