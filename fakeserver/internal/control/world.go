package control

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// Seed adds all of a world or none of it. The resolve function gets what the fake holds, and returns the addition.
func (c *Controller) Seed(resolve func(existing *fixtures.World) (*fixtures.World, error)) error {
	return c.Store.Update(func(d *identity.Directory) error {
		addition, err := resolve(d.Outline())
		if err != nil {
			return err
		}
		return d.Load(addition)
	})
}

// SetEndpoint makes one URL the only endpoint of a service type, on every interface and in every catalog.
func (c *Controller) SetEndpoint(serviceType, address string) error {
	if serviceType == "" {
		return errors.New("the service type is empty")
	}
	if err := checkEndpointURL(address); err != nil {
		return err
	}
	return c.Store.Update(func(d *identity.Directory) error {
		region := regionFor(d, serviceType)
		service := dropServices(d, serviceType)
		service.Endpoints = []fixtures.Endpoint{{
			ID: identity.NewID(), Region: string(region), Global: true,
			PublicURL: address, InternalURL: address, AdminURL: address,
		}}
		return d.Load(&fixtures.World{Services: []fixtures.Service{service}})
	})
}

func checkEndpointURL(address string) error {
	sample := strings.NewReplacer(fixtures.BaseURLPlaceholder, "http://base", "%", "").Replace(address)
	if parsed, err := url.Parse(sample); err != nil || parsed.Scheme == "" || parsed.Host == "" {
		return fmt.Errorf("the endpoint %q is not a URL such as http://127.0.0.1:8080/v1", address)
	}
	return nil
}

const identityType = "identity"

// regionFor prefers the region that the service is in already, and then the fake's own, so that a client's settings stay right.
func regionFor(d *identity.Directory, serviceType string) identity.ID {
	var own, first identity.ID
	for endpoint := range d.Endpoints.All() {
		switch service := d.Services.Get(endpoint.Service); {
		case service == nil:
		case service.Type == serviceType:
			return endpoint.Region
		case service.Type == identityType:
			own = cmp.Or(own, endpoint.Region)
		}
		first = cmp.Or(first, endpoint.Region)
	}
	return cmp.Or(own, first, "RegionOne")
}

// dropServices removes the services of a type with their endpoints. It returns the first, or else a new one.
func dropServices(d *identity.Directory, serviceType string) fixtures.Service {
	kept := fixtures.Service{ID: identity.NewID(), Name: serviceType, Type: serviceType}
	if serviceType == identity.SwiftType {
		kept.Name = identity.SwiftName
	}
	for _, service := range slices.Backward(slices.Collect(d.Services.All())) {
		if service.Type != serviceType {
			continue
		}
		kept.ID, kept.Name = service.ID, service.Name
		d.Services.Delete(service.ID)
		for _, endpoint := range slices.Collect(d.Endpoints.All()) {
			if endpoint.Service == service.ID {
				d.Endpoints.Delete(endpoint.ID)
			}
		}
	}
	return kept
}

// SetUserEnabled enables or disables a user, given by id or name.
func (c *Controller) SetUserEnabled(user string, enabled bool) error {
	return c.Store.Update(func(d *identity.Directory) error {
		return change(&d.Users, "user", user, func(u *identity.User) { u.Disabled = !enabled })
	})
}

// SetProjectEnabled enables or disables a project, given by id or name.
func (c *Controller) SetProjectEnabled(project string, enabled bool) error {
	return c.Store.Update(func(d *identity.Directory) error {
		return change(&d.Projects, "project", project, func(p *identity.Project) { p.Disabled = !enabled })
	})
}

// SetDomainEnabled enables or disables a domain, given by id or name.
func (c *Controller) SetDomainEnabled(domain string, enabled bool) error {
	return c.Store.Update(func(d *identity.Directory) error {
		return change(&d.Domains, "domain", domain, func(d *identity.Domain) { d.Disabled = !enabled })
	})
}

func change[T identity.Entity](table *identity.Table[T], kind, idOrName string, alter func(*T)) error {
	row, err := find(table, kind, idOrName)
	if err != nil {
		return err
	}
	altered := *row
	alter(&altered)
	return table.Put(&altered)
}

func find[T identity.Entity](table *identity.Table[T], kind, idOrName string) (*T, error) {
	switch rows := table.Matching(idOrName); len(rows) {
	case 0:
		return nil, fmt.Errorf("%s %q %w", kind, idOrName, ErrNotFound)
	case 1:
		return rows[0], nil
	default:
		return nil, fmt.Errorf("%d domains have a %s named %q: give its id", len(rows), kind, idOrName)
	}
}
