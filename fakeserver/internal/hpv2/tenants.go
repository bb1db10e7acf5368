package hpv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

// listTenants is in neither of HP's documents, but HP's clients call it after an unscoped login.
func listTenants(x *web.Exchange) error {
	caller, err := hp.Caller(x)
	if err != nil {
		return loginRefusals.Refuse(err)
	}
	named, err := hp.ReadNameFilter(x)
	if err != nil {
		return err
	}
	page, err := v2.Page(x, v2.ProjectsOf(x, caller), named, hp.DefaultLimit)
	if err != nil {
		return err
	}
	return v2.TenantList(page).Send(x, http.StatusOK)
}
