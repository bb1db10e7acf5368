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

func expectEC2Refused(c *check.C, scheme ec2.Scheme, request check.Request, statuses ...int) {
	expectRequestRefused(c, ec2Request(accountSigned(c, scheme)), request, statuses...)
}

// expectTamperingRefused sends the genuine request first, which catches a server that trusts a signature it has seen.
func expectTamperingRefused(c *check.C, scheme ec2.Scheme, tamper edit) {
	original := accountSigned(c, scheme)
	expectIssued(c, ec2Request(original))
	send(c, ec2Request(tamper.apply(original))).expectRefused(http.StatusUnauthorized)
}

// omission is a field of the credentials with the JSON that stands in it, or with none if it is left out.
type omission struct{ field, value string }

func (o omission) String() string { return o.field + ": " + cmp.Or(o.value, "absent") }

var omissions = []omission{{"access", ""}, {"signature", ""}, {"params", ""}, {"params", `null`}, {"params", `{}`}, {"params", `[]`}}

var unknownSchemes = []struct {
	name   string
	scheme ec2.Scheme
}{
	{name: "no version"},
	{name: "HmacMD5", scheme: ec2.Scheme{Version: "2", Method: "HmacMD5"}},
}

var wrongHashes = []struct {
	named ec2.Scheme
	used  string
}{
	{named: ec2.V0, used: "HmacSHA256"},
	{named: ec2.Scheme{Version: "0", Method: "HmacSHA256"}, used: "HmacSHA256"},
	{named: ec2.V1, used: "HmacSHA256"},
	{named: ec2.Scheme{Version: "1", Method: "HmacSHA256"}, used: "HmacSHA256"},
	{named: ec2.V2SHA1, used: "HmacSHA256"},
	{named: ec2.V2SHA256, used: "HmacSHA1"},
}

var malformedEC2Bodies = []v2.JSONBody{{Name: "no body"}, {Name: "cut short", JSON: `{"ec2Credentials":`}, {Name: "empty object", JSON: `{}`}}

// The changes to make after signing: to what every version signs, and to what only version 2 does.
var (
	alwaysSigned = []edit{
		parameter("Action", "Action", "TerminateInstances"),
		timestamp("Timestamp", func(now time.Time) string { return now.Add(-time.Second).Format(time.RFC3339) }),
		field("signature cut short", func(r *ec2.Credentials) { r.Signature = r.Signature[:12] }),
	}
	signedByVersion2 = []edit{
		field("verb", func(r *ec2.Credentials) { r.Verb = http.MethodPost }),
		field("host", func(r *ec2.Credentials) { r.Host = "other." + r.Host }),
		field("path", func(r *ec2.Credentials) { r.Path += "other" }),
	}
)

