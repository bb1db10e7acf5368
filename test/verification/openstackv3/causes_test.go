package openstackv3

import (
	"cmp"
	"net/http"
	"slices"
	"testing"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

// oneCause is a server with one fault, as seen in the field.
type oneCause struct {
	name string
	bug  mutation.Bug
	// fails is the only requirement that fails, and says is part of its reason.
	fails reports.RequirementID
	says  string
	// mayBlock is how many requirements may be skipped for it.
	mayBlock int
	impact   reports.Impact
}

var (
	takesNoIDs = mutation.Refuses(http.StatusUnauthorized).Only(login, mutation.BodyHas("auth.identity.methods.0"), mutation.Any(
		mutation.BodyHas(user+".id"), mutation.BodyHas(project+".id"), mutation.BodyHas(domain+".id"), mutation.BodyHas(credential+".user.id")))
	exchangesNoScopedToken = mutation.Refuses(http.StatusForbidden).Only(login, byToken, mutation.Where("a scoped token", func(c *mutation.Call) bool {
		return c.IsLive(c.Get(tokenID)) && slices.Contains([]string{"project", "domain"}, scopeOf(c.LookUp(c.Get(tokenID))))
	}))
	revokesNothing = mutation.Chain(mutation.ReplacesStatus(http.StatusOK, http.StatusNoContent),
		mutation.Before(func(c *mutation.Call) { c.Method = http.MethodGet })).Only(revocation)
	knownUser          = mutation.Where("a known user", func(c *mutation.Call) bool { return namedUser(c).ID != "" })
	refusesCredentials = mutation.Refuses(http.StatusUnauthorized).Only(mutation.BodyHas(credential))
	hidesMethods       = mutation.After(func(_ *mutation.Call, r *mutation.Response) { r.Delete("error.identity") })
	ignoresAccessRules = mutation.Chain(
		mutation.Before(func(c *mutation.Call) { c.Header.Set("OpenStack-Identity-Access-Rules", "1") }),
		mutation.Drops("token.application_credential.access_rules"))
)

var oneCauses = []oneCause{
	{name: "names and no ids", bug: takesNoIDs, fails: "openstack-v3.login.password", mayBlock: 14},
	{name: "no exchange of a scoped token", bug: exchangesNoScopedToken, fails: "openstack-v3.rescope.new-scope", says: "allow_rescope_scoped_token"},
	{name: "one root key for EC2", bug: mutation.Refuses(http.StatusBadRequest).Only(mutation.BodyHas("credentials"), mutation.Paths("/v3/ec2tokens")[0]),
		fails: "openstack-v3.ec2.root-key"},
	{name: "a blank password_expires_at", bug: blankPasswordExpiry, fails: "openstack-v3.shape.token", says: "password_expires_at"},
	{name: "no zone in any expiry", bug: zonelessExpiry, fails: "openstack-v3.shape.token", says: "expires_at"},
	{name: "no zone for a credential that never expires", bug: zonelessExpiry.Only(mutation.BodyHas(credential)), fails: "openstack-v3.shape.token"},
	{name: "any password", bug: checksNoPassword.Only(knownUser), fails: "openstack-v3.login.wrong-password", mayBlock: 6, impact: reports.ImpactAccess},
	{name: "revocation does nothing", bug: revokesNothing, fails: "openstack-v3.revoke.immediate", mayBlock: 15, impact: reports.ImpactAccess},
	{name: "no domain scope", bug: mutation.Refuses(http.StatusUnauthorized).Only(mutation.BodyHas(domain), mutation.Not(mutation.BodyHas(project)),
		mutation.Where("a named domain", func(c *mutation.Call) bool { return c.Get(domain+".id")+c.Get(domain+".name") != "" })),
		fails: "openstack-v3.scope.domain", mayBlock: 22},

	// A feature that was set up, or is advertised, and does not work.
	{name: "application credentials refused", bug: refusesCredentials, fails: "openstack-v3.application-credential.login",
		says: "--feature application-credentials=false", mayBlock: 17},
	{name: "application credentials refused, with no list of methods", bug: mutation.Chain(hidesMethods, refusesCredentials),
		fails: "openstack-v3.application-credential.login", mayBlock: 17},
	{name: "the system scope refused", bug: mutation.Refuses(http.StatusBadRequest).Only(mutation.BodyHas(system)),
		fails: "openstack-v3.system.login", says: "--feature system-scope=false", mayBlock: 13},
	{name: "implied roles not given", bug: impliesNoRoles, fails: "openstack-v3.scope.implied-roles", says: "--feature implied-roles=false"},
	{name: "access rules ignored", bug: ignoresAccessRules, fails: "openstack-v3.access-rules.header-required", mayBlock: 1, impact: reports.ImpactAccess},
	{name: "EC2 keys refused", bug: mutation.Refuses(http.StatusUnauthorized).Only(mutation.Paths("/v3/ec2tokens")...),
		fails: "openstack-v3.ec2.login", says: "--feature ec2tokens=false", mayBlock: 11},
}

func TestOneCauseFailsOneRequirement(t *testing.T) {
	t.Parallel()
	for _, cause := range oneCauses {
		t.Run(cause.name, func(t *testing.T) {
			g, results := NewWithT(t), mutation.Run(t, reports.OpenStackV3, cause.bug, nil)

			g.Expect(endingIn(results, reports.Failed, reports.Error)).To(ConsistOf(And(HavePrefix(string(cause.fails)+":"), ContainSubstring(cause.says))))
			skipped := endingIn(results, reports.Skipped)
			g.Expect(len(skipped)).To(BeNumerically("<=", cause.mayBlock), "%q", skipped)
			for _, result := range results {
				if result.Status == reports.Skipped {
					g.Expect(result.BlockedBy).To(Equal(cause.fails), "%s: %s", result.ID, result.Reason)
				}
				if result.ID == cause.fails && cause.impact != "" {
					g.Expect(result.Cases).To(ContainElement(HaveField("Impact", cause.impact)))
				}
			}
		})
	}
}

func endingIn(results []reports.Result, statuses ...reports.Status) (lines []string) {
	for _, result := range results {
		if slices.Contains(statuses, result.Status) {
			lines = append(lines, string(result.ID)+": "+result.Reason)
		}
	}
	return lines
}

// asAccountOf leaves the suite nothing but one user's account.
func asAccountOf(name string, credentials func(*target.Account)) func(*fakeserver.Fake, *target.Target) {
	return func(_ *fakeserver.Fake, t *target.Target) {
		person, alpha := userCalled(name), projectCalled("conformance-alpha")
		home := target.Named{ID: fixtures.DefaultDomain, Name: "Default"}
		t.World, t.Throwaways, t.Switchboard = nil, nil, nil
		t.Account = &target.Account{
			User: target.Named{ID: person.ID, Name: person.Name}, UserDomain: home,
			Project: target.Named{ID: alpha.ID, Name: alpha.Name}, ProjectDomain: home,
		}
		credentials(t.Account)
	}
}

func TestAnExpiryThatACredentialCutShortOnlyWarns(t *testing.T) {
	t.Parallel()
	own := userCalled("conformance-member").ApplicationCredentials[0]
	account := asAccountOf("conformance-member", func(a *target.Account) {
		a.ApplicationCredentialID, a.ApplicationCredentialSecret = own.ID, own.Secret
	})
	bug := mutation.Chain(zonelessExpiry.Only(login), mutation.Sets("token.application_credential.name", "nightly-build"))

	results := mutation.Run(t, reports.OpenStackV3, bug, account)

	NewWithT(t).Expect(endingIn(results, reports.Failed, reports.Error)).To(BeEmpty())
	NewWithT(t).Expect(endingIn(results, reports.Warned)).To(ConsistOf(HavePrefix("openstack-v3.shape.token:")))
}

func TestAnAccountWithADefaultProjectNeedsNoExchangeOfAScopedToken(t *testing.T) {
	t.Parallel()
	account := asAccountOf("conformance-settled", func(a *target.Account) { a.Password = userCalled("conformance-settled").Password })

	results := mutation.Run(t, reports.OpenStackV3, exchangesNoScopedToken, account)

	NewWithT(t).Expect(endingIn(results, reports.Failed, reports.Error, reports.Warned)).To(BeEmpty())
}

func TestAllExpiryRulesCostOneLifetime(t *testing.T) {
	t.Parallel()
	var first, last time.Time
	timed := mutation.Before(func(*mutation.Call) {
		time.Sleep(100 * time.Millisecond)
		first, last = cmp.Or(first, time.Now()), time.Now()
	})

	results := mutation.Run(t, reports.OpenStackV3, timed, func(_ *fakeserver.Fake, t *target.Target) {
		t.Clock = target.RealWait{Budget: 65 * time.Minute}
	})

	NewWithT(t).Expect(endingIn(results, reports.Passed)).To(HaveLen(len(results)))
	NewWithT(t).Expect(last.Sub(first)).To(BeNumerically("~", 61*time.Minute, time.Minute))
}
