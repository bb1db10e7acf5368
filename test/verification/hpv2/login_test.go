package hpv2

import (
	"cmp"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

func addLoginMutants(m *mutation.Mutants) {
	m.Add("hp-v2.login.password", "leaves out a global role", dropLastRole).OncePer(allFormats...)
	m.Add("hp-v2.login.password", "grants a role too many", addAdminRole)
	m.Add("hp-v2.login.password", "answers 203", mutation.ReplacesStatus(http.StatusOK, http.StatusNonAuthoritativeInfo))
	m.Add("hp-v2.login.password", "picks a tenant by itself", mutation.Before(func(call *mutation.Call) {
		call.Set("auth.tenantId", string(mutation.World.Projects[0].ID))
	}))
	m.Add("hp-v2.login.access-key", "does not know access keys", mutation.Refuses(http.StatusBadRequest).Only(byKey)).OncePer(allFormats...)
	m.Add("hp-v2.login.access-key", "gives the key as the user's name", mutation.After(func(call *mutation.Call, r *mutation.Response) {
		r.Set("access.user.name", claimedName(call))
	}))
	m.Add("hp-v2.login.tenant", "ignores the tenant", ignoreTenant).OncePer(namings...).OncePer(allFormats...)
	m.Add("hp-v2.login.tenant", "always takes the user's first tenant", mutation.Before(func(call *mutation.Call) {
		call.Set("auth.tenantId", string(mutation.World.Projects[0].ID))
	}).Only(mutation.BodyHas("auth.tenantId")))
	m.Add("hp-v2.login.access-key-tenant", "ignores the tenant", ignoreTenant).OncePer(namings...).OncePer(allFormats...)

	m.Add("hp-v2.login.lifetime", "issues tokens for half an hour", shiftExpiry(30*time.Minute-lifetime)).OncePer(mutation.WithAndWithout(toTenant)...).OncePer(formats...)
	m.Add("hp-v2.login.lifetime", "writes local time as UTC", shiftExpiry(time.Hour))
	m.Add("hp-v2.login.time-precision", "writes nanoseconds", shiftExpiry(time.Nanosecond)).OncePer(formats...)

	m.Add("hp-v2.login.non-ascii", "reads the body as Latin-1", mutation.Refuses(http.StatusUnauthorized).Only(sent("raw", isNonASCII))).OncePer(formats...)
	m.Add("hp-v2.login.non-ascii", "does not decode escapes", mutation.Refuses(http.StatusUnauthorized).Only(mutation.Escaped)).OncePer(formats...)
	m.Add("hp-v2.login.non-ascii", "mangles the tenant's name", mutation.OnSuccess(func(r *mutation.Response) {
		r.Set("access.token.tenant.name", strings.Trim(strconv.QuoteToASCII(r.Get("access.token.tenant.name")), `"`))
	}))
	for _, field := range []string{"auth.tenantId", "auth.tenantName"} {
		m.Add("hp-v2.login.blank-tenant", "counts a blank field as given", mutation.Refuses(http.StatusBadRequest)).OncePer(is(field, "null"), is(field, ""))
		m.Add("hp-v2.login.blank-tenant-alone", "looks the blank up", mutation.Refuses(http.StatusUnauthorized)).OncePer(is(field, "null"), is(field, ""))
	}

	unknown := mutation.Refuses(http.StatusUnauthorized)
	m.Add("hp-v2.login.awkward-user", "takes what follows an @ for a domain", unknown.Only(mutation.SentWith("@"))).OncePer(formats...)
	m.Add("hp-v2.login.awkward-user", "reads the password as part of a URL", mutation.Before(func(call *mutation.Call) {
		password, _ := url.QueryUnescape(call.Get(passwordLogin + ".password"))
		call.Set(passwordLogin+".password", password)
	}))
	m.Add("hp-v2.login.awkward-tenant", "finds no such tenant", unknown).
		OncePer(mutation.FieldHas("auth.tenantName", " "), mutation.FieldHas("auth.tenantName", "&")).OncePer(byPassword, byKey, rescoping).OncePer(formats...)
	m.Add("hp-v2.login.awkward-tenant", "does not escape the name", mutation.LeavesXMLUnescaped)
	m.Add("hp-v2.login.migrated-key", "takes the prefix for a tenant", unknown.Only(mutation.FieldHas(keyLogin+".accessKey", ":"))).OncePer(formats...)

	m.Add("hp-v2.login.json-by-default", "prefers XML", mutation.PrefersXML).OncePer(mutation.AnyFormatAccepted...)
	m.Add("hp-v2.login.xml-prefix", "matches tags as text", mutation.Refuses(http.StatusBadRequest).Only(mutation.Prefixed)).
		OncePer(mutation.SentWith(":passwordCredentials"), mutation.SentWith(":apiAccessKeyCredentials"), mutation.SentWith(":token"))
	m.Add("hp-v2.login.layout", "reads the body as text", mutation.Refuses(http.StatusBadRequest)).OncePer(mutation.SentWith("{\n"), mutation.SentWith(">\n"), mutation.SentWith("='"))
	m.Add("hp-v2.login.charset", "compares the whole Content-Type", mutation.Refuses(http.StatusBadRequest).Only(mutation.HeaderHas("Content-Type", ";"))).OncePer(formats...)
}

func is(path, text string) mutation.Condition {
	return mutation.Where(fmt.Sprintf("%s is %q", path, text), func(call *mutation.Call) bool { return call.Has(path) && call.Get(path) == text })
}

func ofKind(path string, kind tree.Kind) mutation.Condition {
	return mutation.Where(path+" of the wrong type", func(call *mutation.Call) bool { return call.Has(path) && call.Select(path)[0].Kind == kind })
}

// nearMiss is the condition of the logins whose secret is close to the right one.
func nearMiss(name string, isClose func(given, right string) bool) mutation.Condition {
	return mutation.Where(name, func(call *mutation.Call) bool {
		right := cmp.Or(claimedKey(call).Secret, owner(call).Password)
		return isClose(call.Get(passwordLogin+".password")+call.Get(keyLogin+".secretKey")+call.Header.Get("X-Auth-Key"), string(right))
	})
}

var nearMisses = []mutation.Condition{
	nearMiss("the start of the secret", func(given, right string) bool { return strings.HasPrefix(right, given) }),
	nearMiss("more than the secret", strings.HasPrefix),
	nearMiss("another case", strings.EqualFold),
}

func addLoginRefusalMutants(m *mutation.Mutants) {
	noCredentials := mutation.All(mutation.BodyHas("auth"), mutation.Not(mutation.Where("credentials", mutation.Any(credentials...).Holds)))
	addRefusalMutants(m, "hp-v2.login.id-and-name", "both tenant fields", posting, http.StatusBadRequest).OncePer(allFormats...)
	m.Add("hp-v2.login.access-key-id-and-name", "takes both tenant fields", mutation.Ignores("auth.tenantName").Only(byKey)).OncePer(formats...)
	addRefusalMutants(m, "hp-v2.login.malformed", "a malformed body", posting, http.StatusBadRequest).OncePer(formats...).OncePer(
		emptyBody,
		cutShort,
		noCredentials,
		mutation.Where("another root", func(call *mutation.Call) bool { return call.Node != nil && len(call.Children) > 0 && !call.Has("auth") }),
		sent("bare text", func(body string) bool { return body != "" && !strings.ContainsAny(body, "{<") }),
	)
	addRefusalMutants(m, "hp-v2.login.mistyped", "a value of the wrong type", posting, http.StatusBadRequest).OncePer(
		ofKind("", tree.Array),
		ofKind("auth", tree.Literal),
		ofKind("auth", tree.String),
		ofKind(passwordLogin, tree.String),
	)
	addRefusalMutants(m, "hp-v2.login.unusable-credentials", "unusable credentials", posting, http.StatusBadRequest).OncePer(formats...).OncePer(slices.Concat([]mutation.Condition{
		noCredentials,
	}, pairs([]mutation.Condition{byPassword}, []mutation.Condition{mutation.Not(mutation.BodyHas(passwordLogin + ".username")), mutation.Not(mutation.BodyHas(passwordLogin + ".password"))}))...)

	addRefusalMutants(m, "hp-v2.login.unknown-user", "an unknown user", posting, http.StatusUnauthorized).OncePer(allFormats...)
	addRefusalMutants(m, "hp-v2.login.wrong-password", "a wrong password", posting, http.StatusUnauthorized).OncePer(formats...)
	m.Add("hp-v2.login.wrong-password", "hands out a live token before it checks the password", acceptsDespite(http.StatusUnauthorized).Only(mutation.Where("live lease", func(call *mutation.Call) bool { return call.Memory[record{user: string(owner(call).ID)}.lease()] != "" })))
	addRefusalMutants(m, "hp-v2.login.exact-secret", "a near miss", posting, http.StatusUnauthorized).OncePer(credentials...).OncePer(formats...).OncePer(nearMisses...)
	addRefusalMutants(m, "hp-v2.login.empty-secret", "an empty secret", posting, http.StatusUnauthorized).OncePer(credentials...).OncePer(formats...)
	addRefusalMutants(m, "hp-v2.login.invalid-key", "an invalid key", byKey, http.StatusUnauthorized).OncePer(invalidKeys...).OncePer(formats...)
	addRefusalMutants(m, "hp-v2.login.dead-key", "a dead key", byKey, http.StatusUnauthorized).OncePer(deadKeys...).OncePer(formats...)
	m.Add("hp-v2.login.dead-key", "answers as Swift's login does", mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusForbidden))
	addRefusalMutants(m, "hp-v2.login.unknown-tenant", "an unknown tenant", posting, http.StatusUnauthorized).OncePer(namings...).OncePer(formats...)
	addRefusalMutants(m, "hp-v2.login.access-key-unknown-tenant", "an unknown tenant", byKey, http.StatusUnauthorized).OncePer(namings...).OncePer(formats...)
	m.Add("hp-v2.login.disabled-with-key-lease", "hands out a live token before it looks at the user", acceptsDespite(http.StatusForbidden)).OncePer(byKey, signing)
	addRefusalMutants(m, "hp-v2.login.no-role", "a foreign tenant", toTenant, http.StatusUnauthorized).OncePer(credentials...).OncePer(namings...).OncePer(formats...)
	addRefusalMutants(m, "hp-v2.login.disabled-tenant", "a disabled tenant", toTenant, http.StatusUnauthorized).OncePer(slices.Concat(credentials, []mutation.Condition{rescoping})...).OncePer(namings...).OncePer(formats...)
	addRefusalMutants(m, "hp-v2.login.disabled-tenant", "a disabled tenant", signing, http.StatusUnauthorized)
	const withScope = "hp-v2.login.refused-with-scope"
	addRefusalMutants(m, withScope, "a wrong secret", toTenant, http.StatusUnauthorized).OncePer(credentials...).OncePer(mutation.Not(mutation.Where("dead key", mutation.Any(deadKeys...).Holds))).OncePer(namings...).OncePer(formats...)
	m.Add(withScope, "accepts a dead key", acceptsDespite(http.StatusUnauthorized)).OncePer(namings...).OncePer(deadKeys...).OncePer(formats...)
	addDisablingMutants(m, "hp-v2.login.disabled", posting).OncePer(credentials...).OncePer(mutation.WithAndWithout(toTenant)...).OncePer(formats...)
	for _, operation := range []mutation.Condition{posting, swift} {
		addDisablingMutants(m, "hp-v2.login.disabled-with-lease", operation).OncePer(formats...)
	}
}
