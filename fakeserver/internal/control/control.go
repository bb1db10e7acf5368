// Package control is what a test can do to a fake: seed it, move its clock, end its tokens, make it fail, and see
// what it was asked. Both the Go API and /_control are thin shells round it.
package control

import (
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"sync"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// ErrNotFound marks the error for a user, project, domain or token that does not exist.
var ErrNotFound = errors.New("not found")

// Settings is what a fake starts with, and returns to on Reset.
type Settings struct {
	Rules  identity.Rules
	Router *web.Router
	// World is resolved, and is never changed.
	World             *fixtures.World
	Prefix, PublicURL string
	Quirks            []web.Quirk
	// AuthVersion is the API that clients are told to log in to: "3" or "2.0".
	AuthVersion string
	// CAFile is the file that clients are told to trust. It may be empty.
	CAFile string
	// Token guards /_control. Exposed says that the fake listens beyond loopback.
	Token   string
	Exposed bool
	// Logger may be nil.
	Logger *slog.Logger
}

// Controller is one fake, with its controls.
type Controller struct {
	Store *identity.Store
	Site  *web.Site

	settings Settings
	faults   faultList
	requests requestLog
	// controlSite is built on first use, since most tests in Go never call it.
	controlSite func() *web.Site
}

// New returns a fake in its initial state.
func New(settings Settings) (*Controller, error) {
	store, err := identity.NewStore(settings.Rules, settings.World)
	if err != nil {
		return nil, err
	}
	c := &Controller{Store: store, settings: settings}
	c.Site = c.newSite(settings.Router, apiObserver{c})
	c.controlSite = sync.OnceValue(func() *web.Site { return c.newSite(c.routes(), controlObserver{c}) })
	return c, c.Site.SetQuirks(settings.Quirks)
}

func (c *Controller) newSite(router *web.Router, observer web.Observer) *web.Site {
	return &web.Site{
		Router: router, Store: c.Store, Prefix: c.settings.Prefix, PublicURL: c.settings.PublicURL, Observer: observer,
	}
}

func (c *Controller) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if c.Site.Serves(r, root) {
		c.controlSite().ServeHTTP(w, r)
	} else {
		c.Site.ServeHTTP(w, r)
	}
}

// Reset undoes everything since New.
func (c *Controller) Reset() {
	c.faults.clearAndEndDelays()
	c.ClearRequests()
	// New has accepted both.
	_ = c.Store.Reset(c.settings.World)
	_ = c.Site.SetQuirks(c.settings.Quirks)
}

// The clock stays where a time.Duration from the present can reach it.
const firstYear, lastYear = 1970, 2200

// CheckTime refuses a time that the clock cannot show.
func CheckTime(t time.Time) error {
	if year := t.UTC().Year(); year < firstYear || year > lastYear {
		return fmt.Errorf("the clock must stay between the years %d and %d, not %d", firstYear, lastYear, year)
	}
	return nil
}

// Expire ends one token's lifetime now.
func (c *Controller) Expire(token string) error { return tokenFound(c.Store.Expire(token)) }

// Revoke revokes one token.
func (c *Controller) Revoke(token string) error { return tokenFound(c.Store.Revoke(token)) }

func tokenFound(found bool) error {
	if !found {
		return fmt.Errorf("token %w: it was revoked, or this fake did not issue it", ErrNotFound)
	}
	return nil
}
