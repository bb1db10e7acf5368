package hpv2

import (
	"encoding/json"
	"net/http"
	"time"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/ec2"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

func ec2Body(credentials string) check.Request {
	return request(http.MethodPost, extensionPath+"/ec2tokens", schemas.HPV2Access).Sending(check.JSON, credentials)
}

func ec2Request(credentials ec2.Credentials) check.Request {
	return ec2Body(`{"ec2Credentials":` + check.MarshalJSON(credentials) + `}`)
}

// ec2RequestWith gives one field of the credentials any JSON value, or leaves it out if there is none.
func ec2RequestWith(credentials ec2.Credentials, field, value string) check.Request {
	var fields map[string]json.RawMessage
	_ = json.Unmarshal([]byte(check.MarshalJSON(credentials)), &fields) // it has just been written
	if fields[field] = json.RawMessage(value); value == "" {
		delete(fields, field)
	}
	return ec2Body(`{"ec2Credentials":` + check.MarshalJSON(fields) + `}`)
}

// unsigned names the tenant in front of the key. Any time would do, since the server never judges it.
func unsigned(key hp.Key, project check.Project, scheme ec2.Scheme) ec2.Credentials {
	return ec2.NewRequest(project.ID+":"+key.Access, scheme, time.Now())
}

func signed(key hp.Key, project check.Project, scheme ec2.Scheme) ec2.Credentials {
	return unsigned(key, project, scheme).Signed(key.Secret)
}

func liveKey(c *check.C) hp.Key { return hp.KeyOf(c, c.Account(), hp.LiveKey) }

// accountSigned is the account's plain request for its tenant.
func accountSigned(c *check.C, scheme ec2.Scheme) ec2.Credentials {
	return signed(liveKey(c), c.AccountProject(), scheme)
}

func describeEC2(s *check.Suite) {
	s.Describe("a login by EC2 signature", func() {
		rule := s.Must("hp-v2.ec2.login",
			"A correctly signed request is answered with 200 and a working token for the key's user, scoped to the tenant in front of the key.",
			ec2Section, check.World)
		for _, scheme := range ec2.Schemes {
			rule.It(scheme.String(), func(c *check.C) { expectEC2Logins(c, liveKey(c), scheme) })
		}

		rule = s.Must("hp-v2.ec2.migrated-key",
			"Of two prefixes, the first is the tenant and the second is part of the key.",
			document.Section("EC2 Signature, AWSAccessKeyId Must Prefixed By Tenant ID"), check.World)
		for _, scheme := range ec2.Schemes {
			rule.It(scheme.String(), func(c *check.C) {
				expectEC2Logins(c, hp.KeyOf(c, c.Account(), hp.MigratedKey), scheme)
			})
		}
	})
}

func expectEC2Logins(c *check.C, key hp.Key, scheme ec2.Scheme) {
	for _, project := range ownTenants(c) {
		t := expectToken(c, expectIssued(c, ec2Request(signed(key, project, scheme))), c.Account(), project)
		t.ExpectExpires().To(hp.BeFullLifetime(c, t.Reply))
		expectValidAsIssued(c, t)
	}
}
