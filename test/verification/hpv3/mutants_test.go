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
		versionMutants, loginMutants, loginRefusalMutants, loginRequestMutants, tokenMutants,
		scopeMutants, scopeRefusalMutants, catalogMutants, rescopeMutants,
		revocationMutants, validationMutants, crossVersionMutants, projectMutants, projectQueryMutants,
	} {
		add(&m)
	}
	m.ExpectCaught(t, reports.HPV3)
}

func versionMutants(m *mutation.Mutants) {
	m.Add("hp-v3.versions.list", "answers 300, as Keystone does", mutation.ReplacesStatus(http.StatusOK, http.StatusMultipleChoices).Only(root)).OncePer(formats...)
	m.Add("hp-v3.versions.list", "answers with a web page", mutation.OnSuccess(func(r *Response) { r.SetRawBody("<html><br></html>") }).Only(root)).OncePer(formats...)
	m.Add("hp-v3.versions.anonymous", "wants a token", needsTokenForVersions).OncePer(formats...)
}
