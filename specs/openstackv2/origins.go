package openstackv2

import (
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/ec2"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// origin is a way for the account to come by a token.
type origin = check.Row[func(*check.C) v2.Access]

var (
	unscopedOrigins = logins("unscoped", func(*check.C) check.Project { return v2.NoTenant })
	// scopedOrigins give a token for the account's own tenant.
	scopedOrigins = append(logins("scoped", (*check.C).AccountProject), check.Named("scoped, by EC2 signature", func(c *check.C) v2.Access {
		c.NeedFeature(ec2Tokens)
		return issued(credentialsRoot.send(c, signed(c, c.Account(), ec2.V2SHA256)))
	}))
)

func logins(scope string, tenant func(*check.C) check.Project) []origin {
	var origins []origin
	for _, f := range v2.BothFormats {
		origins = append(origins, check.Named(scope+", by password in "+f.String(), func(c *check.C) v2.Access {
			return logInWith(c, f, asAccount(c).To(tenant(c)))
		}))
	}
	return append(origins, check.Named(scope+", by token", func(c *check.C) v2.Access {
		c.NeedFeature(tokenLogin)
		return logIn(c, v2.WithToken(logIn(c, asAccount(c)).ID).To(tenant(c)))
	}))
}
