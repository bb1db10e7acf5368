package hpv2

import (
	"cmp"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

func loginMutants(m *mutants) {
	m.add("hp-v2.login.password", "leaves out a global role", dropLastRole, allFormats)
	m.add("hp-v2.login.password", "grants a role too many", addAdminRole)
	m.add("hp-v2.login.password", "answers 203", mutation.ReplacesStatus(http.StatusOK, http.StatusNonAuthoritativeInfo))
	m.add("hp-v2.login.password", "picks a tenant by itself", mutation.Before(func(call *mutation.Call) {
		call.Set("auth.tenantId", string(world.Projects[0].ID))
	}))
	m.add("hp-v2.login.access-key", "does not know access keys", mutation.Refuses(http.StatusBadRequest), byKey, allFormats)
	m.add("hp-v2.login.access-key", "gives the key as the user's name", mutation.After(func(call *mutation.Call, r *mutation.Response) {
		r.Set("access.user.name", claimedName(call))
	}))
	m.add("hp-v2.login.tenant", "ignores the tenant", ignoreTenant, namings, allFormats)
	m.add("hp-v2.login.tenant", "always takes the user's first tenant", mutation.Before(func(call *mutation.Call) {
		call.Set("auth.tenantId", string(world.Projects[0].ID))
	}), with("auth.tenantId"))
	m.add("hp-v2.login.access-key-tenant", "ignores the tenant", ignoreTenant, namings, allFormats)

	m.add("hp-v2.login.lifetime", "issues tokens for half an hour", shiftExpiry(30*time.Minute-lifetime), either(toTenant), formats)
	m.add("hp-v2.login.lifetime", "writes local time as UTC", shiftExpiry(time.Hour))
	m.add("hp-v2.login.time-precision", "writes nanoseconds", shiftExpiry(time.Nanosecond), formats)

	m.add("hp-v2.login.non-ascii", "reads the body as Latin-1", mutation.Refuses(http.StatusUnauthorized), sent("raw", isNonASCII), formats)
	m.add("hp-v2.login.non-ascii", "does not decode escapes", mutation.Refuses(http.StatusUnauthorized), corners{mutation.Escaped}, formats)
	m.add("hp-v2.login.non-ascii", "mangles the tenant's name", mutation.OnSuccess(func(r *mutation.Response) {
		r.Set("access.token.tenant.name", strings.Trim(strconv.QuoteToASCII(r.Get("access.token.tenant.name")), `"`))
	}))
	for _, field := range []string{"auth.tenantId", "auth.tenantName"} {
		m.add("hp-v2.login.blank-tenant", "counts a blank field as given", mutation.Refuses(http.StatusBadRequest), oneOf(is(field, "null"), is(field, "")))
		m.add("hp-v2.login.blank-tenant-alone", "looks the blank up", mutation.Refuses(http.StatusUnauthorized), oneOf(is(field, "null"), is(field, "")))
	}

	m.add("hp-v2.login.json-by-default", "prefers XML", mutation.PrefersXML, mutation.AnyFormatAccepted)
	m.add("hp-v2.login.xml-prefix", "matches tags as text", mutation.Refuses(http.StatusBadRequest), corners{mutation.Prefixed},
		either(sent("an access key", func(body string) bool { return strings.Contains(body, "accessKey") })))
	m.add("hp-v2.login.charset", "compares the whole Content-Type", mutation.Refuses(http.StatusBadRequest), headerHas("Content-Type", ";"), formats)
}

func is(path, text string) corners {
	return where(fmt.Sprintf("%s is %q", path, text), func(call *mutation.Call) bool { return call.Has(path) && call.Get(path) == text })
}

func ofKind(path string, kind tree.Kind) corners {
	return where(path+" of the wrong type", func(call *mutation.Call) bool { return call.Has(path) && call.Select(path)[0].Kind == kind })
}

// nearMiss is the corner of the logins whose secret is close to the right one.
func nearMiss(name string, isClose func(given, right string) bool) corners {
	return where(name, func(call *mutation.Call) bool {
		right := cmp.Or(claimedKey(call).Secret, owner(call).Password)
		return isClose(call.Get(passwordLogin+".password")+call.Get(keyLogin+".secretKey"), string(right))
	})
}

func loginRefusalMutants(m *mutants) {
	noCredentials := with("auth").and(not(where("credentials", credentials.holds)))
	m.addRefusal("hp-v2.login.id-and-name", "both tenant fields", posting, http.StatusBadRequest, allFormats)
	m.addRefusal("hp-v2.login.malformed", "a malformed body", posting, http.StatusBadRequest, formats, oneOf(
		emptyBody, cutShort, noCredentials,
		where("another root", func(call *mutation.Call) bool { return call.Node != nil && len(call.Children) > 0 && !call.Has("auth") }),
		sent("bare text", func(body string) bool { return body != "" && !strings.ContainsAny(body, "{<") }),
	))
	m.addRefusal("hp-v2.login.mistyped", "a value of the wrong type", posting, http.StatusBadRequest, oneOf(
		ofKind("", tree.Array), ofKind("auth", tree.Literal), ofKind("auth", tree.String), ofKind(passwordLogin, tree.String),
	))
	m.addRefusal("hp-v2.login.unusable-credentials", "unusable credentials", posting, http.StatusBadRequest, formats, oneOf(
		noCredentials, byPassword.and(oneOf(not(with(passwordLogin+".username")), not(with(passwordLogin+".password")))),
	))

	m.addRefusal("hp-v2.login.unknown-user", "an unknown user", posting, http.StatusUnauthorized, allFormats)
	m.addRefusal("hp-v2.login.wrong-password", "a wrong password", posting, http.StatusUnauthorized, formats)
	m.add("hp-v2.login.wrong-password", "hands out a live token before it checks the password", admit(http.StatusUnauthorized),
		where("live lease", func(call *mutation.Call) bool { return call.Memory[record{user: string(owner(call).ID)}.lease()] != "" }))
	m.addRefusal("hp-v2.login.exact-secret", "a near miss", posting, http.StatusUnauthorized, credentials, formats, oneOf(
		nearMiss("the start of the secret", func(given, right string) bool { return strings.HasPrefix(right, given) }),
		nearMiss("more than the secret", strings.HasPrefix),
		nearMiss("another case", strings.EqualFold),
	))
	m.addRefusal("hp-v2.login.empty-secret", "an empty secret", posting, http.StatusUnauthorized, credentials, formats)
	m.addRefusal("hp-v2.login.invalid-key", "an invalid key", byKey, http.StatusUnauthorized, invalidKeys, formats)
	m.addRefusal("hp-v2.login.dead-key", "a dead key", byKey, http.StatusUnauthorized, deadKeys, formats)
	m.add("hp-v2.login.dead-key", "answers as Swift's login does", mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusForbidden))
	m.addRefusal("hp-v2.login.unknown-tenant", "an unknown tenant", posting, http.StatusUnauthorized, namings, formats)
	m.addRefusal("hp-v2.login.no-role", "a foreign tenant", toTenant, http.StatusUnauthorized, credentials, namings, formats)
	m.addRefusal("hp-v2.login.disabled-tenant", "a disabled tenant", toTenant, http.StatusUnauthorized, oneOf(credentials, rescoping), namings, formats)
	m.addRefusal("hp-v2.login.disabled-tenant", "a disabled tenant", signing, http.StatusUnauthorized)
	const withScope = "hp-v2.login.refused-with-scope"
	m.addRefusal(withScope, "a wrong secret", toTenant, http.StatusUnauthorized, credentials, not(where("dead key", deadKeys.holds)), namings, formats)
	m.add(withScope, "accepts a dead key", admit(http.StatusUnauthorized), namings, deadKeys, formats)
	m.addOutage("hp-v2.login.disabled", posting, credentials, either(toTenant), formats)
	m.addOutage("hp-v2.login.disabled-with-lease", oneOf(posting, swift), formats)
}
