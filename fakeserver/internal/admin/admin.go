// Package admin serves Keystone's v3 administration API over the store that the tokens use.
//
// A resource states what is its own, and crud.go turns that into its create, read, update, delete and list
// routes. Each request runs in one transaction, so a refusal leaves nothing half applied.
package admin

import (
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	v3 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v3"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

// Mount adds the API's routes.
func Mount(router *web.Router) {
	r := routes{router: router}
	domains.mount(r)
	projects.mount(r)
	users.mount(r)
	groups.mount(r)
	roles.mount(r)
	regions.mount(r)
	services.mount(r)
	endpoints.mount(r)
	credentials.mount(r)
	applicationCredentials.mount(r)
	accessRules.mount(r)
	trusts.mount(r)
	identityProviders.mount(r)
	mappings.mount(r)
	serviceProviders.mount(r)

	mountRegisteredLimits(r)
	mountLimits(r)
	mountEndpointGroups(r)
	mountProjectEndpoints(r)
	mountTags(r)
	mountUserRoutes(r)
	mountMembers(r)
	mountImpliedRoles(r)
	mountGrants(r)
	mountKeyPairs(r)
	mountTrustRoles(r)
	mountProtocols(r)
	mountOAuth1(router)
	mountLeftOut(router)
	r.handle("GET /role_assignments", listAssignments)
	r.handle("GET /OS-REVOKE/events", listRevocationEvents)
	r.handle("PUT /regions/{id}", regions.create)
}

const root = "/v3"

// call is one request, inside its transaction.
type call struct {
	*web.Exchange
	dir *identity.Directory
	// caller is nil on a route that needs no token.
	caller *identity.Token
	body   document
	now    time.Time
}

type handler func(*call) error

type routes struct {
	router *web.Router
	// gate, if there is one, may refuse a request before anything else is looked at.
	gate web.Handler
}

// handle adds a route below /v3 that needs a token.
func (r routes) handle(route string, h handler) { r.add(route, h, v3.Caller) }

// add adds a route below /v3 with its own way to learn who calls.
func (r routes) add(route string, h handler, authenticate func(*web.Exchange) (*identity.Token, error)) {
	r.router.Handle(strings.Replace(route, " ", " "+root, 1), func(x *web.Exchange) (err error) {
		if r.gate != nil {
			if err := r.gate(x); err != nil {
				return err
			}
		}
		c := &call{Exchange: x, now: x.Store.Clock.Now()}
		// Keystone refuses a malformed body before it looks at the token.
		if x.Request.ContentLength != 0 {
			if c.body, err = x.ReadJSON(); err != nil {
				return err
			}
		}
		if c.caller, err = authenticate(x); err != nil {
			return err
		}
		return c.transact(h)
	})
}

func (c *call) transact(h handler) (err error) {
	run := func(dir *identity.Directory) error {
		c.dir = dir
		return h(c)
	}
	if !c.reads() {
		return c.Store.Update(run)
	}
	c.Store.View(func(dir *identity.Directory) { err = run(dir) })
	return err
}

func (c *call) reads() bool {
	return c.Request.Method == http.MethodGet || c.Request.Method == http.MethodHead
}

// id returns a parameter of the route.
func (c *call) id(name string) identity.ID { return identity.ID(c.Param(name)) }

// flag reads a query parameter that is on unless it is absent or 0.
func (c *call) flag(name string) bool { return c.Query().Has(name) && c.Query().Get(name) != "0" }

// url returns the address of a path below /v3.
func (c *call) url(format string, args ...any) string {
	return c.BaseURL() + root + fmt.Sprintf(format, args...)
}

// ownURL returns the address that was asked for.
func (c *call) ownURL() string {
	if query := c.Request.URL.RawQuery; query != "" {
		return c.BaseURL() + c.Path + "?" + query
	}
	return c.BaseURL() + c.Path
}

func (c *call) done() error { return c.Empty(http.StatusNoContent) }

func (c *call) sendCollection(name string, members []document) error {
	return c.JSON(http.StatusOK, document{name: orEmpty(members), "links": pageLinks(c.ownURL())})
}

func pageLinks(self string) document { return document{"self": self, "next": nil, "previous": nil} }

func invalid(format string, args ...any) error {
	return web.Errorf(http.StatusBadRequest, format, args...)
}

func forbidden(format string, args ...any) error {
	return web.Errorf(http.StatusForbidden, format, args...)
}

func notFound(kind string, id any) error {
	return web.Errorf(http.StatusNotFound, "Could not find %s: %v.", kind, id)
}

func conflict(kind string) error {
	return web.Errorf(http.StatusConflict, "Conflict occurred attempting to store %s - Duplicate entry.", kind)
}
