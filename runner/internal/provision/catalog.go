package provision

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/admin"
)

// tenantPlaceholder is the spelling that every release of Keystone fills in.
const tenantPlaceholder = "$(tenant_id)s"

func regionsOf(world *fixtures.World) (regions []fixtures.ID) {
	for _, service := range world.Services {
		for _, endpoint := range service.Endpoints {
			if region := fixtures.ID(endpoint.Region); isOurs(endpoint.Region) && !slices.Contains(regions, region) {
				regions = append(regions, region)
			}
		}
	}
	return regions
}

func (p *Provisioner) createRegions() []task {
	return each(regionsOf(p.world), func(ctx context.Context, region *fixtures.ID) error {
		return p.create(ctx, admin.Region, region, fields{ID: *region})
	})
}

func (p *Provisioner) createServices() []task {
	return each(p.world.Services, func(ctx context.Context, service *fixtures.Service) error {
		return p.create(ctx, admin.Service, &service.ID, fields{Name: service.Name, Type: service.Type})
	})
}

// createEndpoints makes one endpoint for each URL of a template, which takes the id of the public one. Endpoints
// need no mark, since they go with their service.
func (p *Provisioner) createEndpoints() (tasks []task) {
	for _, service := range p.world.Services {
		tasks = append(tasks, each(service.Endpoints, func(ctx context.Context, template *fixtures.Endpoint) error {
			urls := map[string]string{"public": template.PublicURL, "internal": template.InternalURL, "admin": template.AdminURL}
			for face, url := range urls {
				if url == "" {
					continue
				}
				id, err := p.session.Create(ctx, admin.Endpoint, fields{
					ServiceID: service.ID, RegionID: template.Region, Interface: face, Enabled: new(!template.Disabled),
					URL: strings.ReplaceAll(url, fixtures.TenantIDPlaceholder, tenantPlaceholder),
				})
				if err != nil {
					return fmt.Errorf("cannot create an endpoint: %w", err)
				}
				if face == "public" {
					template.ID = id
				}
			}
			return nil
		})...)
	}
	return tasks
}
