package hpv2

import (
	"net/http"
	"strings"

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
type edit = check.Row[func(ec2.Credentials) ec2.Credentials]

func parameter(label, name, value string) edit {
	return check.Named(label, func(r ec2.Credentials) ec2.Credentials { return r.With(name, value) })
}

func field(label string, set func(*ec2.Credentials)) edit {
	return check.Named(label, func(r ec2.Credentials) ec2.Credentials {
		set(&r)
		return r
	})
}

// signedAfter is the account's request, changed and then signed.
func signedAfter(c *check.C, scheme ec2.Scheme, change edit) ec2.Credentials {
	return change.Value(genuine(c, scheme)).Signed(liveKey(c).Secret)
}

func acceptSigned(c *check.C, scheme ec2.Scheme, change edit) {
	obtain(c, ec2Request(signedAfter(c, scheme, change))).ExpectUser(c.Account())
}

var (
	orderings = check.Table(
		check.Named("mixed case", func(r ec2.Credentials) ec2.Credentials { return r.With("b", "1").With("Z", "2").With("3rd", "3") }),
		check.Named("one name begins another", func(r ec2.Credentials) ec2.Credentials {
			return r.With("Zone", "z").With("Zone.10", "y").With("Zone.2", "x")
		}),
	)
	escapes = check.Table(
		parameter("space", "Note", "a b"),
		parameter("plus", "Note", "a+b"),
		parameter("tilde", "Note", "a~b"),
		parameter("delimiters", "Note", "a/b&c=d%41"),
		parameter("empty value", "Note", ""),
		parameter("in a name", "Note: a", "b"),
	)
	timestamps = check.Table(
		parameter("epoch seconds", "Timestamp", "1300000000.25"),
		parameter("long ago", "Timestamp", "2011-03-13T07:06:40Z"),
	)
	asterisks = check.Table(
		parameter("in a value", "Note", "a*b"),
		field("in the path", func(r *ec2.Credentials) { r.Path = "/a*b" }),
	)
	withPort = field("signed with the port", func(r *ec2.Credentials) { r.Host += ":8773" })
)

func signatureRules(s *check.Suite) {
	s.Must("hp-v2.ec2.version-0-string",
		"Version 0 signs the values of Action and Timestamp, and nothing else.", signatureSection, check.World).
		Specify(func(c *check.C) {
			obtain(c, ec2Request(genuine(c, ec2.V0).With("Note", "added after signing"))).ExpectUser(c.Account())
		})

	check.Cross(s.Must("hp-v2.ec2.sort-order",
		"Parameters are signed in the order of their names: regardless of case in version 1, and by byte in version 2.", signatureSection, check.World),
		parameterSchemes, orderings, acceptSigned)

	escaping := s.Must("hp-v2.ec2.escaping",
		"Version 1 signs names and values as they are. Version 2 escapes their UTF-8, with %20 for a space and the tilde left alone.",
		signatureSection, check.World)
	check.Cross(escaping, parameterSchemes, escapes, acceptSigned)
	// The document names no charset for version 1.
	check.Cross(escaping, version2, check.Table(parameter("outside ASCII", "Note", "é項")), acceptSigned)

	check.Cross(s.Must("hp-v2.ec2.asterisk",
		"Version 2 accepts an asterisk that was signed as it is, or else one signed as %2A.", signatureSection, check.World),
		version2, asterisks, func(c *check.C, scheme ec2.Scheme, asterisk edit) {
			asIs := signedAfter(c, scheme, asterisk)
			if reply := c.Send(ec2Request(asIs)); reply.Status != http.StatusUnauthorized {
				v2.ExpectIssued(reply, http.StatusOK)
				return
			}
			obtain(c, ec2Request(asIs.SignedWith(liveKey(c).Secret, ec2.StarEscaped)))
		})

	check.Cross(s.Should("hp-v2.ec2.escaped-asterisk",
		"Version 2 accepts an asterisk that was signed as %2A, as boto and AWS sign it.", signatureSection, check.World),
		version2, asterisks, func(c *check.C, scheme ec2.Scheme, asterisk edit) {
			obtain(c, ec2Request(asterisk.Value(genuine(c, scheme)).SignedWith(liveKey(c).Secret, ec2.StarEscaped)))
		})

	check.Cross(s.Must("hp-v2.ec2.verb-host-path",
		"Version 2 signs the verb, the host in lower case, and the path escaped but for its slashes.", signatureSection, check.World),
		version2, check.Table(
			field("POST", func(r *ec2.Credentials) { r.Verb = http.MethodPost }),
			field("host in upper case", func(r *ec2.Credentials) { r.Host = strings.ToUpper(r.Host) }),
			field("path to escape", func(r *ec2.Credentials) { r.Path = "/Services/a b+~é/" }),
		), acceptSigned)

	check.Each(s.Must("hp-v2.ec2.port",
		"A host with a port is accepted whether it was signed with the port or without.", signatureSection, check.World),
		version2, func(c *check.C, scheme ec2.Scheme) {
			acceptSigned(c, scheme, withPort)
			obtain(c, ec2Request(withPort.Value(genuine(c, scheme))))
		})

	check.Cross(s.Must("hp-v2.ec2.no-path",
		"A path that is empty or absent is signed as a slash.", signatureSection, check.World),
		version2, check.Table(check.Named("empty", `""`), check.Named("absent", "")),
		func(c *check.C, scheme ec2.Scheme, path check.Row[string]) {
			obtain(c, ec2RequestWith(genuine(c, scheme), "path", path.Value)).ExpectUser(c.Account())
		})

	check.Cross(s.Must("hp-v2.ec2.timestamp",
		"Timestamp is signed, and neither its form nor its age is judged.", document.Section("EC2 Signature, Examples"), check.World),
		ec2.Schemes, timestamps, acceptSigned)
}
