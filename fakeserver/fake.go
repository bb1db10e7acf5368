// Package fakeserver is a strict in-memory Keystone for tests.
//
// Start runs one for the length of a test, Listen runs one until it is closed, and New returns a plain
// http.Handler. Fakes share no state, and every method is safe for concurrent use. Wherever a method takes a user,
// a project or a domain, it takes an id or a name.
package fakeserver

import (
	"net/http"
	"sync"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/control"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// starter is only ever read, so one copy serves every fake.
var starter = sync.OnceValue(fixtures.Starter)

// Fake is an identity server as an http.Handler, with the controls that a test needs.
type Fake struct{ control *control.Controller }

// New returns a fake that is not listening anywhere. It holds fixtures.Starter unless an option says otherwise.
func New(options ...Option) (*Fake, error) { return newFake(configure(options), false) }

func newFake(c config, exposed bool) (*Fake, error) {
	settings, err := c.settings()
	if err != nil {
		return nil, err
	}
	settings.Exposed = exposed
	controller, err := control.New(settings)
	if err != nil {
		return nil, err
	}
	return &Fake{controller}, nil
}

func (f *Fake) ServeHTTP(w http.ResponseWriter, r *http.Request) { f.control.ServeHTTP(w, r) }

// Seed adds all of a world, or none of it. Its references may name what the fake already holds. A user that
// the fake holds, given with only roles, access keys or application credentials, gains those.
func (f *Fake) Seed(world *fixtures.World) error { return f.control.Seed(world.Resolve) }

// Dump returns the present world as a fixtures file, passwords and keys included. A comment at its top names what the
// fake holds and such a file cannot, such as trusts.
func (f *Fake) Dump() ([]byte, error) { return f.control.Dump() }

// SetEndpoint makes url the only endpoint of a service type such as "compute", on every interface and in every
// catalog. It adds the service if need be. The URL may hold fixtures.TenantIDPlaceholder.
func (f *Fake) SetEndpoint(serviceType, url string) error {
	return f.control.SetEndpoint(serviceType, url)
}

// Token returns a token for a user, without a request. An empty project stands for the user's default project, or
// else the first on which the user has a role, or else no scope.
func (f *Fake) Token(user, project string) (string, error) {
	token, err := f.control.Token(user, project)
	if err != nil {
		return "", err
	}
	return token.ID, nil
}

// Expire ends a token's lifetime now.
func (f *Fake) Expire(token string) error { return f.control.Expire(token) }

// ExpireAll ends the lifetime of every token now.
func (f *Fake) ExpireAll() { f.control.Store.ExpireAll() }

// Revoke revokes a token.
func (f *Fake) Revoke(token string) error { return f.control.Revoke(token) }

// RevokeAll revokes every token.
func (f *Fake) RevokeAll() { f.control.Store.RevokeAll() }

// SetUserEnabled enables or disables a user. Disabling revokes the user's tokens in the OpenStack dialect, and
// suspends them in HP's.
func (f *Fake) SetUserEnabled(user string, enabled bool) error {
	return f.control.SetUserEnabled(user, enabled)
}

// SetProjectEnabled enables or disables a project. Tokens scoped to it are suspended meanwhile.
func (f *Fake) SetProjectEnabled(project string, enabled bool) error {
	return f.control.SetProjectEnabled(project, enabled)
}

// SetDomainEnabled enables or disables a domain. Tokens of its users and projects are suspended meanwhile.
func (f *Fake) SetDomainEnabled(domain string, enabled bool) error {
	return f.control.SetDomainEnabled(domain, enabled)
}

// Now returns the time on the fake's clock, which decides every expiry and the Date header.
func (f *Fake) Now() time.Time { return f.control.Store.Clock.Now() }

// Advance moves the clock on, or back if d is negative. It panics if that leaves the years 1970 to 2200.
func (f *Fake) Advance(d time.Duration) {
	panicOn(control.CheckTime(f.Now().Add(d)))
	f.control.Store.Clock.Advance(d)
}

// Freeze stops the clock at a time, such as Now. Advance still moves it. It panics outside the years 1970 to 2200.
func (f *Fake) Freeze(at time.Time) {
	panicOn(control.CheckTime(at))
	f.control.Store.Clock.Freeze(true)
	f.control.Store.Clock.Set(at)
}

// Unfreeze lets the clock run on from where it stands.
func (f *Fake) Unfreeze() { f.control.Store.Clock.Freeze(false) }

// Reset returns the world, the tokens, the clock, the faults, the quirks and the requests to how they started.
// It drops the requests that a fault is delaying.
func (f *Fake) Reset() { f.control.Reset() }

// panicOn reports a mistake in the test itself, from a method that has no error to return.
func panicOn(err error) {
	if err != nil {
		panic("fakeserver: " + err.Error())
	}
}
