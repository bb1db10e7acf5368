package hpv2

import (
	"crypto/hmac"
	"crypto/sha1"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

func quirks(list ...fakeserver.Quirk) []fakeserver.Option {
	return []fakeserver.Option{fakeserver.WithQuirks(list...)}
}

func TestPermittedVariations(t *testing.T) {
	t.Parallel()
	mutation.ExpectConformant(t, reports.HPV2, slices.Concat(spellings, readings, omissions)...)
}

// spellings say what the fake says in another way.
var spellings = []mutation.Variation{
	mutation.ForeignNamesakes,
	{Name: "long tokens, lower-case headers, and times with an offset", Options: quirks(
		fakeserver.LongTokens, fakeserver.LowercaseHeaders, fakeserver.V2ExpiresOffset, fakeserver.ExtraKeys, fakeserver.EmptyService,
	)},
	{Name: "whole seconds, and names in upper case", Options: quirks(fakeserver.V2ExpiresFraction), Differs: mutation.OnSuccess(func(r *mutation.Response) {
		for _, node := range slices.Concat(r.Select("access.user"), r.Select("access.token.tenant"), roles(r)) {
			if node.Has("name") {
				node.Set("name", strings.ToUpper(node.Get("name")))
			}
		}
	})},
	{Name: "the document's examples to the letter", Differs: mutation.Chain(
		dropFromEndpoints("versionId", "versionInfo", "versionList"),
		addRole(func(*tree.Node) {}),
		mutation.OnSuccess(giveEveryRoleTheTenant),
		mutation.OnSuccess(bareRefresh).Only(refreshing),
		mutation.OnSuccess(func(r *mutation.Response) {
			if !r.IsXML() && !r.Has(tenantIDPath) {
				r.SetJSON("access.token.tenant", `{}`)
			}
		}),
	)},
	{Name: "HP's service as it shipped, with services and a Swift region of its own", Differs: mutation.Chain(
		dropFromEndpoints("id", "info", "list"),
		mutation.OnSuccess(addOwnServices),
		editStorageURLs(func(urls string) string { return "https://swift.vendor.test/v1/a, " + urls }).Only(swift),
		mutation.OnSuccess(func(r *mutation.Response) {
			if !r.Has(tenantIDPath) {
				r.Delete("access.token.tenant")
			}
		}),
	)},
}

// readings take the other side wherever the document allows two.
var readings = []mutation.Variation{
	{Name: "no role filter on HEAD", Differs: mutation.Refuses(http.StatusBadRequest).Only(mutation.All(heading, withFilter))},
	{Name: "the other status wherever two are allowed", Differs: mutation.Chain(
		mutation.ReplacesStatus(http.StatusNotFound, http.StatusForbidden).Only(refreshing),
		mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusForbidden).Only(mutation.All(refreshing, mutation.WithoutHeader("X-Auth-Token"))),
		mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusForbidden).Only(mutation.All(revoking, mutation.Not(byStranger))),
		mutation.ReplacesStatus(http.StatusForbidden, http.StatusUnauthorized).Only(mutation.All(revoking, byStranger)),
		mutation.ReplacesStatus(http.StatusNotFound, http.StatusBadRequest).Only(mutation.All(revoking, neverIssued)),
		mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusNotFound).Only(mutation.All(rescoping, mutation.Not(toTenant))),
		recordTokens,
	)},
	{Name: "a refresh that ends the old token, and a catalog in every reply", Differs: mutation.Chain(
		onToken(func(call *mutation.Call, _ *mutation.Response, _ string) { revokeInFake(call, subject(call)) }).Only(refreshing),
		onToken(func(call *mutation.Call, r *mutation.Response, _ string) { copyCatalog(call, r, r.Get(tenantIDPath)) }).Only(swift),
	)},
	{Name: "global roles that come with their service, and a role granted on a domain", Differs: mutation.Chain(
		rewriting(serviceFilter, func(ids string) string { return ids + ",global" }).Only(filtersOfShape("services=identity,plain")...),
		addRole(func(role *tree.Node) {
			grant := mutation.Find(mutation.World.Users[0].Roles, func(g fixtures.Grant) bool { return g.Domain != "" })
			role.Set("id", string(grant.Role))
		}).Only(mutation.Where("the first user", func(call *mutation.Call) bool { return owner(call).ID == mutation.World.Users[0].ID })),
		recordTokens,
	)},
	{Name: "separate leases for a password and an access key", Differs: separatesKeyTokens},
	{Name: "a stale EC2 timestamp refused", Differs: rejectsSignature.Only(staleTimestamp)},
	{Name: "an asterisk signed only as %2A", Differs: signedAsterisk("%2A")},
}

