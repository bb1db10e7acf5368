package hpv2

import (
	"net/http"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

func TestEveryCheckCatchesItsMutants(t *testing.T) {
	t.Parallel()
	// The broken servers keep a record of the tokens that they have issued, as a real one does.
	m := mutation.Mutants{Behind: recordTokens}
	for _, add := range []func(*mutation.Mutants){
		addLoginMutants, addLoginRefusalMutants, addLeaseMutants, addCatalogMutants, addSwiftMutants, addValidationMutants, addFilterMutants,
		addEC2Mutants, addEC2RefusalMutants, addRefreshMutants, addRescopeMutants, addRevocationMutants, addReplyMutants, addShapeMutants,
	} {
		add(&m)
	}
	m.ExpectCaught(t, reports.HPV2)
}

// addRefusalMutants declares three ways to break a rule that an operation refuses something with a status: to refuse
// it with a 500, to refuse everything, and to let it through. It returns the last, for the caller to narrow.
func addRefusalMutants(m *mutation.Mutants, breaks reports.RequirementID, what string, operation mutation.Condition, status int) *mutation.MutantGroup {
	m.Add(breaks, "answers "+what+" with 500", mutation.ReplacesStatus(status, http.StatusInternalServerError).Only(operation))
	m.Add(breaks, "refuses everything", mutation.Refuses(status).Only(operation))
	return m.Add(breaks, "accepts "+what, acceptsDespite(status).Only(operation))
}
