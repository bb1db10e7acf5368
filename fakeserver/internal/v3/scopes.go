package v3

import (
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

func listSystem(x *web.Exchange) error {
	caller, err := Caller(x)
	if err != nil {
		return err
	}
	system := []map[string]bool{}
	x.Store.View(func(d *identity.Directory) {
		// Keystone overlooks grants to the user's groups here, but not those to a federated token's.
		onSystem := func(grant identity.Grant) bool { return grant.Target.Kind == identity.SystemScope }
		grants := d.GrantsOf(identity.Actor{ID: caller.User.ID})
		for _, group := range caller.MappedGroups() {
			grants = slices.Concat(grants, d.GrantsOf(identity.Actor{ID: group, Group: true}))
		}
		if slices.ContainsFunc(grants, onSystem) {
			system = append(system, map[string]bool{"all": true})
		}
	})
	return x.JSON(http.StatusOK, map[string]any{"system": system, "links": selfLink(x.BaseURL() + x.Path)})
}

func selfLink(href string) map[string]string { return map[string]string{"self": href} }
