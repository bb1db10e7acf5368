package hpv2

import (
	"cmp"
	"maps"
	"net/http"
	"time"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/ec2"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

func refuseEC2(c *check.C, scheme ec2.Scheme, request check.Request, statuses ...int) {
	refuse(c, request, ec2Request(genuine(c, scheme)), statuses...)
}

// refuseTampered sends the genuine request first, which catches a server that trusts a signature it has seen.
func refuseTampered(c *check.C, scheme ec2.Scheme, tamper edit) {
	original := genuine(c, scheme)
	obtain(c, ec2Request(original))
	v2.ExpectRefused(c.Send(ec2Request(tamper.Value(original))), http.StatusUnauthorized)
}

// omission is a field of the credentials with the JSON that stands in it, or with none if it is left out.
type omission struct{ field, value string }

func (o omission) String() string { return o.field + ": " + cmp.Or(o.value, "absent") }

var omissions = []omission{{"access", ""}, {"signature", ""}, {"params", ""}, {"params", `null`}, {"params", `{}`}, {"params", `[]`}}

func ec2RefusalRules(s *check.Suite) {
	tampered := s.Must("hp-v2.ec2.tampered",
		"A request in which anything that its version signs was changed afterwards is refused with 401.", ec2Errors, check.World)
	check.Cross(tampered, ec2.Schemes, check.Table(
		parameter("Action", "Action", "TerminateInstances"),
		parameter("Timestamp", "Timestamp", "1300000000"),
		field("signature cut short", func(r *ec2.Credentials) { r.Signature = r.Signature[:12] }),
	), refuseTampered)
	check.Cross(tampered, parameterSchemes, check.Table(parameter("added parameter", "Note", "a")), refuseTampered)
	check.Cross(tampered, version2, check.Table(
		field("verb", func(r *ec2.Credentials) { r.Verb = http.MethodPost }),
		field("host", func(r *ec2.Credentials) { r.Host = "other." + r.Host }),
		field("path", func(r *ec2.Credentials) { r.Path += "other" }),
	), refuseTampered)

	check.Each(s.Must("hp-v2.ec2.prefix-signed",
		"The tenant in front of the key is signed: a request moved to another tenant is refused with 401.", ec2Section, check.World),
		parameterSchemes, func(c *check.C, scheme ec2.Scheme) {
			access := unsigned(liveKey(c), c.Project(check.Beta), scheme).Access
			refuseTampered(c, scheme, field("tenant", func(r *ec2.Credentials) {
				r.Access, r.Params = access, r.With("AWSAccessKeyId", access).Params
			}))
		})

	check.Cross(s.Must("hp-v2.ec2.invalid-key",
		"An unknown access key, or a signature made with a wrong secret, is refused with 401.", ec2Errors, check.World),
		invalidKeys, ec2.Schemes, refuseSignedBy)

	check.Cross(s.Must("hp-v2.ec2.dead-key",
		"An inactive or expired access key is refused with 401.", ec2Errors, check.World),
		deadKeys, ec2.Schemes, refuseSignedBy)

	check.Each(s.Must("hp-v2.ec2.no-tenant",
		"A prefix that names an unknown tenant, or one on which the user has no role, is refused with 401.", ec2Errors, check.World),
		check.Table(unknownTenant, foreignTenant), func(c *check.C, closed tenant) {
			refuseEC2(c, ec2.V2SHA256, ec2Request(signed(liveKey(c), closed.Value(c), ec2.V2SHA256)), http.StatusUnauthorized)
		})

	s.Must("hp-v2.ec2.no-prefix",
		"A key without a tenant in front is refused, with 400 or 401.", ec2Section, check.World).
		Specify(func(c *check.C) {
			bare := ec2.NewRequest(liveKey(c).Access, ec2.V2SHA256, time.Now()).Signed(liveKey(c).Secret)
			refuseEC2(c, ec2.V2SHA256, ec2Request(bare), http.StatusBadRequest, http.StatusUnauthorized)
		})

	s.Must("hp-v2.ec2.unknown-version",
		"A signature version other than 0, 1 and 2 is refused with 401.", ec2Errors, check.World).
		Specify(func(c *check.C) {
			future := signed(liveKey(c), c.AccountProject(), ec2.Scheme{Version: "3", Method: ec2.V2SHA1.Method})
			refuseEC2(c, ec2.V2SHA1, ec2Request(future), http.StatusUnauthorized)
		})

	s.Must("hp-v2.ec2.missing-method",
		"A version 2 request without SignatureMethod is refused with 401.", ec2Errors, check.World).
		Specify(func(c *check.C) {
			refuseEC2(c, ec2.V2SHA1, ec2Request(genuine(c, ec2.Scheme{Version: "2"})), http.StatusUnauthorized)
		})

	check.Each(s.Must("hp-v2.ec2.unknown-scheme",
		"A request with no SignatureVersion, or an unknown SignatureMethod, is refused, with 400 or 401.", ec2Errors, check.World),
		check.Table(check.Named("no version", ec2.Scheme{}), check.Named("HmacMD5", ec2.Scheme{Version: "2", Method: "HmacMD5"})),
		func(c *check.C, scheme check.Row[ec2.Scheme]) {
			credentials := genuine(c, scheme.Value)
			maps.DeleteFunc(credentials.Params, func(_, value string) bool { return value == "" })
			refuseEC2(c, ec2.V2SHA1, ec2Request(credentials), http.StatusBadRequest, http.StatusUnauthorized)
		})

	check.Each(s.Must("hp-v2.ec2.incomplete",
		"A request without an access key, a signature or parameters is refused with 400.", ec2Errors, check.World),
		omissions, func(c *check.C, o omission) {
			credentials := genuine(c, ec2.V0)
			// A server might look here for a key that "access" does not give. Version 0 does not sign it.
			if o.field == "access" {
				delete(credentials.Params, "AWSAccessKeyId")
			}
			refuseEC2(c, ec2.V0, ec2RequestWith(credentials, o.field, o.value), http.StatusBadRequest)
		})

	check.Each(s.Must("hp-v2.ec2.malformed",
		"A body that holds no credentials is refused with 400.", ec2Errors, check.World),
		check.Table(check.Named("no body", ``), check.Named("cut short", `{"ec2Credentials":`), check.Named("empty object", `{}`)),
		func(c *check.C, body check.Row[string]) {
			refuseEC2(c, ec2.V0, ec2Body(body.Value), http.StatusBadRequest)
		})

	s.Must("hp-v2.ec2.disabled",
		"A disabled user is refused with 403, and a user of a disabled domain with 403 or 401.", ec2Errors, check.World).
		It("user", func(c *check.C) { refuseBarred(c, check.DisabledUser, http.StatusForbidden) }).
		It("domain", func(c *check.C) { refuseBarred(c, check.ClosedUser, http.StatusForbidden, http.StatusUnauthorized) })
}

func refuseSignedBy(c *check.C, key badKey, scheme ec2.Scheme) {
	refuseEC2(c, scheme, ec2Request(signed(key.Value(c), c.AccountProject(), scheme)), http.StatusUnauthorized)
}

func refuseBarred(c *check.C, user check.UserName, statuses ...int) {
	key := hp.KeyOf(c, c.User(user), hp.LiveKey)
	refuseEC2(c, ec2.V2SHA256, ec2Request(signed(key, c.AccountProject(), ec2.V2SHA256)), statuses...)
}
