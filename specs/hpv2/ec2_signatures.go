package hpv2

import (
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/ec2"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// The versions that sign every parameter, and those that sign the verb, host and path as well.
var (
	parameterSchemes = []ec2.Scheme{ec2.V1, ec2.V2SHA1, ec2.V2SHA256}
	version2         = []ec2.Scheme{ec2.V2SHA1, ec2.V2SHA256}
)

// edit changes a request.
type edit struct {
	name  string
	apply func(ec2.Credentials) ec2.Credentials
}

func parameter(label, name, value string) edit {
	return edit{name: label, apply: func(r ec2.Credentials) ec2.Credentials { return r.With(name, value) }}
}

func field(label string, set func(*ec2.Credentials)) edit {
	return edit{name: label, apply: func(r ec2.Credentials) ec2.Credentials {
		set(&r)
		return r
	}}
}

// timestamp spells the request's time anew.
func timestamp(label string, spell func(now time.Time) string) edit {
	return edit{name: label, apply: func(r ec2.Credentials) ec2.Credentials {
		now, _ := time.Parse(time.RFC3339, r.Params["Timestamp"]) // as ec2.NewRequest wrote it
		return r.With("Timestamp", spell(now))
	}}
}

// signedAfter is the account's request, changed and then signed.
func signedAfter(c *check.C, scheme ec2.Scheme, change edit) ec2.Credentials {
	return change.apply(accountSigned(c, scheme)).Signed(liveKey(c).Secret)
}

func expectSignatureAccepted(c *check.C, scheme ec2.Scheme, change edit) {
	expectIssued(c, ec2Request(signedAfter(c, scheme, change))).expectUser(c.Account())
}

var (
	orderings = []edit{
		{name: "mixed case", apply: func(r ec2.Credentials) ec2.Credentials { return r.With("b", "1").With("Z", "2").With("3rd", "3") }},
		{name: "one name begins another", apply: func(r ec2.Credentials) ec2.Credentials {
			return r.With("Zone", "z").With("Zone.10", "y").With("Zone.2", "x")
		}},
	}
	escapes = []edit{
		parameter("space", "Note", "a b"),
		parameter("plus", "Note", "a+b"),
		parameter("tilde", "Note", "a~b"),
		parameter("delimiters", "Note", "a/b&c=d%41"),
		parameter("empty value", "Note", ""),
		parameter("in a name", "Note: a", "b"),
	}
	epochSeconds = timestamp("epoch seconds", func(now time.Time) string { return fmt.Sprintf("%d.25", now.Unix()) })
	longAgo      = parameter("long ago", "Timestamp", "2011-03-13T07:06:40Z")
	asterisks    = []edit{
		parameter("in a value", "Note", "a*b"),
		field("in the path", func(r *ec2.Credentials) { r.Path = "/a*b" }),
	}
	requestLines = []edit{
		field("POST", func(r *ec2.Credentials) { r.Verb = http.MethodPost }),
		field("host in upper case", func(r *ec2.Credentials) { r.Host = strings.ToUpper(r.Host) }),
		field("path to escape", func(r *ec2.Credentials) { r.Path = "/Services/a b+~é/" }),
	}
	withPort = field("signed with the port", func(r *ec2.Credentials) { r.Host += ":8773" })
)

func describeEC2Signatures(s *check.Suite) {
	s.Describe("the string that an EC2 request signs", func() {
		s.Must("hp-v2.ec2.version-0-string",
			"Version 0 signs the values of Action and Timestamp, and nothing else.", signatureSection, check.World).
			Specify(func(c *check.C) {
				expectIssued(c, ec2Request(accountSigned(c, ec2.V0).With("Note", "added after signing"))).expectUser(c.Account())
			})

		rule := s.Must("hp-v2.ec2.sort-order",
			"Parameters are signed in the order of their names: regardless of case in version 1, and by byte in version 2.", signatureSection, check.World)
		for _, scheme := range parameterSchemes {
			for _, change := range orderings {
				rule.It(scheme.String()+", "+change.name, func(c *check.C) { expectSignatureAccepted(c, scheme, change) })
			}
		}

		escaping := s.Must("hp-v2.ec2.escaping",
			"Version 1 signs names and values as they are. Version 2 escapes their UTF-8, with %20 for a space and the tilde left alone.",
			signatureSection, check.World)
		for _, scheme := range parameterSchemes {
			for _, change := range escapes {
				escaping.It(scheme.String()+", "+change.name, func(c *check.C) { expectSignatureAccepted(c, scheme, change) })
			}
		}
		// The document names no charset for version 1.
		for _, scheme := range version2 {
			for _, change := range []edit{parameter("outside ASCII", "Note", "é項")} {
				escaping.It(scheme.String()+", "+change.name, func(c *check.C) { expectSignatureAccepted(c, scheme, change) })
			}
		}

		rule = s.Must("hp-v2.ec2.asterisk",
			"Version 2 accepts an asterisk that was signed as it is, or else one signed as %2A.", signatureSection, check.World)
		for _, scheme := range version2 {
			for _, asterisk := range asterisks {
				rule.It(scheme.String()+", "+asterisk.name, func(c *check.C) {
					asIs := signedAfter(c, scheme, asterisk)
					if reply := send(c, ec2Request(asIs)); reply.Status != http.StatusUnauthorized {
						reply.expectIssued()
						return
					}
					expectIssued(c, ec2Request(asIs.SignedWith(liveKey(c).Secret, ec2.StarEscaped)))
				})
			}
		}

		rule = s.Should("hp-v2.ec2.escaped-asterisk",
			"Version 2 accepts an asterisk that was signed as %2A, as boto and AWS sign it.", signatureSection, check.World)
		for _, scheme := range version2 {
			for _, asterisk := range asterisks {
				rule.It(scheme.String()+", "+asterisk.name, func(c *check.C) {
					expectIssued(c, ec2Request(asterisk.apply(accountSigned(c, scheme)).SignedWith(liveKey(c).Secret, ec2.StarEscaped)))
				})
			}
		}

		rule = s.Must("hp-v2.ec2.verb-host-path",
			"Version 2 signs the verb, the host in lower case, and the path escaped but for its slashes.", signatureSection, check.World)
		for _, scheme := range version2 {
			for _, change := range requestLines {
				rule.It(scheme.String()+", "+change.name, func(c *check.C) { expectSignatureAccepted(c, scheme, change) })
			}
		}

		rule = s.Must("hp-v2.ec2.port",
			"A host with a port is accepted whether it was signed with the port or without.", signatureSection, check.World)
		for _, scheme := range version2 {
			rule.It(scheme.String(), func(c *check.C) {
				expectSignatureAccepted(c, scheme, withPort)
				expectIssued(c, ec2Request(withPort.apply(accountSigned(c, scheme))))
			})
		}

		rule = s.Must("hp-v2.ec2.no-path",
			"A path that is empty or absent is signed as a slash.", signatureSection, check.World)
		for _, scheme := range version2 {
			for _, noPath := range []v2.JSONBody{{Name: "empty", JSON: `""`}, {Name: "absent"}} {
				rule.It(scheme.String()+", "+noPath.Name, func(c *check.C) {
					expectIssued(c, ec2RequestWith(accountSigned(c, scheme), "path", noPath.JSON)).expectUser(c.Account())
				})
			}
		}

		rule = s.Must("hp-v2.ec2.timestamp",
			"A current Timestamp is accepted in epoch seconds too. A stale one is accepted, or refused with 401.",
			document.Section("EC2 Signature, Examples"), check.World)
		for _, scheme := range ec2.Schemes {
			rule.It(scheme.String()+", "+epochSeconds.name, func(c *check.C) { expectSignatureAccepted(c, scheme, epochSeconds) })
			rule.It(scheme.String()+", "+longAgo.name, func(c *check.C) {
				if reply := send(c, ec2Request(signedAfter(c, scheme, longAgo))); reply.Status != http.StatusUnauthorized {
					reply.expectIssued().expectUser(c.Account())
				}
			})
		}

		rule = s.Must("hp-v2.ec2.sha1-named",
			"Versions 0 and 1 may name HmacSHA1 as their SignatureMethod.", signatureSection, check.World)
		for _, scheme := range []ec2.Scheme{ec2.V0, ec2.V1} {
			rule.It(scheme.String(), func(c *check.C) {
				expectSignatureAccepted(c, scheme, parameter("named", "SignatureMethod", ec2.V2SHA1.Method))
			})
		}
	})
}
