package openstackv3

import (
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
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
			Name:    "only an administrator validates and revokes",
			Differs: forbidsOwners,
			Warned:  []reports.RequirementID{"openstack-v3.caller.owner", "openstack-v3.revoke.itself"},
		},
		mutation.Variation{Name: "401 for a login with a dead token", Differs: mutation.ReplacesStatus(http.StatusNotFound, http.StatusUnauthorized).Only(login)},
		mutation.Variation{Name: "plain text for 405 and 413", Differs: mutation.PlainTextFor(http.StatusMethodNotAllowed, http.StatusRequestEntityTooLarge)},
		mutation.Variation{Name: "one token for repeated logins", Differs: reusesTokens, Warned: []reports.RequirementID{"openstack-v3.login.new-token"}},
		mutation.Variation{Name: "403 for a disabled user, and for a scope that the user cannot have", Differs: forbidsInstead.Only(login, wellFormedButBarred),
			Warned: []reports.RequirementID{"openstack-v3.login.disabled-user-status", "openstack-v3.scope.refusal-status"}},
		mutation.Variation{Name: "a credential or trust that lasts out the second of its expiry", Differs: mutation.Before(func(c *mutation.Call) {
			c.Shift(999*time.Millisecond, "application_credential.expires_at", "trust.expires_at")
		})},
		noOptionalFeatures(), kilo(), icehouse(),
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

// forbidsOwners lets only an administrator validate and revoke.
var forbidsOwners = mutation.Refuses(http.StatusForbidden).Only(mutation.Not(login), mutation.Paths(tokensPath)[0], ownToken,
	mutation.Where("an ordinary caller", func(c *mutation.Call) bool {
		return c.IsLive(c.Header.Get(callerHeader)) && ownerOf(c, callerHeader) != string(userCalled("conformance-admin").ID)
	}))

// wellFormedButBarred holds if a login has the right password or a live token, and names only what exists.
var wellFormedButBarred = mutation.Where("barred", func(c *mutation.Call) bool {
	isAsked := func(p fixtures.Project) bool { return isNamed(c, project, p.ID, p.Name, p.Domain) }
	return len(c.Select("auth.identity.methods.*")) == 1 &&
		(c.Has(user) && c.Get(user+".password") == string(namedUser(c).Password) || c.IsLive(c.Get(tokenID))) &&
		(!c.Has(project) || slices.ContainsFunc(mutation.World.Projects, isAsked)) && (!c.Has(domain) || namedDomain(c, domain).ID != "")
})
