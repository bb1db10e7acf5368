package v3

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

func showCatalog(x *web.Exchange) error {
	caller, err := Caller(x)
	if err != nil {
		return err
	}
	if caller.Project == nil {
		return web.Errorf(http.StatusForbidden, "A project-scoped token is required to produce a service catalog.")
	}
	e := x.Encoder()
	e.Object("", func() {
		writeCatalog(x, e, caller)
		e.Object("links", func() { e.String("self", x.BaseURL()+x.Path) })
	})
	return x.Send(http.StatusOK, web.JSONType, e.Bytes())
}

func writeCatalog(x *web.Exchange, e *web.Encoder, token *identity.Token) {
	catalog := x.Store.Catalog(token, x.BaseURL())
	if x.Quirk(web.EmptyService) {
		const name = web.EmptyServiceName
		catalog = append(catalog, identity.CatalogEntry{Service: &identity.Service{ID: name, Name: name, Type: name}})
	}
	e.Array("catalog", func() {
		for _, entry := range catalog {
			e.Object("", func() { writeService(x, e, entry) })
		}
	})
}

func writeService(x *web.Exchange, e *web.Encoder, entry identity.CatalogEntry) {
	e.String("id", string(entry.Service.ID))
	e.String("type", entry.Service.Type)
	if !x.Quirk(web.NamelessService) {
		e.String("name", entry.Service.Name)
	}
	e.Array("endpoints", func() {
		for _, endpoint := range entry.Endpoints {
			e.Object("", func() { writeEndpoint(x, e, endpoint) })
		}
	})
}

func writeEndpoint(x *web.Exchange, e *web.Encoder, endpoint identity.CatalogEndpoint) {
	e.String("id", string(endpoint.ID))
	e.String("interface", string(endpoint.Interface))
	e.String("url", endpoint.URL)
	writeRegion := func(key string) {
		if endpoint.Region == "" || x.Quirk(web.NullRegion) {
			e.Null(key)
		} else {
			e.String(key, string(endpoint.Region))
		}
	}
	writeRegion("region_id")
	if !x.Quirk(web.RegionIDOnly) {
		writeRegion("region")
	}
	writeExtraKey(x, e)
}
