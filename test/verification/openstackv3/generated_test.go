package openstackv3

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
	Profile: reports.OpenStackV3, Kind: kind,
	NoUsableToken: `^(every reply|POST /v3/auth/tokens 201, (project|no) scope): (header X-Subject-Token|token) `,
	// A login and a validation have only to agree on ids that the world does not give, and on fields that Kilo lacks.
	LegalEverywhere: `audit_ids\.\* changed|catalog\.\*\.(endpoints\.\*\.)?id changed|^token\.(is_domain|user\.password_expires_at) dropped`,
	Permitted: []mutation.Permit{
		{Pattern: `header Date `, Reason: "Without a usable Date, time is judged by our clock."},
		{Pattern: `header (Vary|Location|X-Openstack-Request-Id) `, Reason: "The document does not mention the header, and no client needs it."},
		{Pattern: `header Www-Authenticate changed`, Reason: "Any challenge will do."},
		{Pattern: `(ec2tokens|s3tokens|auth/(projects|domains|catalog|system)) 401: header Www-Authenticate dropped`, Reason: "A challenge is asked of the documented routes only."},
		{Pattern: `^HEAD .*header Content-Type `, Reason: "A reply with no body needs no type."},
		{Pattern: ` (405|413): (error|header Content-Type)`, Reason: "The body of a 405 or 413 often comes from a web server in front, and Keystone's own is no fault body."},
		{Pattern: `error\.(message|title) changed`, Reason: "Message texts are never asserted."},
		{Pattern: `error\.identity(\.methods)? dropped`, Reason: "Listing the supported methods is optional."},
		{Pattern: `^POST \S+ 404: status swapped`, Reason: "A dead token or an unknown key may be 401 or 404."},
		{Pattern: `(ec2|s3)tokens 403: status swapped`, Reason: "A caller who is no service may be refused with 401 or 403."},
		{Pattern: `s3tokens 200.*: token\.(audit_ids|catalog|methods|issued_at|expires_at|is_domain|user\.password_expires_at)\b`, Reason: "An S3 front end gets no token, and reads only the user, project and roles."},
		{Pattern: `token\.roles\.\*\.(description|domain_id|options) `, Reason: "Keystone adds these to the roles of a trust's token alone, and no client reads them."},
		{Pattern: `receipt\.issued_at `, Reason: "No client reads when a receipt was issued."},
		{Pattern: `access_rules\.\*\.id `, Reason: "Keystone added the field after Kilo, and clients do without it."},
		{Pattern: `^POST .*access_rules dropped`, Reason: "Access rules matter to the validator, so a login may leave them out."},
		{Pattern: `: (\w+\.\*\.)?links\b|: (projects|domains)\.\*\.(description|is_domain|options|parent_id|tags) `, Reason: "Links, and the attributes of a listed project or domain, belong to the admin API."},
		{Pattern: `: version\S*\.(id changed|updated (changed|dropped)|type changed)`, Reason: "Any v3.N will do, and clients read neither its date nor its vendor media type."},
	},
}

func kind(c *mutation.Call, r *mutation.Response) string {
	kind := mutation.RouteKind(c, strings.TrimSuffix(c.Path, "/"), r)
	switch {
	case isAdminAPI.Holds(c), strings.HasPrefix(c.Path, "/v2.0"):
		return ""
	case !r.Has("token") || c.Method == http.MethodHead:
		return kind
	case r.Has("token.application_credential"):
		return kind + ", application credential"
	}
	return kind + ", " + scopeOf(r) + " scope"
}
