package hpv3

import (
	"net/http"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

const lifetime = 12 * time.Hour

var nameAlone = mutation.All(mutation.BodyHas(userPath+".name"), mutation.Not(mutation.BodyHas(userPath+".domain")))

func addLoginMutants(m *mutation.Mutants) {
	m.Add("hp-v3.login.token-in-header", "sends the token in X-Subject-Token", mutation.OnSuccess(func(r *mutation.Response) {
		r.Header.Set(subjectHeader, r.Header.Get(callerHeader))
		r.Header.Del(callerHeader)
	})).OncePer(secrets...).OncePer(formatPairs...)
	m.Add("hp-v3.login.token-in-header", "answers 201", mutation.ReplacesStatus(http.StatusOK, http.StatusCreated)).OncePer(secrets...)
	m.Add("hp-v3.login.token-in-header", "does not store the token", mutation.After(func(call *mutation.Call, _ *mutation.Response) { call.Fake.RevokeAll() })).OncePer(secrets...)

	m.Add("hp-v3.login.qualified-user", "does not know that form", mutation.Refuses(http.StatusBadRequest)).
		OncePer(append(qualified(userPath), mutation.All(mutation.BodyHas(userPath+".id"), mutation.BodyHas(userPath+".domain")))...).OncePer(formats...)

	m.Add("hp-v3.login.unique-name", "wants a domain", mutation.Refuses(http.StatusBadRequest).Only(nameAlone)).OncePer(formats...)
	m.Add("hp-v3.login.unique-name", "looks in the default domain only",
		mutation.Before(func(call *mutation.Call) { call.SetJSON(userPath+".domain", `{"id":"default"}`) }).Only(nameAlone, sendsJSON))

	takesFirstOfName := mutation.Before(func(call *mutation.Call) {
		first := mutation.Find(mutation.World.Users, func(u fixtures.User) bool { return u.Name == call.Get(userPath+".name") })
		call.Delete(userPath+".name", userPath+".domain")
		call.Set(userPath+".id", string(first.ID))
		call.Set(userPath+".password", string(first.Password))
	})
	m.Add("hp-v3.login.user-name-per-domain", "issues the token to the first user of that name", takesFirstOfName).
		OncePer(qualified(userPath)...).OncePer(formats...)
	m.Add("hp-v3.login.ambiguous-name", "issues the token to the first user of that name", takesFirstOfName.Only(nameAlone)).OncePer(formats...)
	m.Add("hp-v3.login.ambiguous-name", "crashes on two users", mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusInternalServerError))

	m.Add("hp-v3.login.awkward-user", "takes what follows an @ for a domain", mutation.Refuses(http.StatusUnauthorized).Only(mutation.SentWith("@"))).OncePer(formats...)

	m.Add("hp-v3.login.non-ascii", "reads the request as Latin-1", readsLatin1).OncePer(formats...).OncePer(mutation.WithAndWithout(mutation.Escaped)...)
	m.Add("hp-v3.login.non-ascii", "encodes the reply twice", mutation.OnSuccess(func(r *mutation.Response) { r.SetBody(mutation.Latin1(r.Body())) })).OncePer(formats...)
}

