package hpv3

import (
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

func TestPermittedVariationsConform(t *testing.T) {
	t.Parallel()
	mutation.ExpectConformant(t, reports.HPV3, mutation.ForeignNamesakes,
		mutation.Variation{Name: "lower-case headers and long tokens", Options: []fakeserver.Option{fakeserver.WithQuirks(fakeserver.LowercaseHeaders, fakeserver.LongTokens)}},
		mutation.Variation{Name: "a re-scope keeps the id", Differs: keepsID.Only(byToken)},
		mutation.Variation{Name: "another id for every login", Differs: numbersTokens},
		mutation.Variation{Name: "the other status wherever two are allowed", Differs: otherStatuses},
		mutation.Variation{Name: "the other body wherever two are allowed", Differs: otherBodies},
		mutation.Variation{Name: "the role on the user's domain in every token", Differs: listsDomainRole},
		mutation.Variation{Name: "another list of versions", Differs: mutation.OnSuccess(func(r *mutation.Response) {
			r.SetBody(`{"supported":["v2.0","v3"]}`)
		}).Only(root, asksJSON)},
		mutation.Variation{Name: "foreign XML, and projects as child elements", Differs: mutation.After(reshapeXML)},
		mutation.Variation{
			Name: "every SHOULD broken", Differs: breaksShoulds,
			Warned: requirementsWhere(func(r reports.Requirement) bool { return r.Level == reports.Should }),
		},
		mutation.Variation{
			Name:        "no validation and no v2.0",
			Differs:     mutation.Chain(mutation.Refuses(http.StatusMethodNotAllowed).Only(validation), mutation.Refuses(http.StatusNotFound).Only(mutation.Paths("/v2.0/tokens")...), listsOnly("v3.0")),
			Unsupported: requirementsWhere(func(r reports.Requirement) bool { return r.Level == reports.May }),
		},
	)
}

func requirementsWhere(matches func(reports.Requirement) bool) (found []reports.RequirementID) {
	for _, requirement := range specs.Requirements(reports.HPV3) {
		if matches(requirement) {
			found = append(found, requirement.ID)
		}
	}
	return found
}

// keepsID re-scopes as the document has it.
var keepsID = mutation.After(func(call *mutation.Call, r *mutation.Response) {
	if r.OK() {
		r.Header.Set(callerHeader, source(call))
		r.Set("token.expires_at", tokenPlace(source).describe(call).Get("token.expires_at"))
	}
})

var tokenNumber = regexp.MustCompile(`~\d+`)

// numbersTokens gives each login an id of its own, by a suffix that it takes off again.
func numbersTokens(call *mutation.Call) *mutation.Response {
	bare := func(text string) string { return tokenNumber.ReplaceAllString(text, "") }
	for _, name := range []string{callerHeader, subjectHeader} {
		if id := call.Header.Get(name); id != "" {
			call.Header.Set(name, bare(id))
		}
	}
	if call.Path = bare(call.Path); tokenNumber.MatchString(call.Sent) {
		call.SetBody(bare(call.Sent))
	}
	response := call.Forward()
	if id := response.Header.Get(callerHeader); id != "" {
		id += "~" + strconv.Itoa(len(call.Memory))
		call.Memory[id] = "issued"
		response.Header.Set(callerHeader, id)
	}
	return response
}

var withDoctype = mutation.Where("a DOCTYPE", func(call *mutation.Call) bool { return strings.Contains(call.Sent, "<!DOCTYPE") })

var otherStatuses = mutation.Chain(
	mutation.ReplacesStatus(http.StatusForbidden, http.StatusUnauthorized).Only(revocation, mutation.WithoutHeader(callerHeader)),
	mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusForbidden).Only(revocation),
	mutation.ReplacesStatus(http.StatusBadRequest, http.StatusNotFound).Only(revocation),
	mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusNotFound).Only(byToken, unscoped),
	mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusForbidden).Only(mutation.Where("disabled project", func(call *mutation.Call) bool {
		return projectByID(call.Get(projectPath + ".id")).Disabled
	})),
	mutation.ReplacesStatus(http.StatusBadRequest, http.StatusUnauthorized).Only(mutation.BodyHas("auth.identity"), mutation.Not(withDoctype)),
	mutation.ReplacesStatus(http.StatusOK, http.StatusNoContent).Only(mutation.Method(http.MethodHead)),
	mutation.ReplacesStatus(http.StatusNotFound, http.StatusForbidden).Only(lookup),
	whenListing(0, mutation.Refuses(http.StatusNotFound)).Only(withQuery("name"), mutation.Not(withQuery("limit")), mutation.Not(withQuery("marker"))),
)

