// Package target describes a server to the specs: where it is, which accounts it holds, and how to control it.
package target

import (
	"net/http"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/redact"
)

// DefaultTimeout bounds a request when the target sets no time-out.
const DefaultTimeout = 30 * time.Second

// DefaultStandIn is the name of the domain that takes the place of the default one in a World, on a server whose own
// takes no new users.
const DefaultStandIn = "conformance-default"

// Target is a server under test. URL and one of World and Account are required.
type Target struct {
	// URL is the server's root, with any path prefix but without /v3 or /v2.0.
	URL string
	// AdminURL is the root of the administrative routes, on a server that keeps them apart.
	AdminURL string
	// Transport carries the requests. Nil means http.DefaultTransport. Redirects are never followed.
	Transport http.RoundTripper
	// Timeout bounds each request, reading the reply included. Zero means DefaultTimeout, and a negative value
	// leaves it to the transport.
	Timeout time.Duration

	// World is the conformance world as the server holds it, resolved.
	World *fixtures.World
	// NameSuffix ends every name in World that starts with "conformance-".
	NameSuffix string
	// Throwaways lets the specs create resources as World's conformance-admin. With nil they create nothing.
	Throwaways *Throwaways

	// Account is used when there is no World.
	Account *Account
	// AllowWrongPassword lets the specs send Account a wrong password, which may lock it.
	AllowWrongPassword bool
	// AllowSharedRevoke lets the specs revoke a token of Account that other clients may hold too.
	AllowSharedRevoke bool

	// TokenLifetime is the lifetime that the operator declares. Zero means the one in the profile's document.
	TokenLifetime time.Duration
	// Features overrides detection: a feature declared true fails when absent, and one declared false is not tried.
	Features map[reports.Feature]bool

	// Clock lets time pass. Without one, the rules about expiry are skipped.
	Clock Clock
	// Waiting, if set, is told about once a minute during a long RealWait when the wait will end.
	Waiting func(ends time.Time)
	// Switchboard disables and enables entries of World. Without one, the rules that need it are skipped.
	Switchboard Switchboard

	// Redactor hides secrets in results. Set it to share its aliases with messages of your own.
	Redactor *redact.Redactor
}

// Account is one ordinary account, which logs in by password, application credential or token. The specs try each way
// of naming it, so fill in both ids and names.
type Account struct {
	User       Named
	UserDomain Named
	Password   fixtures.Secret

	// Project is one on which the user has a role. It may be left empty.
	Project       Named
	ProjectDomain Named

	ApplicationCredentialID     fixtures.ID
	ApplicationCredentialSecret fixtures.Secret

	// Token is a live token of the user, which the specs exchange for others and never revoke.
	Token fixtures.Secret
}

// Named is a user, project or domain.
type Named struct {
	ID   fixtures.ID
	Name string
}
