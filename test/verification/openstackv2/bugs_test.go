package openstackv2

import (
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

// logInAsMember turns a login into one that works.
func logInAsMember(c *mutation.Call) { logInAs(c, "conformance-member") }

func logInAs(c *mutation.Call, name string) {
	c.Header.Set("Content-Type", "application/json")
	c.SetBody(`{"auth":{"passwordCredentials":{}}}`)
	c.Set(username, name)
	c.Set(password, string(namedUser(c).Password))
}

var (
	ignoresTenant = mutation.Ignores(tenantID, tenantName)
	// fallsBackOnNoTenant issues an unscoped token where it should refuse the scope.
	fallsBackOnNoTenant = mutation.AcceptsAsIf(func(c *mutation.Call) { c.Delete(tenantID, tenantName) })

	crashesOnBadRequest = mutation.ReplacesStatus(http.StatusBadRequest, http.StatusInternalServerError)
)

// items are those of a list in either format.
func items(list *tree.Node) []*tree.Node {
	return slices.DeleteFunc(slices.Clone(list.Children), func(item *tree.Node) bool { return item.Kind == tree.Attribute })
}

// editsEach edits every item of a list in a successful response.
func editsEach(path string, edit func(*tree.Node)) mutation.Bug {
	return mutation.OnSuccess(func(r *mutation.Response) {
		for _, list := range r.Select(path) {
			for _, item := range items(list) {
				edit(item)
			}
		}
	})
}

func editsRoles(edit func(*tree.Node)) mutation.Bug { return editsEach("access.user.roles", edit) }

func editsEndpoints(edit func(*tree.Node)) mutation.Bug {
	return editsEach(catalog, func(service *tree.Node) {
		for _, endpoint := range append(service.Select("endpoints.*"), service.Select("endpoint")...) {
			edit(endpoint)
		}
	})
}

func addsRole(id, name string) mutation.Bug {
	return mutation.OnSuccess(func(r *mutation.Response) {
		role := tree.Parse(`{}`)
		if r.IsXML() {
			role = tree.Parse(`<role/>`).Children[0]
		}
		role.Set("id", id)
		role.Set("name", name)
		for _, roles := range r.Select("access.user.roles") {
			roles.Append(role)
		}
	})
}

var addsAdminRole = addsRole("4001", "admin")

// renamesFault keeps the status and the code.
func renamesFault(from, to string) mutation.Bug {
	return mutation.After(func(_ *mutation.Call, r *mutation.Response) {
		for _, fault := range r.Select(from) {
			fault.Name = to
		}
	})
}
