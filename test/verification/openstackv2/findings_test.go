package openstackv2

import (
	"net/http"
	"slices"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

func TestOneCauseFailsOneRequirement(t *testing.T) {
	t.Parallel()
	for _, server := range []struct {
		name   string
		bug    mutation.Bug
		failed string
	}{
		{name: "refuses tenantId", bug: mutation.Refuses(http.StatusUnauthorized).Only(namings[0]), failed: "login.tenant"},
		{name: "overlooks tenantId", bug: mutation.Ignores(tenantID), failed: "login.tenant"},
		{name: "overlooks tenantName", bug: mutation.Ignores(tenantName), failed: "login.tenant"},
		{name: "crashes on a new user", bug: cannotCreateUsers, failed: "admin-api.throwaways"},
		{name: "puts the catalog before the user", bug: putsCatalogFirst.Only(wantsXML), failed: "shape.access"},
	} {
		t.Run(server.name, func(t *testing.T) {
			results := mutation.Run(t, reports.OpenStackV2, server.bug, nil)

			mutation.ExpectOneFinding(t, results)
			results = slices.DeleteFunc(results, func(r reports.Result) bool { return r.Status == reports.Warned })
			outcome{failed: []string{server.failed}}.expect(t, results)
		})
	}
}

// hasLoginAlone offers nothing that the document leaves out.
var hasLoginAlone = mutation.Chain(
	mutation.Refuses(http.StatusNotFound).Only(mutation.Not(mutation.Paths(tokensPath)[0])),
	mutation.Refuses(http.StatusBadRequest).Only(exchange),
	mutation.Drops(tenant, issuedAt, auditIDs, "access.metadata", "access.user.username"),
	addsRole("4007", "conformance-global").Only(loginOf("conformance-member")),
)

func TestExpiryMustBeTriedWhereItCanBe(t *testing.T) {
	t.Parallel()
	for _, server := range []struct {
		name    string
		bug     mutation.Bug
		verdict reports.Verdict
	}{
		{name: "with routes that take a token", verdict: reports.Incomplete},
		{name: "with the login alone", bug: hasLoginAlone, verdict: reports.Conformant},
	} {
		t.Run(server.name, func(t *testing.T) {
			results := mutation.Run(t, reports.OpenStackV2, server.bug, func(_ *fakeserver.Fake, t *target.Target) { t.Clock, t.Throwaways = nil, nil })

			report := reports.New(reports.Run{}, results, nil)
			if report.Verdict != server.verdict {
				t.Errorf("with no clock the verdict is %s, not %s: %s", report.Verdict, server.verdict, report.Profiles[0].Reason)
			}
		})
	}
}

func TestAFlawThatOnlyWarnsBlocksNothing(t *testing.T) {
	t.Parallel()
	// Only the rules on the names of faults ask for an XML reply to a disabled user's JSON login.
	bug := renamesFault("userDisabled", "UserDisabled").Only(wantsXML, mutation.Not(sendsXML))

	results := mutation.Run(t, reports.OpenStackV2, bug, nil)

	outcome{warned: []string{"fault.user-disabled", "shape.fault"}}.expect(t, results)
}

func TestAllExpiryRulesCostOneLifetime(t *testing.T) {
	t.Parallel()
	const lifetime = time.Hour
	for _, r := range []release{diablo, kilo} {
		t.Run(r.name, func(t *testing.T) {
			var started, ended time.Time
			timed := mutation.Before(func(*mutation.Call) { ended = time.Now() })

			results := mutation.Run(t, reports.OpenStackV2, mutation.Chain(timed, r.differs), func(fake *fakeserver.Fake, t *target.Target) {
				r.prepare(fake, t)
				started, t.TokenLifetime, t.Clock = time.Now(), lifetime, target.RealWait{Budget: lifetime + 5*time.Minute}
			})

			r.expect(t, results)
			if took := ended.Sub(started); took < lifetime || took > lifetime+5*time.Minute {
				t.Errorf("the run took %s of simulated time, with tokens that last %s", took, lifetime)
			}
		})
	}
}
