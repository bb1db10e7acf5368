package identity

import "github.com/keystone-conformance/keystone-conformance/fixtures"

// Outline returns the ids and names in the directory, which is what an addition to it is resolved against.
func (d *Directory) Outline() *fixtures.World {
	var w fixtures.World
	for domain := range d.Domains.All() {
		w.Domains = append(w.Domains, fixtures.Domain{ID: domain.ID, Name: domain.Name, Disabled: domain.Disabled})
	}
	for project := range d.Projects.All() {
		w.Projects = append(w.Projects, fixtures.Project{ID: project.ID, Name: project.Name, Domain: project.Domain})
	}
	for service := range d.Services.All() {
		w.Services = append(w.Services, fixtures.Service{ID: service.ID, Name: service.Name, Type: service.Type})
	}
	for role := range d.Roles.All() {
		if role.Domain == "" {
			w.Roles = append(w.Roles, fixtures.Role{ID: role.ID, Name: role.Name})
		}
	}
	for user := range d.Users.All() {
		w.Users = append(w.Users, fixtures.User{
			ID: user.ID, Name: user.Name, Domain: user.Domain, Federated: user.Federated, Ephemeral: user.Ephemeral,
		})
	}
	for group := range d.Groups.All() {
		w.Groups = append(w.Groups, fixtures.Group{ID: group.ID, Name: group.Name, Domain: group.Domain})
	}
	for provider := range d.IdentityProviders.All() {
		w.IdentityProviders = append(w.IdentityProviders, fixtures.IdentityProvider{
			ID: provider.ID, RemoteIDs: provider.RemoteIDs, Protocols: provider.Protocols,
		})
	}
	for mapping := range d.Mappings.All() {
		w.Mappings = append(w.Mappings, fixtures.Mapping{ID: mapping.ID})
	}
	for provider := range d.ServiceProviders.All() {
		w.ServiceProviders = append(w.ServiceProviders, fixtures.ServiceProvider{ID: provider.ID})
	}
	d.addOpenIDProvider(&w)
	return &w
}
