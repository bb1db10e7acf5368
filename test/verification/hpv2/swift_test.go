package hpv2

import (
	"net/http"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

const storageURL = "X-Storage-Url"

func editStorageURLs(edit func(string) string) mutation.Bug {
	return mutation.OnSuccess(func(r *mutation.Response) { r.Header.Set(storageURL, edit(r.Header.Get(storageURL))) })
}

func addSwiftMutants(m *mutation.Mutants) {
	everywhere := pairs(swiftPaths, formats)

	m.Add("hp-v2.swift.login", "sends no X-Auth-Token", dropHeaders("X-Auth-Token")).OncePer(everywhere...)
	m.Add("hp-v2.swift.login", "lacks the path", mutation.Refuses(http.StatusNotFound)).OncePer(swiftPaths...)
	m.Add("hp-v2.swift.login", "does not store the token", revokesIssuedToken.Only(swift))
	m.Add("hp-v2.swift.login", "ignores the tenant", mutation.Before(func(call *mutation.Call) {
		call.Header.Set("X-Auth-User", string(mutation.World.Projects[0].ID)+":"+claimedName(call))
	}).Only(swift))
	m.Add("hp-v2.swift.status", "answers 204", mutation.ReplacesStatus(http.StatusOK, http.StatusNoContent)).OncePer(swiftPaths...)

	m.Add("hp-v2.swift.awkward-user", "refuses a name with an @", mutation.Refuses(http.StatusBadRequest).Only(mutation.HeaderHas("X-Auth-User", "@"))).OncePer(swiftPaths...)
	m.Add("hp-v2.swift.awkward-user", "cuts the password at a colon", mutation.Refuses(http.StatusUnauthorized).Only(mutation.HeaderHas("X-Auth-Key", ":")))

	m.Add("hp-v2.swift.storage-url", "lists only the first URL", editStorageURLs(func(urls string) string {
		return strings.Split(urls, ",")[0]
	})).OncePer(everywhere...)
	for name, replacer := range map[string]*strings.Replacer{
		"separates the URLs by spaces":      strings.NewReplacer(",", " "),
		"lists internal URLs":               strings.NewReplacer(".objects.", ".objects.internal."),
		"puts the tenant's id for its hash": strings.NewReplacer(mutation.World.Projects[0].SwiftAccountHash, string(mutation.World.Projects[0].ID)),
	} {
		m.Add("hp-v2.swift.storage-url", name, editStorageURLs(replacer.Replace).Only(swift))
	}
	m.Add("hp-v2.swift.storage-url", "lists every service of Swift's type", editStorageURLs(func(urls string) string {
		other := mutation.Find(mutation.World.Services, func(s fixtures.Service) bool { return s.Type == "object-store" && s.Name != "Object Storage" })
		return urls + "," + strings.ReplaceAll(other.Endpoints[0].PublicURL, fixtures.TenantIDPlaceholder, string(mutation.World.Projects[0].ID))
	}).Only(swift))

	m.Add("hp-v2.swift.storage-headers", "reads X-Storage-User too", mutation.AcceptsAsIf(func(call *mutation.Call) {
		call.Header.Set("X-Auth-User", call.Header.Get("X-Storage-User"))
		call.Header.Set("X-Auth-Key", call.Header.Get("X-Storage-Pass"))
	})).OncePer(everywhere...)
	m.Add("hp-v2.swift.storage-headers", "refuses everything", mutation.Refuses(http.StatusUnauthorized).Only(swift))
	addRefusalMutants(m, "hp-v2.swift.missing-header", "a missing header", swift, http.StatusUnauthorized).OncePer(everywhere...).OncePer(mutation.WithoutHeader("X-Auth-User"), mutation.WithoutHeader("X-Auth-Key"))
	m.Add("hp-v2.swift.malformed-user", "crashes", mutation.Refuses(http.StatusInternalServerError)).OncePer(everywhere...).OncePer(
		mutation.Not(mutation.HeaderHas("X-Auth-User", ":")),
		mutation.Where("an empty half", func(call *mutation.Call) bool {
			return slices.Contains(strings.Split(call.Header.Get("X-Auth-User"), ":"), "")
		}),
	)
	m.Add("hp-v2.swift.malformed-user", "refuses everything", mutation.Refuses(http.StatusUnauthorized).Only(swift))
	addRefusalMutants(m, "hp-v2.swift.unknown-user", "an unknown user", swift, http.StatusUnauthorized).OncePer(everywhere...)
	addRefusalMutants(m, "hp-v2.swift.wrong-password", "a wrong password", swift, http.StatusUnauthorized).OncePer(everywhere...)
	m.Add("hp-v2.swift.wrong-password", "hands out a live token before it checks the password", acceptsDespite(http.StatusUnauthorized).Only(swift, mutation.Where("live lease", func(call *mutation.Call) bool { return len(issuedTokens(call)) > 0 })))
	m.Add("hp-v2.swift.wrong-password", "refuses, with a token in the header", mutation.After(func(call *mutation.Call, r *mutation.Response) {
		if !r.OK() {
			r.Header.Set("X-Auth-Token", logIn(call, owner(call), "").Get(idPath))
		}
	}).Only(swift))
	addRefusalMutants(m, "hp-v2.swift.exact-password", "a near miss", swift, http.StatusUnauthorized).OncePer(nearMisses...)
	addRefusalMutants(m, "hp-v2.swift.unknown-tenant", "an unknown tenant", swift, http.StatusUnauthorized).OncePer(everywhere...)
	addRefusalMutants(m, "hp-v2.swift.no-role", "a foreign tenant", swift, http.StatusUnauthorized).OncePer(everywhere...)
	addRefusalMutants(m, "hp-v2.swift.disabled-tenant", "a disabled tenant", swift, http.StatusUnauthorized).OncePer(everywhere...)
	addDisablingMutants(m, "hp-v2.swift.disabled", swift).OncePer(everywhere...)

	m.Add("hp-v2.swift.access-key", "leaves out a role", dropLastRole).OncePer(everywhere...)
	m.Add("hp-v2.swift.access-key", "takes keys on all paths but one", mutation.Refuses(http.StatusUnauthorized)).OncePer(swiftPaths...)
	m.Add("hp-v2.swift.access-key", "knows an inactive key, and refuses a live one", mutation.Refuses(http.StatusUnauthorized).Only(swift, mutation.Not(deadKeys[0])))
	m.Add("hp-v2.swift.access-key", "lets a key into any tenant", acceptsDespite(http.StatusUnauthorized).Only(knownKey)).OncePer(swiftPaths...).OncePer(mutation.HeaderHas("X-Auth-User", "8003:"), mutation.HeaderHas("X-Auth-User", "8004:"))
	addDisablingMutants(m, "hp-v2.swift.access-key", swift).OncePer(knownKey).OncePer(swiftPaths...)
	m.Add("hp-v2.swift.invalid-key", "accepts an invalid key", acceptsDespite(http.StatusUnauthorized)).OncePer(invalidKeys...).OncePer(everywhere...)
	addRefusalMutants(m, "hp-v2.swift.dead-key", "a dead key", swift, http.StatusForbidden).OncePer(deadKeys...).OncePer(everywhere...)
	m.Add("hp-v2.swift.dead-key", "answers as the v2.0 login does", mutation.ReplacesStatus(http.StatusForbidden, http.StatusUnauthorized))
}
