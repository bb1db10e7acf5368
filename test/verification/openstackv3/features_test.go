package openstackv3

import (
	"fmt"
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

func addAvailableScopeMutants(m *mutation.Mutants) {
	const projects, catalog = "/v3/auth/projects", "/v3/auth/catalog"
	listsMore := mutation.OnSuccess(func(r *mutation.Response) {
		for _, list := range append(r.Select("projects"), r.Select("domains")...) {
			list.Append(tree.Parse(`{"id":"8003","name":"conformance-foreign","domain_id":"default","enabled":true}`))
		}
	})
	m.Add("openstack-v3.available.projects", "lists other people's projects", listsMore)
	m.Add("openstack-v3.available.projects", "lists one project only", mutation.Drops("projects.1"))
	m.Add("openstack-v3.available.projects", "has the other routes but not this", mutation.Refuses(http.StatusNotFound)).OncePer(mutation.Paths(projects)...)
	m.Add("openstack-v3.available.domains", "lists other domains", listsMore)
	m.Add("openstack-v3.available.domains", "lists the user's own domain", mutation.Sets("domains.*.id", "default"))
	for _, list := range []string{"projects", "domains"} {
		m.Add("openstack-v3.available.nothing", "sends null for no "+list, mutation.OnSuccess(func(r *mutation.Response) {
			if r.Has(list) && !r.Has(list+".0") {
				r.SetJSON(list, "null")
			}
		}))
	}
	m.Add("openstack-v3.available.catalog", "loses a service", mutation.Drops("catalog.0"))
	m.Add("openstack-v3.available.head", "has no HEAD", mutation.Refuses(http.StatusMethodNotAllowed).Only(mutation.Method(http.MethodHead))).
		And("asks HEAD for no token", mutation.TrustsAnyone.Only(mutation.Method(http.MethodHead))).OncePer(authRoutes...)
	m.Add("openstack-v3.available.federation-lists", "lists other people's", listsMore).
		OncePer(mutation.Paths("/v3/OS-FEDERATION/projects", "/v3/OS-FEDERATION/domains")...)
	m.Add("openstack-v3.available.catalog-needs-scope", "gives anyone a catalog", mutation.TrustsAnyone).OncePer(mutation.Paths(catalog)...)
	m.Add("openstack-v3.available.caller-required", "needs no token", mutation.AcceptsAsIf(func(c *mutation.Call) { c.Header.Set(callerHeader, c.AdminToken()) })).OncePer(authRoutes...)
	addAcceptsToken(m, "openstack-v3.available.caller-required", callerHeader, invalidStates, authRoutes...)
	addAcceptsToken(m, "openstack-v3.expiry.auth-routes", callerHeader, []string{"expired"}, authRoutes...)
}

func addSystemScopeMutants(m *mutation.Mutants) {
	toSystem, route := mutation.BodyHas(system), mutation.Paths("/v3/auth/system")[0]
	m.Add("openstack-v3.system.login", "ignores the scope", ignoresScope).OncePer(toSystem)
	m.Add("openstack-v3.system.login", "forgets the scope on validation", mutation.Drops("token.system")).OncePer(validation)
	m.Add("openstack-v3.system.no-role", "issues an unscoped token", mutation.AcceptsAsIf(func(c *mutation.Call) { c.Delete("auth.scope") })).OncePer(loginMethods...)
	m.Add("openstack-v3.system.one-scope", "lets the system win", mutation.Before(func(c *mutation.Call) { c.Delete(project) })).OncePer(toSystem)
	m.Add("openstack-v3.system.available", "says yes to everyone", mutation.TrustsAnyone).OncePer(route)
	addAcceptsToken(m, "openstack-v3.system.available", callerHeader, []string{"revoked"}, route)
	m.Add("openstack-v3.system.available", "says no to everyone", mutation.Drops("system.0"))
}

const credential = "auth.identity.application_credential"

func addApplicationCredentialMutants(m *mutation.Mutants) {
	const prefix = "openstack-v3.application-credential."
	byCredential := mutation.BodyHas(credential)
	m.Add(prefix+"login", "does not name the credential", mutation.Drops("token.application_credential")).OncePer(login, validation)
	m.Add(prefix+"by-name", "finds no credential", mutation.Refuses(http.StatusUnauthorized)).OncePer(namings(credential + ".user")...)
	m.Add(prefix+"roles", "grants too much", grantsAdmin).OncePer(byCredential, validation)

	plain := userCalled("conformance-member").ApplicationCredentials[0]
	checksNoSecret := mutation.Before(func(c *mutation.Call) { c.Set(credential+".secret", string(plain.Secret)) })
	byID, noSecret := mutation.BodyHas(credential+".id"), mutation.Where("no secret", func(c *mutation.Call) bool { return c.Get(credential+".secret") == "" })
	m.Add(prefix+"wrong-secret", "checks no secret", checksNoSecret.Only(mutation.Not(noSecret))).
		OncePer(append(namings(credential+".user"), byID)...)
	m.Add(prefix+"wrong-secret", "compares only a secret that is not empty", checksNoSecret.Only(byCredential, noSecret))
	m.Add(prefix+"wrong-secret", "looks a name up among every user's", mutation.Before(func(c *mutation.Call) {
		c.SetJSON(credential+".user", fmt.Sprintf(`{"id":%q}`, userCalled("conformance-member").ID))
	}).Only(mutation.BodyHas(credential+".user")))
	m.Add(prefix+"wrong-secret", "goes by the secret alone", mutation.Before(func(c *mutation.Call) { c.Set(credential+".id", string(plain.ID)) }).Only(byID))

	ownProject := mutation.Where("its own project", func(c *mutation.Call) bool { return c.Get(project+".id") == string(plain.Project) })
	m.Add(prefix+"no-scope", "ignores the scope", ignoresScope.Only(byCredential)).OncePer(mutation.FirstMatching(ownProject, mutation.BodyHas(project), mutation.BodyHas(domain))...)
	m.Add(prefix+"no-rescope", "treats it like any token", mutation.AcceptsAsIf(func(c *mutation.Call) {
		ordinary, _ := c.Fake.Token("conformance-member", "conformance-alpha")
		c.Set(tokenID, ordinary)
	})).OncePer(mutation.FirstMatching(ownProject, mutation.BodyHas(project), mutation.BodyHas(domain), unscoped)...)

	m.Add("openstack-v3.access-rules.shown", "hides the rules", mutation.Drops("token.application_credential.access_rules"))
	m.Add("openstack-v3.access-rules.header-required", "trusts any validator",
		mutation.Before(func(c *mutation.Call) { c.Header.Set("OpenStack-Identity-Access-Rules", "1") })).OncePer(validations...)
}

func addEC2Mutants(m *mutation.Mutants) {
	versions := mutation.SignatureVersions()
	m.Add("openstack-v3.ec2.login", "gets the signature wrong", mutation.Refuses(http.StatusUnauthorized)).OncePer(versions...)
	m.Add("openstack-v3.ec2.login", "grants too much", grantsAdmin).OncePer(versions...)
	m.Add("openstack-v3.ec2.root-key", "does not know the key", mutation.Refuses(http.StatusBadRequest)).
		OncePer(mutation.BodyHas("credentials"), mutation.BodyHas("ec2Credentials"))
	m.Add("openstack-v3.ec2.tampered", "accepts a signature that it has seen", mutation.CachesBy("credentials.signature")).OncePer(versions...)
	m.Add("openstack-v3.ec2.refused", "accepts a key that it has seen", mutation.CachesBy("credentials.access")).
		OncePer(mutation.BodyHas("credentials.signature"))
	m.Add("openstack-v3.ec2.refused", "verifies a signature only if there is one", mutation.Chain(mutation.RecordsTokens, mutation.AcceptsAsIf(func(c *mutation.Call) {
		for _, body := range c.Memory {
			if !c.Has("credentials.signature") && tree.Parse(body).Has("credentials.signature") {
				c.SetBody(body)
			}
		}
	})))
	m.Add("openstack-v3.ec2.refused", "crashes on an empty request", crashesOnBadRequest).OncePer(mutation.Not(mutation.BodyHas("credentials")))
	m.Add("openstack-v3.ec2.refused", "lets a disabled user in", mutation.IgnoresDisabledUser)
	m.Add("openstack-v3.ec2.refused", "crashes on a key that it lacks", mutation.Refuses(http.StatusInternalServerError)).
		OncePer(mutation.UnknownKey)
}
