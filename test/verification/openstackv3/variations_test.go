package openstackv3

import (
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

func writesTimes(format func(time.Time) string) mutation.Bug {
	return mutation.Rewrites(func(text string) string {
		instant, _ := time.Parse(time.RFC3339Nano, text)
		return format(instant)
	}, "token.issued_at", "token.expires_at")
}

func TestPermittedVariationsConform(t *testing.T) {
	t.Parallel()
	mutation.ExpectConformant(t, reports.OpenStackV3,
		mutation.Quirk(fakeserver.LowercaseHeaders), mutation.Quirk(fakeserver.LongTokens), mutation.Quirk(fakeserver.NullRegion),
		mutation.Quirk(fakeserver.EmptyService), mutation.Quirk(fakeserver.NamelessService), mutation.Quirk(fakeserver.ExtraKeys),
		mutation.Quirk(fakeserver.NanosecondTimes, "openstack-v3.token.time-precision"),
		mutation.Quirk(fakeserver.RegionIDOnly, "openstack-v3.catalog.region-and-region-id"),
		mutation.Variation{Name: "times with an offset", Differs: writesTimes(func(t time.Time) string {
			return t.In(time.FixedZone("", -5*3600)).Format(time.RFC3339Nano)
		})},
		mutation.Variation{
			Name:    "region without region_id",
			Differs: mutation.Drops("token.catalog.*.endpoints.*.region_id", "catalog.*.endpoints.*.region_id"),
			Warned:  []reports.RequirementID{"openstack-v3.catalog.region-and-region-id"},
		},
		mutation.Variation{Name: "empty lists left out", Options: []fakeserver.Option{fakeserver.WithQuirks(fakeserver.EmptyService)}, Differs: mutation.OmitsEmptyLists},
		mutation.Variation{
			Name:    "200 for the list of versions",
			Differs: mutation.ReplacesStatus(http.StatusMultipleChoices, http.StatusOK),
			Warned:  []reports.RequirementID{"openstack-v3.discovery.status"},
		},
		mutation.Variation{Name: "a caller of a disabled project obeyed once", Differs: obeysOnceFromCache},
		mutation.Variation{Name: "400 for no subject", Differs: mutation.ReplacesStatus(http.StatusNotFound, http.StatusBadRequest).
			Only(mutation.Not(login), mutation.Paths(tokensPath)[0], mutation.WithoutHeader(subjectHeader))},
		mutation.Variation{Name: "version v3.8", Differs: mutation.Rewrites(func(id string) string {
			return strings.Replace(id, "v3.14", "v3.8", 1)
		}, "version.id", "versions.values.*.id")},
		mutation.Variation{Name: "names in another case", Differs: mutation.Rewrites(strings.ToUpper,
			"token.user.name", "token.project.name", "token.domain.name", "token.user.domain.name", "token.roles.*.name", "projects.*.name")},
		mutation.Variation{Name: "a colon in the account's name", Prepare: mutation.ColonInName},
		mutation.Variation{Name: "links on users, roles and projects", Differs: mutation.OnSuccess(func(r *mutation.Response) {
			for _, path := range []string{"token.user", "token.project", "token.roles.*"} {
				r.SetJSON(path+".links", `{"self":"http://keystone.example.test/v3/"}`)
			}
		})},
		mutation.Variation{Name: "lists in another order on validation", Differs: mutation.OnSuccess(func(r *mutation.Response) {
			r.Walk(func(path string, node *tree.Node) {
				if path != "token.audit_ids" {
					slices.Reverse(node.Children)
				}
			})
		}).Only(validation)},
		mutation.Variation{
			Name:    "204 for HEAD",
			Differs: mutation.ReplacesStatus(http.StatusOK, http.StatusNoContent).Only(head),
			Warned:  []reports.RequirementID{"openstack-v3.validate.head-like-get"},
		},
		mutation.Variation{Name: "revocation without a caller", Differs: mutation.TrustsAnyone.Only(revocation,
			mutation.Where("no caller", func(c *mutation.Call) bool { return c.Header.Get(callerHeader) == "" }))},
		mutation.Variation{
			Name: "only an administrator validates and revokes",
			Differs: mutation.After(func(c *mutation.Call, r *mutation.Response) {
				*r = *mutation.Refuses(http.StatusForbidden)(c)
			}).Only(mutation.Not(login), mutation.Paths(tokensPath)[0], ownToken, mutation.Where("an ordinary caller", func(c *mutation.Call) bool {
				return c.IsLive(c.Header.Get(callerHeader)) && ownerOf(c, callerHeader) != string(userCalled("conformance-admin").ID)
			})),
			Warned: []reports.RequirementID{"openstack-v3.caller.owner", "openstack-v3.revoke.itself"},
		},
		mutation.Variation{Name: "401 for a login with a dead token", Differs: mutation.ReplacesStatus(http.StatusNotFound, http.StatusUnauthorized).Only(login)},
		mutation.Variation{Name: "plain text for 405 and 413", Differs: mutation.PlainTextFor(http.StatusMethodNotAllowed, http.StatusRequestEntityTooLarge)},
		mutation.Variation{Name: "one token for repeated logins", Differs: reusesTokens, Warned: []reports.RequirementID{"openstack-v3.login.new-token"}},
		kilo(),
	)
}

// obeysOnceFromCache answers as a Keystone worker whose previous request had the caller's project as enabled.
var obeysOnceFromCache = mutation.After(func(c *mutation.Call, r *mutation.Response) {
	caller := c.Header.Get(callerHeader)
	switch {
	case r.Get("token.project.name") == "conformance-switched":
		c.Memory[r.Header.Get(subjectHeader)] = "cached"
	case c.Memory[caller] == "cached" && r.Status == http.StatusUnauthorized:
		c.Memory[caller] = ""
		r.SetStatus(http.StatusForbidden)
	}
})

// kilo has none of what Keystone added later.
func kilo() mutation.Variation {
	variation := mutation.Variation{Name: "no optional features", Differs: mutation.Chain(
		mutation.Before(func(c *mutation.Call) { c.Query = nil }),
		mutation.Refuses(http.StatusBadRequest).Only(mutation.Where("a later scope", func(c *mutation.Call) bool {
			return c.Has("auth.scope.system") || c.Get("auth.scope") == "unscoped"
		})),
		mutation.Refuses(http.StatusUnauthorized).Only(mutation.BodyHas(credential)),
		mutation.Refuses(http.StatusNotFound).Only(mutation.Where("a later route", func(c *mutation.Call) bool {
			return len(c.Path) > len("/v3/") && !strings.HasPrefix(c.Path, tokensPath)
		})),
		mutation.After(func(_ *mutation.Call, r *mutation.Response) {
			r.Delete("error.identity", "token.is_domain", "token.user.password_expires_at")
			if r.Get("token.user.name") == "conformance-settled" && r.Has("token.roles.1") {
				r.SetJSON("token.roles", `[{"id":"4009","name":"conformance-lead"}]`)
			}
		}),
	)}
	for _, requirement := range specs.Requirements(reports.OpenStackV3) {
		if requirement.Level == reports.May {
			variation.Unsupported = append(variation.Unsupported, requirement.ID)
		}
	}
	return variation
}
