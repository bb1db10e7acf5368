package hpv2

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

const (
	signedRequest = "ec2Credentials"
	parameters    = signedRequest + ".params"
)

var (
	version0 = is(parameters+".SignatureVersion", "0")
	version1 = is(parameters+".SignatureVersion", "1")
	version2 = oneOf(is(parameters+".SignatureMethod", "HmacSHA1"), is(parameters+".SignatureMethod", "HmacSHA256"))

	parameterSchemes = oneOf(version1, version2)
	schemes          = oneOf(version0, parameterSchemes)

	asterisks = oneOf(valueWith("*"), signedField("* in the path", "path", func(path string) bool { return strings.Contains(path, "*") }))

	// mismatch is how a verifier looks from outside when it builds another string to sign than the client did.
	mismatch = mutation.Refuses(http.StatusUnauthorized)
)

func someParameter(name string, holds func(name, value string) bool) corners {
	return where(name, func(call *mutation.Call) bool {
		return call.Has(parameters) && slices.ContainsFunc(call.Select(parameters)[0].Children, func(p *tree.Node) bool { return holds(p.Name, p.Text) })
	})
}

func valueWith(text string) corners {
	return someParameter(fmt.Sprintf("%q in a value", text), func(_, value string) bool { return strings.Contains(value, text) })
}

func signedField(name, field string, holds func(string) bool) corners {
	return where(name, func(call *mutation.Call) bool { return holds(call.Get(signedRequest + "." + field)) })
}

func withoutPort(call *mutation.Call) {
	call.Set(signedRequest+".host", strings.Split(call.Get(signedRequest+".host"), ":")[0])
}

func ec2Mutants(m *mutants) {
	m.add("hp-v2.ec2.login", "lacks the version", mismatch, schemes)
	m.add("hp-v2.ec2.login", "does not store the token", deadToken, signing)
	m.add("hp-v2.ec2.login", "takes the tenant from the key, as Keystone does", mutation.After(func(call *mutation.Call, r *mutation.Response) {
		*r = *logIn(call, owner(call), string(claimedKey(call).Project))
	}), signing)
	m.add("hp-v2.ec2.migrated-key", "splits at the last colon", mismatch, schemes,
		signedField("two prefixes", "access", func(access string) bool { return strings.Count(access, ":") > 1 }))

	m.add("hp-v2.ec2.version-0-string", "signs every parameter", mismatch, version0, someParameter("a further parameter", func(name, _ string) bool {
		return !slices.Contains([]string{"Action", "Timestamp", "AWSAccessKeyId", "SignatureVersion"}, name)
	}))
	m.add("hp-v2.ec2.sort-order", "sorts as the other version does", mismatch, parameterSchemes,
		someParameter("a name in lower case", func(name, _ string) bool { return unicode.IsLower(rune(name[0])) }))
	m.add("hp-v2.ec2.sort-order", "sorts the pairs after joining them", mismatch, parameterSchemes,
		someParameter("a dotted name", func(name, _ string) bool { return strings.Contains(name, ".") }))
	m.add("hp-v2.ec2.escaping", "escapes in another way", mismatch, parameterSchemes, oneOf(
		valueWith(" "), valueWith("+"), valueWith("~"), valueWith("&"),
		someParameter("an empty value", func(_, value string) bool { return value == "" }),
		someParameter("a space in a name", func(name, _ string) bool { return strings.Contains(name, " ") }),
	))
	m.add("hp-v2.ec2.escaping", "signs Latin-1", mismatch, version2,
		someParameter("outside ASCII", func(_, value string) bool { return isNonASCII(value) }))
	m.add("hp-v2.ec2.asterisk", "knows neither spelling", mismatch, version2, asterisks)
	m.add("hp-v2.ec2.escaped-asterisk", "leaves an asterisk as it is", mismatch, version2, asterisks)
	m.add("hp-v2.ec2.verb-host-path", "signs the field in another way", mismatch, version2, oneOf(
		not(is(signedRequest+".verb", http.MethodGet)),
		signedField("host in upper case", "host", func(host string) bool { return host != strings.ToLower(host) }),
		not(is(signedRequest+".path", "/")),
	))
	m.add("hp-v2.ec2.port", "always strips the port", mutation.Before(withoutPort), version2)
	m.add("hp-v2.ec2.port", "never strips the port", mismatch, version2, where("signed without the port", func(call *mutation.Call) bool {
		stripped := call.Clone()
		withoutPort(stripped)
		return stripped.Body() != call.Body() && stripped.Forward().OK()
	}))
	m.add("hp-v2.ec2.no-path", "signs no path as nothing", mismatch, version2, oneOf(is(signedRequest+".path", ""), not(with(signedRequest+".path"))))
	m.add("hp-v2.ec2.timestamp", "judges the timestamp", mismatch, schemes, oneOf(
		signedField("not RFC 3339", "params.Timestamp", func(text string) bool { return !strings.Contains(text, "T") }),
		signedField("old", "params.Timestamp", func(text string) bool {
			at, err := time.Parse(time.RFC3339, text)
			return err == nil && time.Since(at) > 15*time.Minute
		}),
	))
}
