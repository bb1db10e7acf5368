package hpv3

import (
	"net/http"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

var nameAlone = mutation.All(mutation.With(userPath+".name"), mutation.Not(mutation.With(userPath+".domain")))

func loginMutants(m *mutation.Mutants) {
	m.Add("hp-v3.login.token-in-header", "sends the token in X-Subject-Token", mutation.OnSuccess(func(r *Response) {
		r.Header.Set(subjectHeader, r.Header.Get(callerHeader))
		r.Header.Del(callerHeader)
	})).Across(secrets...).Across(formatPairs...)
	m.Add("hp-v3.login.token-in-header", "answers 201", mutation.Restatus(http.StatusOK, http.StatusCreated)).Across(secrets...)
	m.Add("hp-v3.login.token-in-header", "does not store the token", mutation.After(func(call *Call, _ *Response) { call.Fake.RevokeAll() })).Across(secrets...)

	m.Add("hp-v3.login.qualified-user", "does not know that form", mutation.Refuses(http.StatusBadRequest)).
		Across(append(qualified(userPath), mutation.All(mutation.With(userPath+".id"), mutation.With(userPath+".domain")))...).Across(formats...)

	m.Add("hp-v3.login.unique-name", "wants a domain", mutation.Refuses(http.StatusBadRequest).Only(nameAlone)).Across(formats...)
	m.Add("hp-v3.login.unique-name", "looks in the default domain only",
		mutation.Before(func(call *Call) { call.SetJSON(userPath+".domain", `{"id":"default"}`) }).Only(nameAlone, sendsJSON))

	takesFirstOfName := mutation.Before(func(call *Call) {
		first := mutation.Find(world.Users, func(u fixtures.User) bool { return u.Name == call.Get(userPath+".name") })
		call.Delete(userPath+".name", userPath+".domain")
		call.Set(userPath+".id", string(first.ID))
		call.Set(userPath+".password", string(first.Password))
	})
	m.Add("hp-v3.login.user-name-per-domain", "issues the token to the first user of that name", takesFirstOfName).
		Across(qualified(userPath)...).Across(formats...)
	m.Add("hp-v3.login.ambiguous-name", "issues the token to the first user of that name", takesFirstOfName.Only(nameAlone)).Across(formats...)
	m.Add("hp-v3.login.ambiguous-name", "crashes on two users", mutation.Restatus(http.StatusUnauthorized, http.StatusInternalServerError))

	m.Add("hp-v3.login.non-ascii", "reads the request as Latin-1", readsLatin1).Across(formats...).Across(mutation.Either(mutation.Escaped)...)
	m.Add("hp-v3.login.non-ascii", "encodes the reply twice", mutation.OnSuccess(func(r *Response) { r.SetBody(mutation.Latin1(r.Body())) })).Across(formats...)
}

func loginRefusalMutants(m *mutation.Mutants) {
	anything := accepts(func(_, _ string) bool { return true })
	m.Add("hp-v3.login.wrong-password", "takes any password", anything.Only(byUserID)).Across(formatPairs...)
	m.Add("hp-v3.login.wrong-password", "takes any password", anything).Across(append(qualified(userPath), nameAlone)...).Across(formats...)
	m.Add("hp-v3.login.wrong-password", "refuses every login", mutation.Refuses(http.StatusUnauthorized))
	m.Add("hp-v3.login.wrong-password", "sends a token with the refusal", mutation.After(func(call *Call, r *Response) {
		r.Header.Set(callerHeader, liveToken(call, "conformance-member"))
	}))

	m.Add("hp-v3.login.exact-secret", "compares as much as was sent", accepts(func(sent, right string) bool { return strings.HasPrefix(right, sent) })).
		Across(secrets...).Across(formats...)
	m.Add("hp-v3.login.exact-secret", "compares as much as it stored", accepts(strings.HasPrefix)).
		Across(secrets...).Across(formats...)
	m.Add("hp-v3.login.exact-secret", "ignores case", accepts(strings.EqualFold)).
		Across(secrets...).Across(formats...)
	m.Add("hp-v3.login.empty-secret", "skips the check of an empty one", accepts(func(sent, _ string) bool { return sent == "" })).
		Across(secrets...).Across(formats...)

	m.Add("hp-v3.login.unknown-user", "answers 404", mutation.Restatus(http.StatusUnauthorized, http.StatusNotFound)).
		Across(namings(userPath)...).Across(formats...)
	m.Add("hp-v3.login.wrong-domain", "ignores the domain", mutation.Ignores(userPath+".domain")).Across(qualified(userPath)...).Across(formats...)

	keyIs := func(name string, holds func(fixtures.AccessKey) bool) Corner {
		return mutation.Where(name, func(call *Call) bool { return byKey.Holds(call) && holds(keyOf(call)) })
	}
	badKeys := []Corner{
		keyIs("unknown key", func(k fixtures.AccessKey) bool { return k.Access == "" }),
		keyIs("inactive key", func(k fixtures.AccessKey) bool { return k.Inactive }),
		keyIs("expired key", func(k fixtures.AccessKey) bool { return !k.Expires.IsZero() }),
	}
	m.Add("hp-v3.login.bad-key", "answers 403", mutation.Restatus(http.StatusUnauthorized, http.StatusForbidden)).Across(badKeys...).Across(formats...)
	m.Add("hp-v3.login.bad-key", "takes any secret", anything).Across(formats...)
	takesKey := mutation.Retry(func(call *Call) {
		live := world.Users[0].AccessKeys[0]
		call.Set(keyPath(call)+".accessKey", live.Access)
		call.Set(keyPath(call)+".secretKey", string(live.Secret))
	})
	m.Add("hp-v3.login.bad-key", "takes the key", takesKey).Across(badKeys...)

	const withScope = "hp-v3.login.refused-with-scope"
	m.Add(withScope, "checks only the role when there is a scope", anything).Across(secrets...).Across(toProject, toDomain).Across(formats...)
	m.Add(withScope, "lets a disabled user in", overlooksDisabling.Only(toProject)).Across(personas...).Across(formats...)
	m.Add(withScope, "takes a dead key", takesKey).Across(badKeys[1:]...).Across(toProject, toDomain).Across(formats...)
	m.Add(withScope, "refuses every scope", mutation.Refuses(http.StatusUnauthorized)).Across(toProject, toDomain)
	m.Add("hp-v3.login.disabled-user", "lets the user in", byLease(overlooksDisabling, nil)).Across(personas...).Across(formats...)
	m.Add("hp-v3.login.disabled-user", "hands out a live token before it looks at the user", byLease(nil, overlooksDisabling)).
		Across(unscoped, toProject).Across(formats...)
	m.Add("hp-v3.login.disabled-user", "answers 401", mutation.Restatus(http.StatusForbidden, http.StatusUnauthorized)).Across(secrets...)
	m.Add("hp-v3.login.disabled-domain", "lets the user in", overlooksDisabling).
		Across(personas...).Across(unscoped, toProject).Across(formats...)
}

func loginRequestMutants(m *mutation.Mutants) {
	unreadable := mutation.Where("unreadable", func(call *Call) bool { return call.Node == nil && call.Sent != "" })
	noIdentity := mutation.All(mutation.With("auth"), mutation.Not(mutation.With("auth.identity")))
	noUser := mutation.All(mutation.With("auth.identity.password"), mutation.Not(byPassword))
	method := func(name string) Corner {
		return mutation.Where("method "+name, func(call *Call) bool { return call.Get("auth.identity.methods.0") == name })
	}
	crashes := mutation.Restatus(http.StatusBadRequest, http.StatusInternalServerError)
	m.Add("hp-v3.login.malformed", "crashes", crashes).Across(unreadable, noIdentity).Across(formats...)
	m.Add("hp-v3.login.malformed", "crashes", crashes).Across(
		mutation.Where("no body", func(call *Call) bool { return call.Sent == "" }),
		mutation.Where("no auth", func(call *Call) bool { return call.Node != nil && !call.Has("auth") }))
	m.Add("hp-v3.login.incomplete", "crashes", crashes).Across(noUser).Across(formats...)
	m.Add("hp-v3.login.incomplete", "crashes", crashes).Across(
		mutation.All(mutation.With("auth.identity"), mutation.Not(mutation.With("auth.identity.methods"))), method("accessKey"), method("token"))
	m.Add("hp-v3.login.malformed", "refuses every login", mutation.Refuses(http.StatusBadRequest))
	m.Add("hp-v3.login.incomplete", "refuses every login", mutation.Refuses(http.StatusBadRequest))

	m.Add("hp-v3.login.unknown-method", "goes by the credentials alone",
		mutation.Before(func(call *Call) { call.Set(methodPath(call), "password") }).Only(byPassword)).Across(formats...)
	m.Add("hp-v3.login.xml-prefix", "matches tags as text", readsNoPrefix)
	m.Add("hp-v3.login.token-in-header", "cannot read the examples' unused declarations", mutation.Refuses(http.StatusBadRequest)).
		Across(mutation.Where("xmlns:ns2", func(call *Call) bool { return strings.Contains(call.Sent, "xmlns:ns2") }))
	m.Add("hp-v3.login.doctype", "reads past a DOCTYPE", allowsDoctype)
	m.Add("hp-v3.login.json-by-default", "prefers XML", mutation.PrefersXML).Across(mutation.VagueAccepts...)
	m.Add("hp-v3.login.charset", "compares the whole Content-Type", mutation.Refuses(http.StatusBadRequest).Only(mutation.HeaderHas("Content-Type", ";"))).Across(formats...)
	m.Add("hp-v3.login.trailing-slash", "has no such route", mutation.Refuses(http.StatusNotFound).Only(slashed)).Across(formats...)
}

func tokenMutants(m *mutation.Mutants) {
	shifts := func(by time.Duration, path string) Bug {
		return mutation.OnSuccess(func(r *Response) { r.Shift(by, path) })
	}
	const expires, issued = "token.expires_at", "token.issued_at"

	m.Add("hp-v3.token.lifetime", "gives one hour", shifts(-11*time.Hour, expires)).Across(secrets...).Across(formats...)
	m.Add("hp-v3.token.lifetime", "gives a day", shifts(12*time.Hour, expires))
	m.Add("hp-v3.token.issued-at", "leaves it at the epoch", mutation.Sets(issued, "1970-01-01T00:00:00.000Z")).Across(formats...)
	m.Add("hp-v3.token.issued-at", "writes local time as UTC", shifts(time.Hour, issued))
	for _, path := range []string{expires, issued} {
		m.Add("hp-v3.token.time-precision", "writes nanoseconds in "+path, shifts(time.Nanosecond, path)).Across(formats...)
	}
	m.Add("hp-v3.token.new", "keeps the time of the user's first login", shifts(-time.Hour, issued)).Across(scopes...).Across(formats...)
	m.Add("hp-v3.token.new", "always lists the token method", mutation.Sets("token.methods.0", "token"))
	m.Add("hp-v3.token.links", "has none on the last role", mutation.Drop("token.roles.-1.link")).Across(scopes...).Across(formats...)

	m.Add("hp-v3.token.expiry", "keeps a token for longer than it says", shifts(-time.Minute, expires)).Across(scopes...)
	m.Add("hp-v3.token.expiry", "drops a token early", shifts(time.Hour, expires)).Across(scopes...)
	m.Add("hp-v3.token.expiry", "extends a token that is used", renews(caller).Only(listing))
}