func addLoginRefusalMutants(m *mutation.Mutants) {
	anything := acceptsSecretIf(func(_, _ string) bool { return true })
	m.Add("hp-v3.login.wrong-password", "takes any password", anything.Only(byUserID)).OncePer(formatPairs...)
	m.Add("hp-v3.login.wrong-password", "takes any password", anything).OncePer(append(qualified(userPath), nameAlone)...).OncePer(formats...)
	m.Add("hp-v3.login.wrong-password", "refuses every login", mutation.Refuses(http.StatusUnauthorized))
	m.Add("hp-v3.login.wrong-password", "sends a token with the refusal", mutation.After(func(call *mutation.Call, r *mutation.Response) {
		r.Header.Set(callerHeader, liveToken(call, "conformance-member"))
	}))

	m.Add("hp-v3.login.exact-secret", "compares as much as was sent", acceptsSecretIf(func(sent, right string) bool { return strings.HasPrefix(right, sent) })).
		OncePer(secrets...).OncePer(formats...)
	m.Add("hp-v3.login.exact-secret", "compares as much as it stored", acceptsSecretIf(strings.HasPrefix)).
		OncePer(secrets...).OncePer(formats...)
	m.Add("hp-v3.login.exact-secret", "ignores case", acceptsSecretIf(strings.EqualFold)).
		OncePer(secrets...).OncePer(formats...)
	m.Add("hp-v3.login.empty-secret", "skips the check of an empty one", acceptsSecretIf(func(sent, _ string) bool { return sent == "" })).
		OncePer(secrets...).OncePer(formats...)

	m.Add("hp-v3.login.unknown-user", "answers 404", mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusNotFound)).
		OncePer(namings(userPath)...).OncePer(formats...)
	m.Add("hp-v3.login.wrong-domain", "ignores the domain", mutation.Ignores(userPath+".domain")).OncePer(qualified(userPath)...).OncePer(formats...)

	keyIs := func(name string, holds func(fixtures.AccessKey) bool) mutation.Condition {
		return mutation.Where(name, func(call *mutation.Call) bool { return byKey.Holds(call) && holds(keyOf(call)) })
	}
	badKeys := []mutation.Condition{
		keyIs("unknown key", func(k fixtures.AccessKey) bool { return k.Access == "" }),
		keyIs("inactive key", func(k fixtures.AccessKey) bool { return k.Inactive }),
		keyIs("expired key", func(k fixtures.AccessKey) bool { return !k.Expires.IsZero() }),
	}
	m.Add("hp-v3.login.bad-key", "answers 403", mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusForbidden)).OncePer(badKeys...).OncePer(formats...)
	m.Add("hp-v3.login.bad-key", "takes any secret", anything).OncePer(formats...)
	takesKey := mutation.AcceptsAsIf(func(call *mutation.Call) {
		live := mutation.World.Users[0].AccessKeys[0]
		call.Set(keyPath(call)+".accessKey", live.Access)
		call.Set(keyPath(call)+".secretKey", string(live.Secret))
	})
	m.Add("hp-v3.login.bad-key", "takes the key", takesKey).OncePer(badKeys...)

	const withScope = "hp-v3.login.refused-with-scope"
	m.Add(withScope, "checks only the role when there is a scope", anything).OncePer(secrets...).OncePer(toProject, toDomain).OncePer(formats...)
	m.Add(withScope, "lets a disabled user in", overlooksDisabling.Only(toProject)).OncePer(userLogins...).OncePer(formats...)
	m.Add(withScope, "takes a dead key", takesKey).OncePer(badKeys[1:]...).OncePer(toProject, toDomain).OncePer(formats...)
	m.Add(withScope, "refuses every scope", mutation.Refuses(http.StatusUnauthorized)).OncePer(toProject, toDomain)
	m.Add("hp-v3.login.disabled-user", "lets the user in", firstAndLater(overlooksDisabling, nil)).OncePer(userLogins...).OncePer(formats...)
	m.Add("hp-v3.login.disabled-user", "hands out a live token before it looks at the user", firstAndLater(nil, overlooksDisabling)).
		OncePer(unscoped, toProject).OncePer(formats...)
	m.Add("hp-v3.login.disabled-user", "answers 401", mutation.ReplacesStatus(http.StatusForbidden, http.StatusUnauthorized)).OncePer(secrets...)
	m.Add("hp-v3.login.disabled-with-key", "hands out a live token before it looks at the user", overlooksDisabling.Only(byKey)).OncePer(unscoped, toProject)
	m.Add("hp-v3.login.disabled-domain", "lets the user in", overlooksDisabling).
		OncePer(userLogins...).OncePer(unscoped, toProject).OncePer(formats...)
}

