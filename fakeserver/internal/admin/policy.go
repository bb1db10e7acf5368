package admin

import (
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

// A policy says whether the caller may act on a target: the entity as the API shows it, or as a request to create it
// describes it. The target is nil if there is no such entity.
//
// The policies are Keystone's defaults, under which the admin role on any scope may do anything.
type policy func(c *call, target document) bool

var (
	// auditor may read nearly everything.
	auditor = anyOf(admin, systemReader)
	// domainAuditor may also be a reader on the domain that holds the target.
	domainAuditor = anyOf(auditor, domainReader("domain_id"))
)

func anyone(*call, document) bool { return true }

func admin(c *call, _ document) bool { return c.caller.HasRole("admin") }

func systemAdmin(c *call, _ document) bool {
	return c.caller.Scope.Kind == identity.SystemScope && c.caller.HasRole("admin")
}

func systemReader(c *call, _ document) bool {
	return c.caller.Scope.Kind == identity.SystemScope && c.caller.HasRole("reader")
}

// domainReader is a reader whose token is scoped to the domain that each of the target's keys names.
func domainReader(keys ...string) policy {
	return func(c *call, target document) bool {
		domain := c.scopeDomain()
		elsewhere := func(key string) bool { return target.id(key) != domain }
		return domain != "" && c.caller.HasRole("reader") && !slices.ContainsFunc(keys, elsewhere)
	}
}

// owner is the user that the target's key names.
func owner(key string) policy {
	return func(c *call, target document) bool { return target.id(key) == c.caller.User.ID }
}

// userInPath is the user of a route below /users/{user}.
func userInPath(c *call, _ document) bool { return c.id("user") == c.caller.User.ID }

// The policies below keep a delegated token from making itself new credentials.

// ownOrByApplication admits a token of the user's own, or from an application credential.
func ownOrByApplication(c *call, _ document) bool {
	return c.caller.Trust == nil && c.caller.AccessToken == nil
}

// ownOrByTrust admits a token of the user's own, or from a trust.
func ownOrByTrust(c *call, _ document) bool {
	return c.caller.ApplicationCredential == nil && c.caller.AccessToken == nil
}

func unrestricted(c *call, _ document) bool {
	return c.caller.ApplicationCredential == nil || c.caller.ApplicationCredential.Unrestricted
}

var undelegated = allOf(ownOrByApplication, ownOrByTrust)

func anyOf(policies ...policy) policy {
	return func(c *call, target document) bool {
		return slices.ContainsFunc(policies, func(p policy) bool { return p(c, target) })
	}
}

func allOf(policies ...policy) policy {
	return func(c *call, target document) bool {
		return !slices.ContainsFunc(policies, func(p policy) bool { return !p(c, target) })
	}
}

// orAdmin is the policy, or admin for a resource that states none.
func (p policy) orAdmin() policy {
	if p == nil {
		return admin
	}
	return p
}

func (c *call) enforce(p policy, target document) error {
	if p(c, target) {
		return nil
	}
	return forbidden("You are not authorized to perform the requested action: %s %s.", c.Request.Method, c.Pattern)
}

// adminOrRead lets an admin do anything, and those whom a policy admits only read.
func adminOrRead(read policy) policy {
	return func(c *call, target document) bool {
		return c.reads() && read(c, target) || admin(c, target)
	}
}

// scopeDomain returns the domain of a domain-scoped caller, or "".
func (c *call) scopeDomain() identity.ID {
	if c.caller.Scope.Kind != identity.DomainScope {
		return ""
	}
	return c.caller.Scope.ID
}

// inScopeDomain hides other domains from a domain-scoped caller's lists.
func inScopeDomain(c *call, target document) bool {
	return c.scopeDomain() == "" || c.scopeDomain() == target.id("domain_id")
}
