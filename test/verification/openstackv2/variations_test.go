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

// Each variation costs a whole run, so those that do not conflict share a server.

// fieldVariations have each broken a client, although they are legal.
func fieldVariations() []mutation.Variation {
	quirks := func(quirks ...fakeserver.Quirk) []fakeserver.Option {
		return []fakeserver.Option{fakeserver.WithQuirks(quirks...)}
	}
	return []mutation.Variation{
		{
			Name:    "odd times, tokens, headers and keys",
			Options: quirks(fakeserver.V2ExpiresFraction, fakeserver.LongTokens, fakeserver.LowercaseHeaders, fakeserver.ExtraKeys, fakeserver.EmptyService),
			Prepare: mutation.ColonInName,
		},
		{
			Name:    "a time with an offset, empty lists left out, and names in another case",
			Options: quirks(fakeserver.V2ExpiresOffset, fakeserver.EmptyService),
			Differs: mutation.Chain(mutation.OmitsEmptyLists, mutation.Rewrites(strings.ToUpper,
				"access.user.name", tenant+".name", "access.user.roles.*.name", "access.user.roles.role.name", "tenants.*.name")),
		},
		{
			Name:    "a null region, a nameless service and nanoseconds",
			Options: quirks(fakeserver.NullRegion, fakeserver.NamelessService, fakeserver.NanosecondTimes),
			Warned:  []reports.RequirementID{"openstack-v2.catalog.details", "openstack-v2.token.time-precision"},
		},
	}
}

// ruledVariations are the alternatives that the suite accepts and no release shows.
func ruledVariations() []mutation.Variation {
	return []mutation.Variation{
		{Name: "other statuses and forms", Differs: mutation.Chain(
			mutation.ReplacesStatus(http.StatusOK, http.StatusNonAuthoritativeInfo).Only(login),
			mutation.ReplacesStatus(http.StatusOK, http.StatusNoContent).Only(head),
			mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusNotFound).
				Only(exchange, mutation.Where("a dead token", func(c *mutation.Call) bool { return !c.IsLive(c.Get(inLogin)) })),
			renamesFault("badRequest", "identityFault"),
			mutation.After(func(_ *mutation.Call, r *mutation.Response) { r.Set("unauthorized.details", "more") }).Only(mutation.Not(wantsXML)),
			mutation.OnSuccess(func(r *mutation.Response) {
				for _, values := range r.Select("extensions.values") {
					r.Put("extensions", values)
				}
			}),
		)},
		{
			Name: "plain text for 405 and 413, and 415 for XML",
			Differs: mutation.Chain(
				ignoresAccept, mutation.PlainTextFor(http.StatusMethodNotAllowed, http.StatusRequestEntityTooLarge, http.StatusUnsupportedMediaType),
				mutation.Refuses(http.StatusUnsupportedMediaType).Only(sendsXML),
			),
			Warned:      []reports.RequirementID{"openstack-v2.fault.bad-method", "openstack-v2.fault.over-limit"},
			Unsupported: onlyInXML,
		},
	}
}