func editText(r *mutation.Response, edit func(string) string, paths ...string) {
	for _, path := range paths {
		for _, node := range r.Select(path) {
			node.Text = edit(node.Text)
		}
	}
}

var otherBodies = mutation.After(func(_ *mutation.Call, r *mutation.Response) {
	for _, endpoint := range r.Select("token.catalog.*.endpoints.*") {
		if endpoint.Get("interface") != "public" {
			endpoint.Remove()
		}
	}
	alpha := mutation.World.Projects[0]
	editText(r, strings.NewReplacer(alpha.SwiftAccountHash, string(alpha.ID)).Replace, "token.catalog.*.endpoints.*.url")
	editText(r, strings.ToUpper, "token.user.name", "token.project.name", "token.domain.name", "token.roles.*.name", "ArrayList.*.name")
	editText(r, func(text string) string {
		instant, _ := time.Parse(time.RFC3339Nano, text)
		return instant.In(time.FixedZone("", 5*3600+1800)).Format(time.RFC3339)
	}, "token.issued_at", "token.expires_at")
	if r.Has("token.domain.id") {
		r.Delete("token.roles.2", "token.roles.1") // the global ones
	}
	if !r.IsXML() {
		r.SetJSON("token.project.otherAttributes", "{}")
		r.SetJSON("unauthorized.anies", "null")
	}
	r.Delete("unauthorized.details", "forbidden.details")
})

var listsDomainRole = mutation.OnSuccess(func(r *mutation.Response) {
	if user := mutation.World.Users[0]; r.Get("token.user.id") == string(user.ID) && !r.IsXML() && !r.Has("token.domain.id") {
		id := mutation.Find(user.Roles, func(g fixtures.Grant) bool { return g.Domain == fixtures.DefaultDomain }).Role
		role := mutation.Find(mutation.World.Roles, func(role fixtures.Role) bool { return role.ID == id })
		extra := tree.Parse(r.Select("token.roles.0")[0].String())
		extra.Set("id", string(role.ID))
		extra.Set("name", role.Name)
		extra.SetJSON("link", `[{"rel":"self","href":"http://keystone.example.test/v3/roles/`+string(role.ID)+`"}]`)
		r.Select("token.roles")[0].Append(extra)
	}
})

func reshapeXML(_ *mutation.Call, r *mutation.Response) {
	if !r.IsXML() {
		return
	}
	for _, project := range append(listed(r), r.Select("project")...) {
		for _, field := range project.Children {
			if field.Name != "xmlns" {
				field.Kind = tree.Element
			}
		}
	}
	note := tree.Parse(`<v:note xmlns:v="urn:vendor" v:id="1"/>`).Children[0]
	for _, element := range slices.Concat(r.Select("token"), r.Select("token.user"), r.Select("unauthorized")) {
		element.Append(note)
	}
}

var breaksShoulds = mutation.Chain(
	needsTokenForVersions, singularOnly, revokesWith204, allowsDoctype, wantsNoSlash, listsOnly("v2.0"), readsLatin1.Only(mutation.BodyHas(userPath+".name")),
	mutation.IgnoresQuery("name").Only(mutation.Any(withQuery("limit"), withQuery("marker"))),
	setsQuery("enabled", "true").Only(withQuery("enabled")), readsNameAsLatin1,
	mutation.OnSuccess(func(r *mutation.Response) {
		r.Shift(time.Nanosecond, "token.issued_at")
		r.Delete("token.user.link")
		if !r.Has("token.domain.id") {
			r.Delete("token.domain")
		}
		r.Header.Del("Cache-Control")
	}),
)
