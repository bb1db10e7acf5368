package hpv3

import (
	"cmp"
	"net/http"
	"path"
	"strconv"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

// listed returns the projects in a list of either format.
func listed(r *mutation.Response) []*tree.Node {
	return append(r.Select("ArrayList.*"), r.Select("projects.project")...)
}

// whenListing applies a bug where the right list would have so many projects.
func whenListing(count int, bug mutation.Bug) mutation.Bug {
	return bug.Only(listing, mutation.Where(strconv.Itoa(count)+" projects", func(call *mutation.Call) bool { return len(listed(call.Forward())) == count }))
}

// asStranger looks among projects that are not the caller's.
func asStranger(call *mutation.Call) {
	call.Header.Set(callerHeader, liveToken(call, "conformance-stranger"))
}

func setsQuery(name, value string) mutation.Bug {
	return mutation.Before(func(call *mutation.Call) { call.Query.Set(name, value) })
}

func addProjectMutants(m *mutation.Mutants) {
	m.Add("hp-v3.projects.list", "wants another scope", mutation.Refuses(http.StatusUnauthorized).Only(listing)).OncePer(scopedTokensIn(caller)...).OncePer(formats...)

	m.Add("hp-v3.projects.own-only", "hides disabled projects", setsQuery("enabled", "true")).OncePer(scopedTokensIn(caller)...).OncePer(formats...)
	m.Add("hp-v3.projects.own-only", "lists every project of a token's domain", mutation.After(func(call *mutation.Call, r *mutation.Response) {
		asStranger(call)
		r.Select("ArrayList")[0].Append(listed(call.Forward())[0])
	}).Only(listing, asksJSON, scopedTokensIn(caller)[2]))
	m.Add("hp-v3.projects.own-only", "loses a list of one", whenListing(1, mutation.Drops("ArrayList.*", "projects.project"))).OncePer(formats...)
	m.Add("hp-v3.projects.own-only", "takes no roles for no filter", whenListing(0, mutation.Before(asStranger))).OncePer(formats...)
	m.Add("hp-v3.projects.own-only", "has a default limit of three", setsQuery("limit", "3"))

	m.Add("hp-v3.projects.fields", "shows every project as enabled", mutation.OnSuccess(func(r *mutation.Response) { r.SetJSON("ArrayList.*.enabled", "true") }))
	m.Add("hp-v3.projects.fields", "shows the caller's domain", mutation.Sets("ArrayList.*.domain_id", "default"))
	m.Add("hp-v3.projects.fields", "shows every project as enabled in XML", mutation.Sets("projects.project.enabled", "true"))
	m.Add("hp-v3.projects.fields", "leaves out descriptions", mutation.Drops("ArrayList.*.description"))

	m.Add("hp-v3.projects.by-id", "returns the caller's first project",
		mutation.Before(func(call *mutation.Call) { call.Path = path.Join(projectsPath, string(mutation.World.Projects[0].ID)) }).Only(lookup)).OncePer(formats...)
	m.Add("hp-v3.projects.by-id-own-only", "shows anyone's project", mutation.AcceptsAsIf(asStranger)).OncePer(scopedTokensIn(caller)...).OncePer(formats...)
	m.Add("hp-v3.projects.by-id-own-only", "crashes on an unknown id", mutation.Refuses(http.StatusInternalServerError).Only(lookup,
		mutation.Where("unknown", func(call *mutation.Call) bool { return projectByID(path.Base(call.Path)).ID == "" }))).
		OncePer(scopedTokensIn(caller)...).OncePer(formats...)
	m.Add("hp-v3.projects.by-id-own-only", "has no such route", mutation.Refuses(http.StatusNotFound).Only(lookup))

	m.Add("hp-v3.projects.as-in-examples", "has no such route", mutation.Refuses(http.StatusNotFound).Only(slashed)).OncePer(formats...)
	m.Add("hp-v3.projects.as-in-examples", "answers in the request's Content-Type", mutation.PrefersXML.Only(sendsXML))
	m.Add("hp-v3.projects.json-by-default", "prefers XML", mutation.PrefersXML).OncePer(listing, lookup).OncePer(mutation.AnyFormatAccepted...)
	m.Add("hp-v3.projects.no-cache", "lets the list be cached", mutation.DropsHeader("Cache-Control")).OncePer(projectRoutes...)

	m.Add("hp-v3.projects.token-required", "serves anyone", letsAnyoneIn).OncePer(projectRoutes...)
	m.Add("hp-v3.projects.token-required", "answers 403", mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusForbidden))
	m.Add("hp-v3.projects.token-required", "refuses everyone", mutation.Refuses(http.StatusUnauthorized)).OncePer(projectRoutes...)
	m.Add("hp-v3.projects.dead-token", "takes it", letsAnyoneIn).OncePer(deadTokensIn(caller)...).OncePer(projectRoutes...)
	m.Add("hp-v3.projects.disabled-user", "answers 401", mutation.ReplacesStatus(http.StatusForbidden, http.StatusUnauthorized)).OncePer(projectRoutes...)
	m.Add("hp-v3.projects.disabled-user", "serves the user", overlooksDisabling)
	m.Add("hp-v3.projects.disabled-user", "revokes the token for good", revokesOnRefusal(caller))
}

