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
		addRevocationMutants, addValidationMutants, addCrossVersionMutants, addProjectMutants, addProjectQueryMutants, addShapeMutants,
	} {
		add(&m)
	}
	m.ExpectCaught(t, reports.HPV3)
}

func addVersionMutants(m *mutation.Mutants) {
	m.Add("hp-v3.versions.list", "answers 300, as Keystone does", mutation.ReplacesStatus(http.StatusOK, http.StatusMultipleChoices).Only(root)).OncePer(formats...)
	m.Add("hp-v3.versions.list", "answers with a web page", mutation.OnSuccess(func(r *mutation.Response) { r.SetRawBody("<html><br></html>") }).Only(root)).OncePer(formats...)
	m.Add("hp-v3.versions.list", "answers with an empty object", mutation.OnSuccess(func(r *mutation.Response) { r.SetBody("{}") }).Only(root, asksJSON))
	m.Add("hp-v3.versions.names-v3", "lists v2.0 alone", listsOnly("v2.0")).OncePer(formats...)
	m.Add("hp-v3.versions.anonymous", "wants a token", needsTokenForVersions).OncePer(formats...)
}

func listsOnly(id string) mutation.Bug {
	return mutation.OnSuccess(func(r *mutation.Response) {
		for _, version := range append(r.Select("versions.values.*"), r.Select("versions.version")...) {
			if version.Get("id") != id {
				version.Remove()
			}
		}
	}).Only(root)
}

func addShapeMutants(m *mutation.Mutants) {
	cutsShort := mutation.OnSuccess(func(r *mutation.Response) { r.SetRawBody(r.Body()[:len(r.Body())-1]) })
	m.Add("hp-v3.shape.token", "leaves out issued_at", mutation.Drops("token.issued_at")).OncePer(formats...)
	m.Add("hp-v3.shape.projects", "cuts the list short", cutsShort.Only(listing)).OncePer(formats...)
	m.Add("hp-v3.shape.versions", "cuts the list short", cutsShort.Only(root)).OncePer(formats...)
	m.Add("hp-v3.shape.fault", "leaves out the code", mutation.After(func(_ *mutation.Call, r *mutation.Response) { r.Delete("unauthorized.code") })).OncePer(formats...)
	m.Add("hp-v3.shape.media-type", "sends no Content-Type", mutation.DropsHeader("Content-Type")).OncePer(formats...)
}