func addLoginRequestMutants(m *mutation.Mutants) {
	unreadable := mutation.Where("unreadable", func(call *mutation.Call) bool { return call.Node == nil && call.Sent != "" })
	noIdentity := mutation.All(mutation.BodyHas("auth"), mutation.Not(mutation.BodyHas("auth.identity")))
	noUser := mutation.All(mutation.BodyHas("auth.identity.password"), mutation.Not(byPassword))
	method := func(name string) mutation.Condition {
		return mutation.Where("method "+name, func(call *mutation.Call) bool { return call.Get("auth.identity.methods.0") == name })
	}
	crashes := mutation.ReplacesStatus(http.StatusBadRequest, http.StatusInternalServerError)
	m.Add("hp-v3.login.malformed", "crashes", crashes).OncePer(unreadable, noIdentity).OncePer(formats...)
	m.Add("hp-v3.login.malformed", "crashes", crashes).OncePer(
		mutation.Where("no body", func(call *mutation.Call) bool { return call.Sent == "" }),
		mutation.Where("no auth", func(call *mutation.Call) bool { return call.Node != nil && !call.Has("auth") }))
	m.Add("hp-v3.login.incomplete", "crashes", crashes).OncePer(noUser).OncePer(formats...)
	m.Add("hp-v3.login.incomplete", "crashes", crashes).OncePer(
		mutation.All(mutation.BodyHas("auth.identity"), mutation.Not(mutation.BodyHas("auth.identity.methods"))), method("accessKey"), method("token"))
	m.Add("hp-v3.login.malformed", "refuses every login", mutation.Refuses(http.StatusBadRequest))
	m.Add("hp-v3.login.incomplete", "refuses every login", mutation.Refuses(http.StatusBadRequest))

	m.Add("hp-v3.login.unknown-method", "goes by the credentials alone",
		mutation.Before(func(call *mutation.Call) { call.Set(methodPath(call), "password") }).Only(byPassword)).OncePer(formats...)
	m.Add("hp-v3.login.xml-prefix", "matches tags as text", mutation.Refuses(http.StatusBadRequest).Only(mutation.Prefixed)).
		OncePer(mutation.SentWith(":user "), mutation.SentWith(":accessKey "), mutation.SentWith(":token "))
	m.Add("hp-v3.login.layout", "reads the body as text", mutation.Refuses(http.StatusBadRequest)).
		OncePer(mutation.SentWith("{\n"), mutation.SentWith(">\n"), mutation.SentWith("='"))
	m.Add("hp-v3.login.token-in-header", "cannot read the examples' unused declarations", mutation.Refuses(http.StatusBadRequest)).
		OncePer(mutation.Where("xmlns:ns2", func(call *mutation.Call) bool { return strings.Contains(call.Sent, "xmlns:ns2") }))
	m.Add("hp-v3.login.doctype", "reads past a DOCTYPE", allowsDoctype)
	m.Add("hp-v3.login.json-by-default", "prefers XML", mutation.PrefersXML).OncePer(mutation.AnyFormatAccepted...)
	m.Add("hp-v3.login.charset", "compares the whole Content-Type", mutation.Refuses(http.StatusBadRequest).Only(mutation.HeaderHas("Content-Type", ";"))).OncePer(formats...)
	m.Add("hp-v3.login.trailing-slash", "has no such route", wantsNoSlash).OncePer(formats...)
}

func addTokenMutants(m *mutation.Mutants) {
	shifts := func(by time.Duration, path string) mutation.Bug {
		return mutation.OnSuccess(func(r *mutation.Response) { r.Shift(by, path) })
	}
	const expires, issued = "token.expires_at", "token.issued_at"

	m.Add("hp-v3.token.lifetime", "gives one hour", shifts(-11*time.Hour, expires)).OncePer(secrets...).OncePer(formats...)
	m.Add("hp-v3.token.lifetime", "gives a day", shifts(12*time.Hour, expires))
	m.Add("hp-v3.token.issued-at", "leaves it at the epoch", mutation.Sets(issued, "1970-01-01T00:00:00.000Z")).OncePer(formats...)
	m.Add("hp-v3.token.issued-at", "writes local time as UTC", shifts(time.Hour, issued))
	for _, path := range []string{expires, issued} {
		m.Add("hp-v3.token.time-precision", "writes nanoseconds in "+path, shifts(time.Nanosecond, path)).OncePer(formats...)
	}
	m.Add("hp-v3.token.new", "keeps the time of the user's first login", shifts(-time.Hour, issued)).OncePer(scopes...).OncePer(formats...)
	m.Add("hp-v3.token.new", "always lists the token method", mutation.Sets("token.methods.0", "token"))
	m.Add("hp-v3.token.links", "has none on the last role", mutation.Drops("token.roles.-1.link")).OncePer(scopes...).OncePer(formats...)

	m.Add("hp-v3.token.expiry", "keeps a token for longer than it says", shifts(-time.Minute, expires)).OncePer(scopes...)
	m.Add("hp-v3.token.expiry", "drops a token early", shifts(time.Hour, expires)).OncePer(scopes...)
	m.Add("hp-v3.token.expiry", "wants five minutes to spare", mutation.Refuses(http.StatusUnauthorized).Only(listing, mutation.Where("near its end", func(call *mutation.Call) bool {
		at, _ := time.Parse(time.RFC3339Nano, tokenPlace(caller).describe(call).Get(expires))
		return at.Sub(call.Fake.Now()) < 5*time.Minute
	})))
	m.Add("hp-v3.token.key-expiry", "keeps a key's token for longer than it says", shifts(-time.Minute, expires).Only(byKey))
	m.Add("hp-v3.token.second-login", "goes by the expiry from before the second login", mutation.Refuses(http.StatusUnauthorized).Only(listing,
		mutation.Where("issued a lifetime ago", func(call *mutation.Call) bool {
			at, _ := time.Parse(time.RFC3339Nano, tokenPlace(caller).describe(call).Get(issued))
			return call.Fake.Now().Sub(at) > lifetime
		})))
	m.Add("hp-v3.token.expiry", "extends a token that is used", renews(caller).Only(listing))
}