func describeEC2Refusals(s *check.Suite) {
	s.Describe("an EC2 request that must be refused", func() {
		tampered := s.Must("hp-v2.ec2.tampered",
			"A request in which anything that its version signs was changed afterwards is refused with 401.", ec2Errors, check.World)
		for _, scheme := range ec2.Schemes {
			for _, change := range alwaysSigned {
				tampered.It(scheme.String()+", "+change.name, func(c *check.C) { expectTamperingRefused(c, scheme, change) })
			}
		}
		for _, scheme := range parameterSchemes {
			tampered.It(scheme.String()+", added parameter", func(c *check.C) { expectTamperingRefused(c, scheme, parameter("added parameter", "Note", "a")) })
		}
		for _, scheme := range version2 {
			for _, change := range signedByVersion2 {
				tampered.It(scheme.String()+", "+change.name, func(c *check.C) { expectTamperingRefused(c, scheme, change) })
			}
		}

		rule := s.Must("hp-v2.ec2.prefix-signed",
			"The tenant in front of the key is signed: a request moved to another tenant is refused with 401.", ec2Section, check.World)
		for _, scheme := range parameterSchemes {
			rule.It(scheme.String(), func(c *check.C) {
				access := unsigned(c, liveKey(c), c.Project(check.Beta), scheme).Access
				expectTamperingRefused(c, scheme, field("tenant", func(r *ec2.Credentials) {
					r.Access, r.Params = access, r.With("AWSAccessKeyId", access).Params
				}))
			})
		}

		rule = s.Must("hp-v2.ec2.invalid-key",
			"An unknown access key, or a signature made with a wrong secret, is refused with 401.", ec2Errors, check.World)
		for _, key := range invalidKeys {
			for _, scheme := range ec2.Schemes {
				rule.It(key.name+", "+scheme.String(), func(c *check.C) { expectKeySignatureRefused(c, key, scheme) })
			}
		}

		rule = s.Must("hp-v2.ec2.dead-key",
			"An inactive or expired access key is refused with 401.", ec2Errors, check.World)
		for _, key := range deadKeys {
			for _, scheme := range ec2.Schemes {
				rule.It(key.name+", "+scheme.String(), func(c *check.C) { expectKeySignatureRefused(c, key, scheme) })
			}
		}

		rule = s.Must("hp-v2.ec2.no-tenant",
			"A prefix that names an unknown tenant, or one on which the user has no role, is refused with 401.", ec2Errors, check.World)
		for _, refused := range []tenant{unknownTenant, foreignTenant} {
			rule.It(refused.name, func(c *check.C) {
				for _, scheme := range ec2.Schemes {
					expectEC2Refused(c, scheme, ec2Request(signed(c, liveKey(c), refused.project(c), scheme)), http.StatusUnauthorized)
				}
			})
		}

		s.Must("hp-v2.ec2.no-prefix",
			"A key without a tenant in front is refused, with 400 or 401.", ec2Section, check.World).
			Specify(func(c *check.C) {
				bare := ec2.NewRequest(liveKey(c).Access, usualScheme(c), targetTime(c)).Signed(liveKey(c).Secret)
				expectEC2Refused(c, usualScheme(c), ec2Request(bare), http.StatusBadRequest, http.StatusUnauthorized)
			})

		s.Must("hp-v2.ec2.unknown-version",
			"A signature version other than 0, 1 and 2 is refused with 401.", ec2Errors, check.World).
			Specify(func(c *check.C) {
				future := signed(c, liveKey(c), c.AccountProject(), ec2.Scheme{Version: "3", Method: ec2.V2SHA1.Method})
				expectEC2Refused(c, ec2.V2SHA1, ec2Request(future), http.StatusUnauthorized)
			})

		s.Must("hp-v2.ec2.missing-method",
			"A version 2 request without SignatureMethod is refused with 401.", ec2Errors, check.World).
			Specify(func(c *check.C) {
				expectEC2Refused(c, ec2.V2SHA1, ec2Request(accountSigned(c, ec2.Scheme{Version: "2"})), http.StatusUnauthorized)
			})

		rule = s.Must("hp-v2.ec2.unknown-scheme",
			"A request with no SignatureVersion, or an unknown SignatureMethod, is refused, with 400 or 401.", ec2Errors, check.World)
		for _, unknown := range unknownSchemes {
			rule.It(unknown.name, func(c *check.C) {
				credentials := accountSigned(c, unknown.scheme)
				maps.DeleteFunc(credentials.Params, func(_, value string) bool { return value == "" })
				expectEC2Refused(c, ec2.V2SHA1, ec2Request(credentials), http.StatusBadRequest, http.StatusUnauthorized)
			})
		}

		rule = s.Must("hp-v2.ec2.wrong-hash",
			"Versions 0 and 1 take only HmacSHA1, and version 2 only the method that it names. Any other signature is refused with 401.",
			signatureSection, check.World)
		for _, wrong := range wrongHashes {
			rule.It(wrong.named.String()+", signed by "+wrong.used, func(c *check.C) {
				credentials := accountSigned(c, wrong.named).SignedBy(liveKey(c).Secret, wrong.used)
				expectEC2Refused(c, usualScheme(c), ec2Request(credentials), http.StatusUnauthorized)
			})
		}

		rule = s.Must("hp-v2.ec2.incomplete",
			"A request without an access key, a signature or parameters is refused with 400.", ec2Errors, check.World)
		for _, o := range omissions {
			rule.It(o.String(), func(c *check.C) {
				credentials := accountSigned(c, ec2.V0)
				// A server might look here for a key that "access" does not give. Version 0 does not sign it.
				if o.field == "access" {
					delete(credentials.Params, "AWSAccessKeyId")
				}
				expectEC2Refused(c, ec2.V0, ec2RequestWith(credentials, o.field, o.value), http.StatusBadRequest)
			})
		}

		rule = s.Must("hp-v2.ec2.malformed",
			"A body that holds no credentials is refused with 400.", ec2Errors, check.World)
		for _, body := range malformedEC2Bodies {
			rule.It(body.Name, func(c *check.C) {
				expectEC2Refused(c, ec2.V0, ec2Body(body.JSON), http.StatusBadRequest)
			})
		}

		s.Must("hp-v2.ec2.disabled",
			"A disabled user is refused with 403, and a user of a disabled domain with 403 or 401.", ec2Errors, check.World).
			It("user", func(c *check.C) { expectDisabledSignerRefused(c, check.DisabledUser, http.StatusForbidden) }).
			It("domain", func(c *check.C) {
				expectDisabledSignerRefused(c, check.ClosedUser, http.StatusForbidden, http.StatusUnauthorized)
			})
	})
}

func expectKeySignatureRefused(c *check.C, key badKey, scheme ec2.Scheme) {
	expectEC2Refused(c, scheme, ec2Request(signed(c, key.key(c), c.AccountProject(), scheme)), http.StatusUnauthorized)
}

func expectDisabledSignerRefused(c *check.C, user check.UserName, statuses ...int) {
	key := hp.KeyOf(c, c.User(user), hp.LiveKey)
	for _, scheme := range ec2.Schemes {
		expectEC2Refused(c, scheme, ec2Request(signed(c, key, c.AccountProject(), scheme)), statuses...)
	}
}
