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

type tenantList struct {
	Tenants []v2.Tenant `json:"tenants" xml:"tenant"`
	Links   []v2.Link   `json:"tenants_links" xml:"-"`
}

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
	list := tenantList{Tenants: []v2.Tenant{}, Links: []v2.Link{}}
	for _, project := range page {
		list.Tenants = append(list.Tenants, newTenant(project))
	}
	return v2.Document{Namespace: v2.Namespace, Root: "tenants", Body: list, JSON: list}.Send(x, http.StatusOK)
}
