package openstackv3

import (
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

// The variations here answer as recordings of Keystone's releases Kilo (2015.1.4) and Icehouse (2014.1.5) do. The
// recordings have little of the admin API, so the suite creates nothing on them.

func kilo() mutation.Variation {
	return mutation.Variation{
		Name: "Kilo", Prepare: createsNothing,
		Differs: mutation.Chain(
			forbidsOwners.Only(mutation.Not(revocation)),
			mutation.PlainTextFor(http.StatusRequestEntityTooLarge),
			asBothReleases("v3.4", "{}"),
		),
		Unsupported: needingFeaturesBut("method-hints", "nocatalog", "ec2tokens", "ec2-signature-v4", "explicit-unscoped", "auth-routes", "audit-ids", "service-user"),
		Warned:      warnedInBothReleases,
		Failed:      faultsOfBothReleases,
	}
}

func icehouse() mutation.Variation {
	return mutation.Variation{
		Name: "Icehouse", Prepare: createsNothing,
		Differs: mutation.Chain(
			forbidsOwners, lacksExplicitUnscoped, lacksRoutes("/v3/auth/projects", "/v3/auth/domains", "/v3/auth/catalog"),
			mutation.ReplacesStatus(http.StatusRequestEntityTooLarge, http.StatusInternalServerError),
			mutation.Drops("token.audit_ids", "token.catalog.*.endpoints.*.region_id"),
			asBothReleases("v3.0", "null"),
		),
		Unsupported: needingFeaturesBut("method-hints", "nocatalog", "ec2tokens", "ec2-signature-v4", "service-user"),
		Warned: slices.Concat(warnedInBothReleases, []reports.RequirementID{
			"openstack-v3.revoke.itself", "openstack-v3.token.audit-id", "openstack-v3.rescope.history", "openstack-v3.catalog.region-and-region-id",
		}),
		Failed: slices.Concat(faultsOfBothReleases, []reports.RequirementID{"openstack-v3.login.too-large"}),
	}
}

func noOptionalFeatures() mutation.Variation {
	return mutation.Variation{
		Name: "no optional features", Prepare: createsNothing,
		Differs: mutation.Chain(
			mutation.IgnoresQuery("nocatalog"), lacksExplicitUnscoped,
			lacksRoutes("/v3/auth/projects", "/v3/auth/domains", "/v3/auth/catalog", "/v3/ec2tokens"),
			mutation.After(func(_ *mutation.Call, r *mutation.Response) { r.Delete("error.identity", "token.audit_ids") }),
			lacksWhatCameAfterKilo,
		),
		Unsupported: needingFeaturesBut("service-user"),
		Warned:      []reports.RequirementID{"openstack-v3.token.audit-id", "openstack-v3.rescope.history"},
	}
}

var (
	warnedInBothReleases = []reports.RequirementID{
		"openstack-v3.login.stale-caller-ignored", "openstack-v3.login.allow-header", "openstack-v3.caller.owner", "openstack-v3.ec2.caller",
	}
	// They answer 500 to a user or a project given as text, and take a password together with another user's token.
	faultsOfBothReleases = []reports.RequirementID{
		"openstack-v3.login.malformed", "openstack-v3.scope.malformed", "openstack-v3.login.every-method-counts",
	}
)

func asBothReleases(version, extras string) mutation.Bug {
	isText := mutation.Where("text for an object", func(c *mutation.Call) bool { return c.Get(user)+c.Get(project) != "" })
	staleCaller := mutation.Where("a stale caller", func(c *mutation.Call) bool {
		return c.Header.Get(callerHeader) != "" && !c.IsLive(c.Header.Get(callerHeader))
	})
	secondMethodIsLiveToken := mutation.Where("a password and a token", func(c *mutation.Call) bool { return c.Has(user) && c.IsLive(c.Get(tokenID)) })
	return mutation.Chain(
		mutation.Refuses(http.StatusNotFound).Only(mutation.Any(mutation.Methods(http.MethodPut, http.MethodPatch)...)),
		mutation.Refuses(http.StatusInternalServerError).Only(login, isText),
		mutation.Refuses(http.StatusUnauthorized).Only(login, staleCaller),
		mutation.Before(func(c *mutation.Call) { c.Delete("auth.identity.methods.1") }).Only(secondMethodIsLiveToken),
		mutation.TrustsAnyone.Only(mutation.Paths("/v3/ec2tokens")...),
		mutation.Sets("version.id", version), mutation.Sets("versions.values.0.id", version),
		mutation.After(func(c *mutation.Call, r *mutation.Response) {
			switch issued := r.Header.Get(subjectHeader); {
			case r.Has("error.identity"):
				r.SetJSON("error.identity.methods", `["external","password","token","oauth1"]`)
				r.Header.Del("WWW-Authenticate")
			case !r.Has("token"):
			case login.Holds(c) && noCatalog.Holds(c):
				c.Memory[issued] = "no catalog"
			case c.Memory[issued] == "no catalog":
				r.Delete("token.catalog")
			}
			if r.Has("token") {
				r.SetJSON("token.extras", extras)
			}
		}),
		lacksWhatCameAfterKilo,
	)
}

var lacksWhatCameAfterKilo = mutation.Chain(
	mutation.IgnoresQuery("allow_expired"),
	mutation.Refuses(http.StatusBadRequest).Only(mutation.BodyHas(system)),
	mutation.Before(func(c *mutation.Call) {
		c.SetBody(`{"auth":{"identity":{"methods":["unknown"],"unknown":{}}}}`)
	}).Only(mutation.BodyHas(credential)),
	mutation.Refuses(http.StatusNotFound).Only(mutation.Any(isAdminAPI, mutation.Paths("/v3/auth/system")[0], mutation.Paths("/v3/s3tokens")[0])),
	mutation.Drops("token.is_domain", "token.user.password_expires_at"),
	impliesNoRoles,
)

var impliesNoRoles = mutation.OnSuccess(func(r *mutation.Response) {
	if r.Get("token.user.name") == "conformance-settled" && r.Has("token.roles.1") {
		r.SetJSON("token.roles", `[{"id":"4009","name":"conformance-lead"}]`)
	}
})

var lacksExplicitUnscoped = mutation.Refuses(http.StatusBadRequest).
	Only(mutation.Where(`the scope "unscoped"`, func(c *mutation.Call) bool { return c.Get("auth.scope") == "unscoped" }))

func lacksRoutes(paths ...string) mutation.Bug {
	return mutation.Refuses(http.StatusNotFound).Only(mutation.Any(mutation.Paths(paths...)...))
}

func createsNothing(_ *fakeserver.Fake, t *target.Target) { t.Throwaways = nil }

// needingFeaturesBut returns the requirements of every optional feature but the offered ones.
func needingFeaturesBut(offered ...reports.Feature) (ids []reports.RequirementID) {
	for _, requirement := range specs.Requirements(reports.OpenStackV3) {
		if requirement.Feature != "" && !slices.Contains(offered, requirement.Feature) {
			ids = append(ids, requirement.ID)
		}
	}
	return ids
}
