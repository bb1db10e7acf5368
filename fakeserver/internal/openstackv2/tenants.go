package openstackv2

import (
	"math"
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	v2 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v3"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// listTenants shows only the default domain, since v2.0 knows of no other.
func listTenants(x *web.Exchange) error {
	caller, err := v3.Caller(x)
	if err != nil {
		return err
	}
	inDefaultDomain := func(project *identity.Project) bool { return project.Domain == fixtures.DefaultDomain }
	page, err := v2.Page(x, v2.ProjectsOf(x, caller), inDefaultDomain, math.MaxInt)
	if err != nil {
		return err
	}
	return v2.TenantList(page).Send(x, http.StatusOK)
}
