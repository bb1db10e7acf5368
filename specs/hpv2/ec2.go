package hpv2

import (
	"encoding/json"
	"net/http"
	"slices"
	"time"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/ec2"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

const ec2Path = extensionPath + "/ec2tokens"

func ec2Body(credentials string) check.Request {
	return request(http.MethodPost, ec2Path, schemas.HPV2Access).Sending(check.JSON, credentials)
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

// schemeOf returns the scheme that a request names, or the zero one if that is not among the document's.
func schemeOf(request check.Request) ec2.Scheme {
	params := raw.ParseJSON([]byte(request.Body)).At("ec2Credentials.params")
	if named := (ec2.Scheme{Version: params.At("SignatureVersion").Text(), Method: params.At("SignatureMethod").Text()}); slices.Contains(ec2.Schemes, named) {
		return named
	}
	return ec2.Scheme{}
}

// usualScheme is for the rules that are not about signatures.
func usualScheme(c *check.C) ec2.Scheme {
	return hp.FirstWorking(c, ec2Rule, []ec2.Scheme{ec2.V2SHA256, ec2.V2SHA1, ec2.V1, ec2.V0}, func(scheme ec2.Scheme) check.Request {
		return ec2Request(accountSigned(c, scheme))
	})
}

// targetTime is the time by the target's clock, which a control may have put weeks ahead of ours.
func targetTime(c *check.C) time.Time {
	if c.Now().IsZero() {
		c.Note("this request is only to learn the server's time")
		c.Send(head.request(v2.UnknownToken()))
	}
	return c.Now()
}

// unsigned names the tenant in front of the key.
func unsigned(c *check.C, key hp.Key, project check.Project, scheme ec2.Scheme) ec2.Credentials {
	return ec2.NewRequest(project.ID+":"+key.Access, scheme, targetTime(c))
}

func signed(c *check.C, key hp.Key, project check.Project, scheme ec2.Scheme) ec2.Credentials {
	return unsigned(c, key, project, scheme).Signed(key.Secret)
}

func liveKey(c *check.C) hp.Key { return hp.KeyOf(c, c.Account(), hp.LiveKey) }

// accountSigned is the account's plain request for its tenant.
func accountSigned(c *check.C, scheme ec2.Scheme) ec2.Credentials {
	return signed(c, liveKey(c), c.AccountProject(), scheme)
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
		t := expectToken(c, expectIssued(c, ec2Request(signed(c, key, project, scheme))), c.Account(), project)
		t.expectFullLifetime(c)
		expectValidAsIssued(c, t)
	}
}
