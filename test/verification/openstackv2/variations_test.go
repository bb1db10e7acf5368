package openstackv2

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

func TestPermittedVariationsConform(t *testing.T) {
	t.Parallel()
	mutation.ExpectConformant(t, reports.OpenStackV2, slices.Concat(fieldVariations(), ruledVariations(), []mutation.Variation{mutation.ForeignNamesakes})...)
}

var onlyInXML = []reports.RequirementID{"openstack-v2.login.xml", "openstack-v2.login.xml-prefix", "openstack-v2.login.xml-entities"}

// fieldVariations have each broken a client, although they are legal.
func fieldVariations() []mutation.Variation {
	return []mutation.Variation{
		mutation.Quirk(fakeserver.V2ExpiresFraction), mutation.Quirk(fakeserver.V2ExpiresOffset), mutation.Quirk(fakeserver.LongTokens),
		mutation.Quirk(fakeserver.LowercaseHeaders), mutation.Quirk(fakeserver.ExtraKeys), mutation.Quirk(fakeserver.EmptyService),
		mutation.Quirk(fakeserver.NullRegion, "openstack-v2.catalog.details"), mutation.Quirk(fakeserver.NamelessService, "openstack-v2.catalog.details"),
		mutation.Quirk(fakeserver.NanosecondTimes, "openstack-v2.token.time-precision"),
		{Name: "empty lists left out of JSON", Options: []fakeserver.Option{fakeserver.WithQuirks(fakeserver.EmptyService)}, Differs: mutation.OmitsEmptyLists},
		{Name: "a colon in the account's name", Prepare: mutation.ColonInName},
		{Name: "names in another case", Differs: mutation.Rewrites(strings.ToUpper,
			"access.user.name", tenant+".name", "access.user.roles.*.name", "access.user.roles.role.name", "tenants.*.name")},
	}
}

// ruledVariations are the alternatives that the suite accepts and no release shows, one at a time.
func ruledVariations() []mutation.Variation {
	return []mutation.Variation{
		{Name: "203 for a login", Differs: mutation.ReplacesStatus(http.StatusOK, http.StatusNonAuthoritativeInfo).Only(login)},
		{Name: "identityFault for 400", Differs: renamesFault("badRequest", "identityFault")},
		{Name: "details in a fault", Differs: mutation.After(func(_ *mutation.Call, r *mutation.Response) { r.Set("unauthorized.details", "more") }).
			Only(mutation.Not(wantsXML))},
		{Name: "204 for HEAD", Differs: mutation.ReplacesStatus(http.StatusOK, http.StatusNoContent).Only(head)},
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