// omissions lack what is optional, or only draws a warning.
var omissions = []mutation.Variation{
	{
		Name: "none of what only the examples show",
		Differs: mutation.Chain(
			dropHeaders("Cache-Control", "Pragma", "Expires", "HTTP_X_USER_ID", "HTTP_X_TENANT_NAME"),
			dropFromEndpoints("tenantId", "version", "id", "info", "list", "versionId", "versionInfo", "versionList"),
			signedAsterisk("*"),
			ignoreBelongsTo.Only(mutation.All(validating, mutation.Not(ofTenant))),
			recordTokens,
		),
		Warned: []reports.RequirementID{
			"hp-v2.reply.no-cache", "hp-v2.validate.identity-headers", "hp-v2.catalog.version", "hp-v2.catalog.endpoint-tenant",
			"hp-v2.ec2.escaped-asterisk", "hp-v2.validate.belongs-to-unscoped",
		},
	},
	{
		Name:        "a Swift login with 204 and without access keys, and times in nanoseconds",
		Options:     quirks(fakeserver.SwiftNoContent, fakeserver.NanosecondTimes),
		Differs:     mutation.Refuses(http.StatusUnauthorized).Only(mutation.All(swift, knownKey)),
		Warned:      []reports.RequirementID{"hp-v2.swift.status", "hp-v2.login.time-precision"},
		Unsupported: []reports.RequirementID{"hp-v2.swift.access-key", "hp-v2.swift.invalid-key", "hp-v2.swift.dead-key"},
	},
}

var byStranger = mutation.Where("another user's live token", func(call *mutation.Call) bool {
	return isValid(call, caller(call)) && recordOf(call, caller(call)).user != recordOf(call, subject(call)).user
})

var neverIssued = mutation.Where("never issued", func(call *mutation.Call) bool { return owner(call).ID == "" })

// separatesKeyTokens gives the tokens of access keys ids of their own, by a suffix that it takes off again.
func separatesKeyTokens(call *mutation.Call) *mutation.Response {
	const suffix = "-key"
	presented := subject(call)
	call.Path = strings.TrimSuffix(call.Path, suffix)
	if token := caller(call); token != "" {
		call.Header.Set("X-Auth-Token", strings.TrimSuffix(token, suffix))
	}
	if rescoping.Holds(call) && strings.HasSuffix(presented, suffix) {
		call.Set("auth.token.id", strings.TrimSuffix(presented, suffix))
	}
	response := call.Forward()
	if token := response.Get(idPath); token != "" && (knownKey.Holds(call) || presented == token+suffix) {
		setToken(response, token+suffix)
	}
	return response
}

func giveEveryRoleTheTenant(r *mutation.Response) {
	for _, role := range roles(r) {
		if r.Has(tenantIDPath) {
			role.Set("tenantId", r.Get(tenantIDPath))
		}
	}
}

func bareRefresh(r *mutation.Response) {
	r.Delete("access.user", "access.serviceCatalog")
	if expiry, err := time.Parse(time.RFC3339Nano, r.Get(expiresPath)); err == nil && !r.IsXML() {
		r.SetJSON(expiresPath, strconv.FormatInt(expiry.UnixMilli(), 10))
		r.SetJSON("access.serviceCatalog", `null`)
	}
}

func addOwnServices(r *mutation.Response) {
	if r.IsXML() || !r.Has("access.serviceCatalog") {
		return
	}
	for _, service := range []string{
		`{"type":"metering","endpoints":[{"region":null,"publicURL":"https://meter.vendor.test"}]}`,
		`{"type":"object-store","name":"Object Storage","endpoints":[{"region":"east","publicURL":"https://swift.vendor.test/v1/a"}]}`,
	} {
		r.Select("access.serviceCatalog")[0].Append(tree.Parse(service))
	}
}

// signedAsterisk refuses a version 2 request with an asterisk, unless it was signed in one spelling.
func signedAsterisk(spelling string) mutation.Bug {
	return rejectsSignature.Only(mutation.Where("an asterisk", mutation.Any(asterisks...).Holds), mutation.Where("the other spelling", func(call *mutation.Call) bool {
		query := url.Values{}
		for _, parameter := range call.Select(parameters)[0].Children {
			query.Set(parameter.Name, parameter.Text)
		}
		hash := sha256.New
		if version2[0].Holds(call) {
			hash = sha1.New
		}
		mac := hmac.New(hash, []byte(claimedKey(call).Secret))
		field := func(name string) string { return call.Get(signedRequest + "." + name) }
		spell := strings.NewReplacer("*", spelling, "%2A", spelling).Replace
		fmt.Fprintf(mac, "%s\n%s\n%s\n%s", field("verb"), field("host"), spell(field("path")), spell(query.Encode()))
		return field("signature") != base64.StdEncoding.EncodeToString(mac.Sum(nil))
	}))
}
