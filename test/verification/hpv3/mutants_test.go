package hpv3

import (
	"net/http"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

func TestEveryCheckCatchesItsMutants(t *testing.T) {
	t.Parallel()
	var m mutation.Mutants
	for _, add := range []func(*mutation.Mutants){
		addVersionMutants, addLoginMutants, addLoginRefusalMutants, addLoginRequestMutants, addTokenMutants,
		addScopeMutants, addScopeRefusalMutants, addCatalogMutants, addRescopeMutants,
		addRevocationMutants, addValidationMutants, addCrossVersionMutants, addProjectMutants, addProjectQueryMutants,
	} {
		add(&m)
	}
	m.ExpectCaught(t, reports.HPV3)
}

func addVersionMutants(m *mutation.Mutants) {
	m.Add("hp-v3.versions.list", "answers 300, as Keystone does", mutation.ReplacesStatus(http.StatusOK, http.StatusMultipleChoices).Only(root)).OncePer(formats...)
	m.Add("hp-v3.versions.list", "answers with a web page", mutation.OnSuccess(func(r *mutation.Response) { r.SetRawBody("<html><br></html>") }).Only(root)).OncePer(formats...)
	m.Add("hp-v3.versions.anonymous", "wants a token", needsTokenForVersions).OncePer(formats...)
}
