package hpv3

import (
	"net/http"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

func TestOneCauseFailsOneRequirement(t *testing.T) {
	t.Parallel()
	unknown := mutation.Refuses(http.StatusUnauthorized)
	for _, cause := range []mutation.Cause{
		{Name: "users by name only", Bug: unknown.Only(byUserID), Fails: "hp-v3.login.token-in-header", PassedAtLeast: 0.9},
		{Name: "projects by name only", Bug: unknown.Only(mutation.BodyHas(projectPath + ".id")), Fails: "hp-v3.scope.project", PassedAtLeast: 0.85},
		{Name: "no re-scope of a scoped token", Bug: unknown.Only(byToken, mutation.Any(scopedTokensIn(source)[1:]...)), Fails: "hp-v3.rescope.new-scope", PassedAtLeast: 0.9},
		{Name: "201 for a login", Bug: mutation.ReplacesStatus(http.StatusOK, http.StatusCreated).Only(login), Fails: "hp-v3.login.token-in-header", PassedAtLeast: 0.95},
	} {
		t.Run(cause.Name, func(t *testing.T) { cause.ExpectOneFailure(t, reports.HPV3) })
	}
}

func TestTheRulesOnExpiryShareOneWait(t *testing.T) {
	t.Parallel()
	mutation.ExpectOneWait(t, reports.HPV3, lifetime)
}
