package openstackv3

import (
	"net/http"
	"time"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/ec2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// ordinaryCallers are those who are no service.
var ordinaryCallers = []struct {
	name  string
	token func(*check.C) check.Token
}{
	{name: "no caller", token: func(*check.C) check.Token { return "" }},
	{name: "an ordinary user", token: func(c *check.C) check.Token { return cachedToken(c, strangerLogin(c)).id }},
}

var ec2Version4 = &check.Feature{Name: "ec2-signature-v4", Absent: func(c *check.C) string {
	c.NeedFeature(ec2Tokens)
	expectEC2Works(c, signedBy(c, c.Account(), ec2.V2SHA256))
	return check.AbsentIf(cachedVersion4Login(c, signingTime(c)), http.StatusBadRequest, http.StatusUnauthorized)
}}

func cachedVersion4Login(c *check.C, signed time.Time) *check.Reply {
	key := projectKeyOf(c, c.Account())
	return cachedEC2Login(c, ec2.SignedV4(key.Access, string(key.Secret), signed))
}

func describeEC2Limits(s *check.Suite) {
	s.Describe("the limits of an EC2 signature", func() {
		rule := s.May(ec2Tokens, "openstack-v3.ec2.no-rescope",
			"An EC2 key's token cannot be exchanged for one with another scope.", keystone22And27, check.World)
		for _, asked := range ownersScopes[1:] {
			rule.It(asked.name, func(c *check.C) {
				t := check.Given(c, ec2LoginRule, func() token { return expectEC2Token(cachedEC2Login(c, signedBy(c, c.Account(), ec2.V2SHA256))) })
				expectRefused(sendLogin(c, asked.addTo(c, v3.WithToken(t.id))), forbiddenOrUnauthorized...)
			})
		}

		s.May(ec2Tokens, "openstack-v3.ec2.replay", "A request that was signed a day ago is refused with 401.", keystone22And27, check.World).
			Specify(func(c *check.C) {
				key := projectKeyOf(c, c.Account())
				old := ec2.NewRequest(key.Access, ec2.V2SHA256, signingTime(c).AddDate(0, 0, -1))
				expectEC2Refused(c, old.Signed(string(key.Secret)), http.StatusUnauthorized)
			})

		s.May(ec2Version4, "openstack-v3.ec2.replay-v4", "A request that was signed a day ago by version 4 is refused with 401.", keystone22And27, check.World).
			Specify(func(c *check.C) {
				expectRefused(cachedVersion4Login(c, signingTime(c).AddDate(0, 0, -1)), http.StatusUnauthorized)
			})

		rule = s.Should("openstack-v3.ec2.caller", "Only a service may exchange a signature for a token, since anyone can read one from a signed URL.",
			keystone22And27, check.World).OfFeature(ec2Tokens)
		for _, caller := range ordinaryCallers {
			rule.It(caller.name, func(c *check.C) {
				genuine := signedBy(c, c.Account(), ec2.V2SHA256)
				expectEC2Works(c, genuine)
				request := ec2Request(c, ec2Body(ec2Root(c), genuine)).Without("X-Auth-Token").As(caller.token(c))
				expectRefused(c.Send(request), forbiddenOrUnauthorized...)
			})
		}
	})
}

// keyLoginRequest logs in with a throwaway EC2 key.
func keyLoginRequest(c *check.C, key v3.AccessKey) check.Request {
	signed := ec2.NewRequest(key.Access, ec2.V2SHA256, signingTime(c)).Signed(key.Secret)
	return ec2Request(c, ec2Body(ec2Root(c), signed))
}
