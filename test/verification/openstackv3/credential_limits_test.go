package openstackv3

import (
	"net/http"
	"time"

	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

func addCredentialLimitMutants(m *mutation.Mutants) {
	const prefix = "openstack-v3.application-credential."
	m.Add(prefix+"owner-only", "logs in the user who is named beside the credential", mutation.Chain(
		mutation.Sets("token.user.id", string(userCalled("conformance-settled").ID)), mutation.Ignores(credential+".user"),
	)).OncePer(mutation.BodyHas(credential+".user.id"), mutation.BodyHas(credential+".user.name"))
	m.Add(prefix+"no-system", "lets it reach the system", letsIn.Only(mutation.BodyHas(system))).OncePer(mutation.BodyHas(credential), byToken)
	m.Add(prefix+"expiry", "ignores the credential's expiry", mutation.Ignores("application_credential.expires_at"))
	m.Add(prefix+"expiry", "gives the token a whole lifetime", credentialToken.edit(func(r *mutation.Response) {
		r.Set("token.expires_at", r.Get("token.issued_at"))
		r.Shift(time.Hour, "token.expires_at")
	}))
	m.Add(prefix+"expiry", "lets the token outlast the credential", mutation.CachesVerdicts(subjectHeader).Only(validation))
}

// acceptsAnySignature answers a signed request that it should refuse as it did the last good one.
func acceptsAnySignature(where mutation.Condition) mutation.Bug {
	return mutation.Chain(mutation.AcceptsAsIf(func(c *mutation.Call) { c.SetBody(c.Memory["good"]) }).Only(where),
		mutation.After(func(c *mutation.Call, r *mutation.Response) {
			if r.OK() && c.Has("credentials") {
				c.Memory["good"] = c.Body()
			}
		}))
}

func addSignatureLimitMutants(m *mutation.Mutants) {
	signed := mutation.BodyHas("credentials.signature")
	m.Add("openstack-v3.ec2.no-rescope", "treats it like any token", letsIn.Only(byToken)).OncePer(mutation.BodyHas(project), mutation.BodyHas(domain))
	m.Add("openstack-v3.ec2.replay", "ignores the time of signing", acceptsAnySignature(signed))
	inVersion4 := mutation.BodyHas("credentials.headers")
	m.Add("openstack-v3.ec2.replay-v4", "ignores the time of signing in a header", acceptsAnySignature(inVersion4))
	callers := mutation.WithAndWithout(mutation.WithoutHeader(callerHeader))
	m.Add("openstack-v3.ec2.caller", "serves anyone", mutation.TrustsAnyone.Only(signed)).OncePer(callers...)
	m.Add("openstack-v3.s3.caller", "serves anyone", mutation.TrustsAnyone.Only(signed)).OncePer(callers...)

	version4 := mutation.Where("version 4", func(c *mutation.Call) bool { return len(c.Get("credentials.signature")) == 64 })
	m.Add("openstack-v3.s3.accepted", "gets the signature wrong", mutation.Refuses(http.StatusUnauthorized).Only(signed)).
		And("grants too much", grantsAdmin.Only(signed)).OncePer(mutation.WithAndWithout(version4)...)
	membersKey := mutation.Where("", func(c *mutation.Call) bool {
		return c.Get("credentials.access") == userCalled("conformance-member").AccessKeys[0].Access
	})
	for _, version := range mutation.WithAndWithout(version4) {
		m.Add("openstack-v3.s3.refused", "checks no signature ["+version.Name+"]", acceptsAnySignature(mutation.All(membersKey, version)))
	}
	m.Add("openstack-v3.s3.refused", "crashes on an empty request", crashesOnBadRequest)
	m.Add("openstack-v3.s3.refused", "lets a disabled user in", mutation.IgnoresDisabledUser)
	m.Add("openstack-v3.s3.refused", "accepts a key that it lacks", acceptsAnySignature(mutation.UnknownKey))
}

func addServiceUserMutants(m *mutation.Mutants) {
	byService := mutation.Where("", func(c *mutation.Call) bool {
		return validation.Holds(c) && c.LookUp(c.TokenIn(callerHeader)).Get("token.user.name") == "conformance-service"
	})
	m.Add("openstack-v3.service.validates", "shows a service no roles", mutation.Drops("token.roles.0").Only(byService))
	m.Add("openstack-v3.service.validates", "tells a service that a revoked token is valid", mutation.AcceptsToken(subjectHeader, "revoked", byService))
	m.Add("openstack-v3.service.allow-expired", "keeps ?allow_expired for administrators", mutation.IgnoresQuery("allow_expired").Only(byService))
	m.Add("openstack-v3.service.allow-expired", "lets no token expire for a service", mutation.AcceptsToken(subjectHeader, "expired", byService))
}

// presents is the condition of the calls with a kind of token in a place.
func presents(place string, kind tokenKind) mutation.Condition {
	return mutation.Where(kind.name, func(c *mutation.Call) bool { return c.TokenIn(place) != "" && kind.is(c.LookUp(c.TokenIn(place)).Node) })
}

// ignoresCallersLimits takes a limited token for an ordinary one of its user.
var ignoresCallersLimits = mutation.Before(func(c *mutation.Call) {
	caller := c.LookUp(c.TokenIn(callerHeader))
	ordinary, _ := c.Fake.Token(caller.Get("token.user.id"), caller.Get("token.project.id"))
	c.PutToken(callerHeader, ordinary)
})

var makesTrust = adminCall("a trust", http.MethodPost, "/OS-TRUST/trusts")

func addDelegationMutants(m *mutation.Mutants) {
	creations := []mutation.Condition{
		adminCall("an application credential", http.MethodPost, "/users/*/application_credentials"),
		makesTrust, adminCall("an EC2 key", http.MethodPost, "/users/*/credentials/OS-EC2"),
		adminCall("an EC2 key at /v3/credentials", http.MethodPost, "/credentials"),
	}
	for kind, asksFor := range map[*tokenKind][]mutation.Condition{&credentialToken: creations, &trustToken: creations, &ec2Token: creations[1:]} {
		m.Add("openstack-v3.delegation.no-escalation", "gives all of the user's roles to what "+kind.name+" makes", ignoresCallersLimits.Only(presents(callerHeader, *kind))).
			OncePer(asksFor...)
	}
	for _, kind := range []tokenKind{credentialToken, trustToken} {
		m.Add("openstack-v3.delegation.no-secrets", "shows the user's keys to "+kind.name, ignoresCallersLimits.Only(presents(callerHeader, kind))).
			OncePer(adminCall("at /v3/credentials", http.MethodGet, "/credentials/*"), adminCall("at OS-EC2", http.MethodGet, "/users/*/credentials/OS-EC2"))
	}
	m.Add("openstack-v3.delegation.key-owner", "lets a user give a key another owner", mutation.After(func(c *mutation.Call, r *mutation.Response) {
		if c.Method == http.MethodPatch && asAdmin(c, http.MethodGet, c.Path).OK() {
			c.Memory["owner"] = c.Get("credential.user_id")
		} else if owner := c.Memory["owner"]; owner != "" && c.Has("credentials") {
			r.Set("token.user.id", owner)
		}
	}))
	m.Add("openstack-v3.delegation.restricted", "ignores the restriction", ignoresCallersLimits.Only(presents(callerHeader, credentialToken))).OncePer(creations...)
}
