package hpv3

import (
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

var generated = mutation.Generated{
	Profile: reports.HPV3, Kind: kind, Permitted: permitted,
	// A client needs the body's token as much as the header's, for the expiry and the catalog.
	NoUsableToken: `: header X-Auth-Token |^(every reply|POST .*): token (dropped|in another case|of another type)$`,
}

func TestGeneratedMutantsAreCaught(t *testing.T) {
	t.Parallel()
	generated.ExpectCaught(t)
}

func TestOneFlawIsOneFinding(t *testing.T) {
	t.Parallel()
	generated.ExpectOneFinding(t)
}

var permitted = []mutation.Permit{
	{Pattern: `header Date `, Reason: "without a usable Date the suite goes by its own clock"},
	{Pattern: `header (Cache-Control|Pragma|Expires) `, Reason: "only the examples of projects have caching headers, and Cache-Control outranks the other two"},
	{Pattern: `^(GET|HEAD) /v3/auth/tokens .*header X-Subject-Token |^HEAD .*header Content-Type `, Reason: "no header of a validation is documented"},
	{Pattern: `^GET /v3/auth/tokens .*(\.link\b|endpoints(\.\*)?\.id changed|catalog(\.\*)? dropped)`, Reason: "a validation may leave out the catalog, and its links are undocumented"},
	{Pattern: `\.(message changed|details (changed|dropped))$`, Reason: "the texts of a fault are free, and its details optional"},
	{Pattern: `^(DELETE /v3/auth/tokens 401|GET /v3/projects/\{id\} (401 XML|404))( XML)?: status swapped`, Reason: "the document allows the other status too"},
	{Pattern: `^GET [^,]*: token\.(domain|project) dropped|project scope: token\.domain dropped|domain scope: token\.project dropped`, Reason: "only an unscoped login is documented to keep an empty scope"},
	{Pattern: `\.link\.xmlns changed`, Reason: "an element of an unknown namespace is a vendor's own, and links are optional"},
	{Pattern: `^GET / 200( XML)?: versions(\.values\.\*\.|\.version\.|\.xmlns |.* in another case$)`, Reason: "the version list is undocumented, and still names its versions"},
	{
		Pattern: `^GET /v3/projects\S* 200 XML: (\S+ in another case|\S*xmlns \w+|\S+\.(description|domain_id|enabled) dropped)$`,
		Reason:  "the XML of projects is undocumented: it must have ids and names, and any other field that it has must be right",
	},
}

func kind(call *mutation.Call, response *mutation.Response) string {
	path := call.Path
	switch {
	case strings.HasPrefix(path, "/v2.0"):
		return ""
	case lookup.Holds(call):
		path = projectsPath + "/{id}"
	case !root.Holds(call):
		path = strings.TrimSuffix(path, "/")
	}
	kind := mutation.RouteKind(call, path, response)
	switch {
	case response.Has("token.project.id"):
		return kind + ", project scope"
	case response.Has("token.domain.id"):
		return kind + ", domain scope"
	}
	return kind
}
