// Package identity holds the fake's state and its rules: who exists, what they may do, and which tokens are alive.
// It knows nothing of HTTP. The wire packages translate requests into its calls, and its Reasons into statuses.
package identity

import "time"

// Rules is everything that differs between dialects, other than the wire format.
type Rules struct {
	Lifetime time.Duration
	// Retention is how long an expired token is still told apart from one that never existed.
	Retention time.Duration
	// Precision is what a token's times are rounded down to.
	Precision   time.Duration
	TokenPrefix string

	// Leases makes logins and re-scopes share one token per user and scope. Without it each gets a new token.
	Leases bool
	// DisablingRevokes ends a disabled user's tokens for good. Without it they are only suspended.
	DisablingRevokes bool
	// MultiFactor enforces the users' multi-factor rules.
	MultiFactor bool
	// GlobalRoles puts a user's global grants in every token.
	GlobalRoles bool
	// NamesSpanDomains looks for a name without a domain in every domain, not only in the default one.
	NamesSpanDomains bool

	// OpenEndpoints puts an endpoint that is neither global nor tied to projects in every catalog.
	OpenEndpoints bool
	// UnscopedCatalog gives an unscoped token the global endpoints.
	UnscopedCatalog bool
	// EmptyServices keeps a service in the catalog when it has no endpoint to show.
	EmptyServices bool
	// SwiftAccountHash puts a project's account hash in Swift's URLs, in place of its id.
	SwiftAccountHash bool
}

// The rules of each dialect.
var (
	OpenStack = Rules{
		Lifetime:         time.Hour,
		Retention:        48 * time.Hour,
		Precision:        time.Second,
		TokenPrefix:      "gAAAAA",
		DisablingRevokes: true,
		MultiFactor:      true,
		OpenEndpoints:    true,
		EmptyServices:    true,
	}
	HP = Rules{
		Lifetime:         12 * time.Hour,
		Retention:        48 * time.Hour,
		Precision:        time.Millisecond,
		TokenPrefix:      "HPAuth_",
		Leases:           true,
		GlobalRoles:      true,
		NamesSpanDomains: true,
		UnscopedCatalog:  true,
		SwiftAccountHash: true,
	}
)
