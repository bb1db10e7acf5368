package openstackv2

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

func TestPermittedVariationsConform(t *testing.T) {
	t.Parallel()
	mutation.ExpectConformant(t, reports.OpenStackV2, slices.Concat(fieldVariations(), ruledVariations(), []mutation.Variation{kilo(), of2011(), mutation.ForeignNamesakes})...)
}

var onlyInXML = []reports.RequirementID{"openstack-v2.login.xml", "openstack-v2.login.xml-prefix"}

// fieldVariations have each broken a client, although they are legal.
func fieldVariations() []mutation.Variation {
	return []mutation.Variation{
		mutation.Quirk(fakeserver.V2ExpiresFraction), mutation.Quirk(fakeserver.V2ExpiresOffset), mutation.Quirk(fakeserver.LongTokens),
		mutation.Quirk(fakeserver.LowercaseHeaders), mutation.Quirk(fakeserver.ExtraKeys), mutation.Quirk(fakeserver.EmptyService),
		mutation.Quirk(fakeserver.NullRegion), mutation.Quirk(fakeserver.NamelessService),
		mutation.Quirk(fakeserver.NanosecondTimes, "openstack-v2.token.time-precision"),
		{Name: "empty lists left out of JSON", Options: []fakeserver.Option{fakeserver.WithQuirks(fakeserver.EmptyService)}, Differs: mutation.OmitsEmptyLists},
		{Name: "a colon in the account's name", Prepare: mutation.ColonInName},
		{Name: "names in another case", Differs: mutation.Rewrites(strings.ToUpper,
			"access.user.name", tenant+".name", "access.user.roles.*.name", "access.user.roles.role.name", "tenants.*.name")},
	}
}

// ruledVariations are the alternatives that the suite accepts, one at a time.
func ruledVariations() []mutation.Variation {
	return []mutation.Variation{
		{Name: "203 for a login", Differs: mutation.ReplacesStatus(http.StatusOK, http.StatusNonAuthoritativeInfo).Only(login)},
		{Name: "identityFault for 400", Differs: renamesFault("badRequest", "identityFault")},
		{Name: "details in a fault", Differs: mutation.After(func(_ *mutation.Call, r *mutation.Response) { r.Set("unauthorized.details", "more") }).
			Only(mutation.Not(wantsXML))},
		{Name: "400 for an empty password", Differs: mutation.Refuses(http.StatusBadRequest).Only(fieldIs(password, "empty", tree.String))},
		{Name: "403 for a disabled tenant", Differs: mutation.Refuses(http.StatusForbidden).Only(disabledTenant)},
		{Name: "204 for HEAD", Differs: mutation.ReplacesStatus(http.StatusOK, http.StatusNoContent).Only(head)},
		{Name: "401 for a login with a dead token", Differs: mutation.ReplacesStatus(http.StatusNotFound, http.StatusUnauthorized).Only(exchange)},
		{Name: "404 for a login with a dead token", Differs: mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusNotFound).
			Only(exchange, mutation.Where("a dead token", func(c *mutation.Call) bool { return !c.IsLive(c.Get(inLogin)) }))},
		{Name: "401 for an unknown key", Differs: mutation.Refuses(http.StatusUnauthorized).Only(mutation.UnknownKey)},
		{Name: "404 for an unknown key", Differs: mutation.Refuses(http.StatusNotFound).Only(mutation.UnknownKey)},
		{Name: "extensions as a bare list", Differs: mutation.OnSuccess(func(r *mutation.Response) {
			for _, values := range r.Select("extensions.values") {
				r.Put("extensions", values)
			}
		})},
		{
			Name:    "plain text for 405 and 413",
			Differs: mutation.PlainTextFor(http.StatusMethodNotAllowed, http.StatusRequestEntityTooLarge),
			Warned:  []reports.RequirementID{"openstack-v2.fault.bad-method", "openstack-v2.fault.over-limit"},
		},
		{
			Name:        "415 for XML",
			Differs:     mutation.Chain(ignoresAccept, mutation.PlainTextFor(http.StatusUnsupportedMediaType), mutation.Refuses(http.StatusUnsupportedMediaType).Only(sendsXML)),
			Unsupported: onlyInXML,
		},
	}
}
