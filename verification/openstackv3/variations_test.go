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
	"github.com/keystone-conformance/keystone-conformance/specs/target"
	"github.com/keystone-conformance/keystone-conformance/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/verification/tree"
)

type ids = []reports.RequirementID

func quirk(q fakeserver.Quirk, warned ...reports.RequirementID) mutation.Variation {
	return mutation.Variation{Name: string(q), Options: []fakeserver.Option{fakeserver.WithQuirks(q)}, Warned: warned}
}

func editsText(edit func(string) string, paths ...string) mutation.Bug {
	return mutation.OnSuccess(func(r *response) {
		for _, path := range paths {
			for _, node := range r.Select(path) {
				node.Text = edit(node.Text)
			}
		}
	})
}

func writesTimes(format func(time.Time) string) mutation.Bug {
	return editsText(func(text string) string {
		instant, _ := time.Parse(time.RFC3339Nano, text)
		return format(instant)
	}, "token.issued_at", "token.expires_at")
}

func TestPermittedVariationsConform(t *testing.T) {
	t.Parallel()
	mutation.Tolerate(t, reports.OpenStackV3,
		quirk(fakeserver.LowercaseHeaders), quirk(fakeserver.LongTokens), quirk(fakeserver.NullRegion),
		quirk(fakeserver.EmptyService), quirk(fakeserver.NamelessService), quirk(fakeserver.ExtraKeys),
		quirk(fakeserver.NanosecondTimes, "openstack-v3.token.time-precision"),
		quirk(fakeserver.RegionIDOnly, "openstack-v3.catalog.region-and-region-id"),
		mutation.Variation{Name: "times with an offset", Differs: writesTimes(func(t time.Time) string {
			return t.In(time.FixedZone("", -5*3600)).Format(time.RFC3339Nano)
		})},
		mutation.Variation{Name: "version v3.8", Differs: editsText(func(id string) string {
			return strings.Replace(id, "v3.14", "v3.8", 1)
		}, "version.id", "versions.values.*.id")},
		mutation.Variation{Name: "names in another case", Differs: editsText(strings.ToUpper,
			"token.user.name", "token.project.name", "token.domain.name", "token.user.domain.name", "token.roles.*.name", "projects.*.name")},
		mutation.Variation{Name: "a colon in the account's name", Prepare: colonInName},
		mutation.Variation{Name: "links on users, roles and projects", Differs: mutation.OnSuccess(func(r *response) {
			for _, path := range []string{"token.user", "token.project", "token.roles.*"} {
				r.SetJSON(path+".links", `{"self":"http://keystone.example.test/v3/"}`)
			}
		})},
		mutation.Variation{Name: "lists in another order on validation", Differs: mutation.OnSuccess(func(r *response) {
			r.Walk(func(path string, node *tree.Node) {
				if path != "token.audit_ids" {
					slices.Reverse(node.Children)
				}
			})
		}).Only(validation)},
		mutation.Variation{
			Name:    "204 for HEAD",
			Differs: mutation.Restatus(http.StatusOK, http.StatusNoContent).Only(check),
			Warned:  ids{"openstack-v3.validate.head-like-get"},
		},
		mutation.Variation{Name: "revocation without a caller", Differs: trustsAnyone.Only(revocation,
			mutation.Where("no caller", func(c *call) bool { return c.Header.Get(callerHeader) == "" }))},
		mutation.Variation{
			Name: "only an administrator validates and revokes",
			Differs: mutation.After(func(c *call, r *response) {
				*r = *refuses(http.StatusForbidden)(c)
			}).Only(mutation.Not(login), mutation.Paths(tokensPath)[0], ownToken, mutation.Where("an ordinary caller", func(c *call) bool {
				return isLive(c, c.Header.Get(callerHeader)) && ownerOf(c, callerHeader) != string(userCalled("conformance-admin").ID)
			})),
			Warned: ids{"openstack-v3.caller.owner", "openstack-v3.revoke.itself"},
		},
		mutation.Variation{Name: "401 for a login with a dead token", Differs: mutation.Restatus(http.StatusNotFound, http.StatusUnauthorized).Only(login)},
		mutation.Variation{Name: "plain text for 405 and 413", Differs: mutation.After(func(_ *call, r *response) {
			if r.Status == http.StatusMethodNotAllowed || r.Status == http.StatusRequestEntityTooLarge {
				r.Header.Set("Content-Type", "text/plain")
				r.SetBody(http.StatusText(r.Status))
			}
		})},
		mutation.Variation{Name: "one token for repeated logins", Differs: reusesTokens, Warned: ids{"openstack-v3.login.new-token"}},
		kilo(),
	)
}

func colonInName(fake *fakeserver.Fake, t *target.Target) {
	member := &t.World.Users[0]
	admin, _ := fake.Token("conformance-admin", "conformance-admin")
	t.NameSuffix = ":a"
	member.Name += t.NameSuffix
	(&call{Fake: fake}).Aside(http.MethodPatch, "/v3/users/"+string(member.ID), `{"user":{"name":"`+member.Name+`"}}`, callerHeader, admin)
}

// kilo has none of what Keystone added later.
func kilo() mutation.Variation {
	variation := mutation.Variation{Name: "no optional features", Differs: mutation.Chain(
		mutation.Before(func(c *call) { c.Query = nil }),
		refuses(http.StatusBadRequest).Only(mutation.Where("a later scope", func(c *call) bool {
			return c.Has("auth.scope.system") || c.Get("auth.scope") == "unscoped"
		})),
		refuses(http.StatusUnauthorized).Only(mutation.With(credential)),
		refuses(http.StatusNotFound).Only(mutation.Where("a later route", func(c *call) bool {
			return len(c.Path) > len("/v3/") && !strings.HasPrefix(c.Path, tokensPath)
		})),
		mutation.After(func(_ *call, r *response) {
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
