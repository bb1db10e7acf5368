package admin

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

// NewService makes a throwaway service, of a type that no client knows. It is deleted when the case ends, since it is
// in everybody's catalog.
func (a *API) NewService() Resource {
	service, _ := a.Create("service", Fields{Type: "conformance-throwaway"})
	a.c.SendAtEnd(check.Request{Method: http.MethodDelete, Path: service.Path(), Admin: true}.As(a.Token()))
	return service
}

// TryEndpoint asks for a public endpoint of a service.
func (a *API) TryEndpoint(service Resource, url string) *check.Reply {
	fields := map[string]string{"service_id": service.ID, "interface": "public", "url": url}
	return a.Try(http.MethodPost, pathOf("endpoints"), Wrap("endpoint", fields))
}

// NewEndpoint gives a service a public endpoint.
func (a *API) NewEndpoint(service Resource, url string) Resource {
	return Resource{"endpoint", a.Field(a.ExpectDone(a.TryEndpoint(service, url)), "endpoint.id")}
}
