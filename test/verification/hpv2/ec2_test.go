package hpv2

import (
	"fmt"
	"net/http"
	"slices"
	"strconv"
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
	version2 = []mutation.Condition{is(parameters+".SignatureMethod", "HmacSHA1"), is(parameters+".SignatureMethod", "HmacSHA256")}

	parameterSchemes = slices.Concat([]mutation.Condition{version1}, version2)
	schemes          = slices.Concat([]mutation.Condition{version0}, parameterSchemes)

	asterisks = []mutation.Condition{valueWith("*"), signedField("* in the path", "path", func(path string) bool { return strings.Contains(path, "*") })}

	// rejectsSignature is how a verifier looks from outside when it builds another string to sign than the client did.
	rejectsSignature = mutation.Refuses(http.StatusUnauthorized)
)

func someParameter(name string, holds func(name, value string) bool) mutation.Condition {
	return mutation.Where(name, func(call *mutation.Call) bool {
		return call.Has(parameters) && slices.ContainsFunc(call.Select(parameters)[0].Children, func(p *tree.Node) bool { return holds(p.Name, p.Text) })
	})
}

func valueWith(text string) mutation.Condition {
	return someParameter(fmt.Sprintf("%q in a value", text), func(_, value string) bool { return strings.Contains(value, text) })
}

func signedField(name, field string, holds func(string) bool) mutation.Condition {
	return mutation.Where(name, func(call *mutation.Call) bool { return holds(call.Get(signedRequest + "." + field)) })
}

func withoutPort(call *mutation.Call) {
	call.Set(signedRequest+".host", strings.Split(call.Get(signedRequest+".host"), ":")[0])
}

func addEC2Mutants(m *mutation.Mutants) {
	m.Add("hp-v2.ec2.login", "lacks the version", rejectsSignature).OncePer(schemes...)
	m.Add("hp-v2.ec2.login", "does not store the token", revokesIssuedToken.Only(signing))
	m.Add("hp-v2.ec2.login", "takes the tenant from the key, as Keystone does", mutation.After(func(call *mutation.Call, r *mutation.Response) {
		*r = *logIn(call, owner(call), string(claimedKey(call).Project))
	}).Only(signing))
	m.Add("hp-v2.ec2.migrated-key", "splits at the last colon", rejectsSignature.Only(signedField("two prefixes", "access", func(access string) bool { return strings.Count(access, ":") > 1 }))).OncePer(schemes...)

	m.Add("hp-v2.ec2.version-0-string", "signs every parameter", rejectsSignature.Only(version0, someParameter("a further parameter", func(name, _ string) bool {
		return !slices.Contains([]string{"Action", "Timestamp", "AWSAccessKeyId", "SignatureVersion"}, name)
	})))
	m.Add("hp-v2.ec2.sort-order", "sorts as the other version does", rejectsSignature.Only(someParameter("a name in lower case", func(name, _ string) bool { return unicode.IsLower(rune(name[0])) }))).OncePer(parameterSchemes...)
	m.Add("hp-v2.ec2.sort-order", "sorts the pairs after joining them", rejectsSignature.Only(someParameter("a dotted name", func(name, _ string) bool { return strings.Contains(name, ".") }))).OncePer(parameterSchemes...)
	m.Add("hp-v2.ec2.escaping", "escapes in another way", rejectsSignature).OncePer(parameterSchemes...).OncePer(
		valueWith(" "),
		valueWith("+"),
		valueWith("~"),
		valueWith("&"),
		someParameter("an empty value", func(_, value string) bool { return value == "" }),
		someParameter("a space in a name", func(name, _ string) bool { return strings.Contains(name, " ") }),
	)
	m.Add("hp-v2.ec2.escaping", "signs Latin-1", rejectsSignature.Only(someParameter("outside ASCII", func(_, value string) bool { return isNonASCII(value) }))).OncePer(version2...)
	m.Add("hp-v2.ec2.asterisk", "knows neither spelling", rejectsSignature).OncePer(version2...).OncePer(asterisks...)
	m.Add("hp-v2.ec2.escaped-asterisk", "leaves an asterisk as it is", rejectsSignature).OncePer(version2...).OncePer(asterisks...)
	m.Add("hp-v2.ec2.verb-host-path", "signs the field in another way", rejectsSignature).OncePer(version2...).OncePer(
		mutation.Not(is(signedRequest+".verb", http.MethodGet)),
		signedField("host in upper case", "host", func(host string) bool { return host != strings.ToLower(host) }),
		mutation.Not(is(signedRequest+".path", "/")),
	)
	m.Add("hp-v2.ec2.port", "always strips the port", mutation.Before(withoutPort)).OncePer(version2...)
	m.Add("hp-v2.ec2.port", "never strips the port", rejectsSignature.Only(mutation.Where("signed without the port", func(call *mutation.Call) bool {
		stripped := call.Clone()
		withoutPort(stripped)
		return stripped.Body() != call.Body() && stripped.Forward().OK()
	}))).OncePer(version2...)
	m.Add("hp-v2.ec2.no-path", "signs no path as nothing", rejectsSignature).OncePer(version2...).OncePer(is(signedRequest+".path", ""), mutation.Not(mutation.BodyHas(signedRequest+".path")))
	m.Add("hp-v2.ec2.timestamp", "cannot read epoch seconds", rejectsSignature.Only(mutation.Not(mutation.FieldHas(parameters+".Timestamp", "T")))).OncePer(schemes...)
	m.Add("hp-v2.ec2.timestamp", "crashes on a stale one", mutation.Refuses(http.StatusInternalServerError).Only(staleTimestamp)).OncePer(schemes...)
	m.Add("hp-v2.ec2.sha1-named", "takes any SignatureMethod for version 2", rejectsSignature.Only(mutation.BodyHas(parameters+".SignatureMethod"))).OncePer(version0, version1)
}

var staleTimestamp = mutation.Where("a stale timestamp", func(call *mutation.Call) bool {
	text := call.Get(parameters + ".Timestamp")
	at, err := time.Parse(time.RFC3339, text)
	if seconds, notEpoch := strconv.ParseFloat(text, 64); notEpoch == nil {
		at, err = time.Unix(int64(seconds), 0), nil
	}
	return err == nil && call.Fake.Now().Sub(at).Abs() > 5*time.Minute
})
