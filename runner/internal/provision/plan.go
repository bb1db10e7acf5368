package provision

import (
	"crypto/rand"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/internal/newuser"
)

// plan turns a world into what one run is to create: with the run's names and fresh secrets, and without what Keystone
// cannot hold or a live cloud must not get. Its ids are still those of the file.
func plan(world *fixtures.World, mark Mark) *fixtures.World {
	rename := func(name *string) {
		if isOurs(*name) {
			*name += mark.Suffix()
		}
	}
	for _, domain := range pointers(world.Domains) {
		rename(&domain.Name)
	}
	for _, project := range pointers(world.Projects) {
		rename(&project.Name)
		project.Description, project.SwiftAccountHash = mark.description(), ""
	}
	for _, role := range pointers(world.Roles) {
		rename(&role.Name)
		role.Service = ""
	}
	// The cloud's own clients look services up by name and by type, and must never find ours.
	world.Services = slices.DeleteFunc(world.Services, func(s fixtures.Service) bool { return !isOurs(s.Name) || !isOurs(s.Type) })
	for _, service := range pointers(world.Services) {
		rename(&service.Name)
		rename(&service.Type)
		for _, endpoint := range pointers(service.Endpoints) {
			rename(&endpoint.Region)
			endpoint.Global, endpoint.Projects, endpoint.Version = true, nil, fixtures.EndpointVersion{}
		}
	}
	for _, user := range pointers(world.Users) {
		planUser(user, rename)
	}
	for _, group := range pointers(world.Groups) {
		rename(&group.Name)
		group.Description, group.Roles = mark.description(), slices.DeleteFunc(group.Roles, isGlobal)
	}
	return world
}

func isGlobal(grant fixtures.Grant) bool { return grant.Global }

func planUser(user *fixtures.User, rename func(*string)) {
	rename(&user.Name)
	user.Password = newuser.PasswordLike(user.Password)
	user.Roles = slices.DeleteFunc(user.Roles, isGlobal)
	for i := range user.TOTPSecrets {
		user.TOTPSecrets[i] = fixtures.Secret(rand.Text()) // which is base32, of more than the 128 bits that a seed needs
	}
	user.AccessKeys = slices.DeleteFunc(user.AccessKeys, func(key fixtures.AccessKey) bool {
		return key.Project == "" || key.Inactive || !key.Expires.IsZero()
	})
	for _, key := range pointers(user.AccessKeys) {
		key.Access, key.Secret = rand.Text(), newuser.PasswordLike(key.Secret)
	}
	for _, credential := range pointers(user.ApplicationCredentials) {
		rename(&credential.Name)
		credential.Secret = newuser.PasswordLike(credential.Secret)
		for _, rule := range pointers(credential.AccessRules) {
			rename(&rule.Service)
		}
	}
}

// pointers lets a loop change the items of a slice.
func pointers[T any](items []T) []*T {
	result := make([]*T, len(items))
	for i := range items {
		result[i] = &items[i]
	}
	return result
}