func nameHas(text string) mutation.Condition {
	return mutation.Where("a name with "+strconv.Quote(text), func(call *mutation.Call) bool { return strings.Contains(call.Query.Get("name"), text) })
}

var readsNameAsLatin1 = mutation.Before(func(call *mutation.Call) {
	call.Query.Set("name", mutation.Latin1(call.Query.Get("name")))
}).Only(withQuery("name"))

func addProjectQueryMutants(m *mutation.Mutants) {
	m.Add("hp-v3.projects.name", "ignores it", mutation.IgnoresQuery("name")).OncePer(formats...)
	m.Add("hp-v3.projects.non-ascii-name", "reads it as Latin-1", readsNameAsLatin1).OncePer(formats...)

	completed := func(call *mutation.Call) string {
		return mutation.Find(mutation.World.Projects, func(p fixtures.Project) bool { return strings.HasPrefix(p.Name, call.Query.Get("name")) }).Name
	}
	m.Add("hp-v3.projects.name-no-match", "searches everyone's projects", whenListing(0, mutation.Before(asStranger))).OncePer(formats...)
	m.Add("hp-v3.projects.name-no-match", "matches a prefix", mutation.Before(func(call *mutation.Call) {
		call.Query.Set("name", cmp.Or(completed(call), call.Query.Get("name")))
	})).OncePer(formats...)
	m.Add("hp-v3.projects.name-no-match", "crashes when the database has nothing like it",
		mutation.Refuses(http.StatusInternalServerError).Only(mutation.Where("no match", func(call *mutation.Call) bool { return completed(call) == "" }), mutation.Not(nameHas("%")))).
		OncePer(formats...)
	m.Add("hp-v3.projects.name-no-match", "matches as SQL's LIKE does", mutation.Before(func(call *mutation.Call) {
		call.Query.Set("name", strings.TrimSuffix(call.Query.Get("name"), "%"))
	}).Only(nameHas("%"))).OncePer(formats...)
	m.Add("hp-v3.projects.awkward-name", "finds no such project", setsQuery("name", "none")).OncePer(nameHas(" "), nameHas("&")).OncePer(formats...)
	m.Add("hp-v3.projects.awkward-name", "does not escape the name", mutation.LeavesXMLUnescaped)

	m.Add("hp-v3.projects.enabled", "ignores it", mutation.IgnoresQuery("enabled")).OncePer(formats...)
	m.Add("hp-v3.projects.not-enabled", "takes any value for true", setsQuery("enabled", "true")).OncePer(formats...)

	m.Add("hp-v3.projects.limit", "ignores it", mutation.IgnoresQuery("limit")).OncePer(formats...)
	m.Add("hp-v3.projects.limit", "returns one too few", mutation.Drops("ArrayList.-1"))
	m.Add("hp-v3.projects.marker", "ignores it", mutation.IgnoresQuery("marker")).OncePer(formats...)
	m.Add("hp-v3.projects.marker", "skips one after it", mutation.Drops("ArrayList.0").Only(withQuery("marker")))
	m.Add("hp-v3.projects.marker", "forgets the limit after the first page", mutation.IgnoresQuery("limit").Only(withQuery("marker")))
	m.Add("hp-v3.projects.marker", "starts again after the last page", whenListing(0, mutation.IgnoresQuery("marker")))

	m.Add("hp-v3.projects.marker-alone", "ignores it", mutation.IgnoresQuery("marker").Only(mutation.Not(withQuery("limit")))).OncePer(formats...)
	m.Add("hp-v3.projects.marker-with-enabled", "filters a page after cutting it", mutation.Chain(mutation.OnSuccess(func(r *mutation.Response) {
		for _, project := range listed(r) {
			if project.Get("enabled") == "false" {
				project.Remove()
			}
		}
	}), mutation.IgnoresQuery("enabled")).Only(withQuery("enabled"))).OncePer(formats...)
	m.Add("hp-v3.projects.default-limit", "has none", setsQuery("limit", "1000").Only(listing, mutation.Not(withQuery("limit")))).OncePer(formats...)

	m.Add("hp-v3.projects.name-excludes-paging", "drops the name", mutation.IgnoresQuery("name")).OncePer(withQuery("limit"), withQuery("marker")).OncePer(formats...)
	m.Add("hp-v3.projects.name-excludes-paging", "refuses every name", mutation.Refuses(http.StatusBadRequest).Only(withQuery("name")))
	m.Add("hp-v3.projects.malformed-limit", "ignores it", mutation.AcceptsAsIf(func(call *mutation.Call) { call.Query.Del("limit") })).OncePer(formats...)
	m.Add("hp-v3.projects.odd-paging", "crashes", mutation.Refuses(http.StatusInternalServerError)).OncePer(withQuery("marker"),
		mutation.Where("negative limit", func(call *mutation.Call) bool { return strings.HasPrefix(call.Query.Get("limit"), "-") }),
		mutation.Where("limit of zero", func(call *mutation.Call) bool { return call.Query.Get("limit") == "0" })).OncePer(formats...)
}
