package openstackv2

import (
	"net/http"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

func TestGeneratedMutantsAreCaught(t *testing.T) {
	t.Parallel()
	generated.ExpectCaught(t)
}

func TestOneFlawIsOneFinding(t *testing.T) {
	t.Parallel()
	generated.ExpectOneFinding(t)
}

var generated = mutation.Generated{
	Profile: reports.OpenStackV2, Kind: replyKind, Permitted: permitted,
	NoUsableToken:   `^(every reply|POST /v2\.0/tokens 200(, unscoped)?): access(\.token(\.id)?)? (dropped|changed|in another case|of another type)$`,
	LegalEverywhere: `audit_ids( dropped|\.\* changed)`,
}

var permitted = []mutation.Permit{
	{Pattern: `header Date `, Reason: "Without a usable Date, time is judged by our clock."},
	{Pattern: `header (Vary|Allow|Www-Authenticate|X-Openstack-Request-Id) `, Reason: "The document mentions no such header, and no v2.0 client needs it."},
	{Pattern: `^HEAD .*header Content-Type `, Reason: "A reply with no body needs no type."},
	{Pattern: `\.message changed`, Reason: "Message texts are never asserted."},
	{Pattern: `\.code of another type`, Reason: "The 2011 server sent a fault's code as a string."},
	{Pattern: `^PATCH .*: (badMethod|header Content-Type)`, Reason: "The body of a 405 is judged on one method, and the status on two."},
	{Pattern: `ec2tokens 400: status swapped`, Reason: "This reply only tells whether the route exists."},
	{
		Pattern: `: access\.(metadata(\.is_admin)?|token\.audit_ids|user\.username) dropped|metadata\.is_admin (of|in)|endpoints\.\*\.id `,
		Reason:  "The document does not have the field, and no client needs it.",
	},
	{Pattern: `(_links|issued_at|tenantId|roles\.\*\.id|tenant\.enabled) dropped`, Reason: "One of the two reference servers does without the field."},
	{
		Pattern: `^(GET .*|.*unscoped): access\.serviceCatalog dropped`,
		Reason:  "Kilo sends no catalog on validation, and an unscoped token needs none.",
	},
	{Pattern: `\.version(Id|Info|List|\.\w+)? dropped`, Reason: "Kilo has no place for an endpoint's version."},
	{Pattern: `unscoped: access\.(user\.roles|metadata\.roles|token\.tenant) dropped`, Reason: "What is empty may be left out."},
	{
		Pattern: `^GET .*unscoped: access\.serviceCatalog\.`,
		Reason:  "Only a v3 token for a domain or the system has that catalog. v2.0 may refuse such a token, so only its roles and tenant are judged.",
	},
	{
		Pattern: `(tenants 403|403, by token): status swapped`,
		Reason:  "The token of a disabled user, or one that may not be exchanged, is refused with 401 or 403.",
	},
	{Pattern: `\.description (changed|dropped)`, Reason: "A description is optional, and free text."},
	{Pattern: `: version\S*\.(updated (changed|dropped)|type changed)`, Reason: "Clients read neither a version's date nor its vendor media type."},
	{
		Pattern: `: extensions( of another type|\.values\.\*( dropped|\.\w+ changed|\.(links|updated) dropped))`,
		Reason:  "A server has what extensions it likes, in a bare list or under values.",
	},
}

func replyKind(c *mutation.Call, r *mutation.Response) string {
	if strings.HasPrefix(c.Path, "/v3") {
		return ""
	}
	route := strings.TrimSuffix(c.Path, "/")
	if token := c.TokenIn(subject); token != "" {
		route = strings.Replace(route, token, "{id}", 1)
	}
	kind := mutation.RouteKind(c, route, r)
	if exchange.Holds(c) {
		kind += ", by token"
	}
	if r.Has("access") && !r.Has(tenant+".id") && c.Method != http.MethodHead {
		kind += ", unscoped"
	}
	return kind
}
