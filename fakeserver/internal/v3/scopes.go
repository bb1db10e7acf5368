package v3

import (
	"net/http"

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
		if len(d.EffectiveRoles(caller.User.ID, identity.Scope{Kind: identity.SystemScope})) > 0 {
			system = append(system, map[string]bool{"all": true})
		}
	})
	return x.JSON(http.StatusOK, map[string]any{"system": system, "links": selfLink(x.BaseURL() + x.Path)})
}

func selfLink(href string) map[string]string { return map[string]string{"self": href} }
