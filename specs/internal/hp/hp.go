// Package hp says what both of HP's documents lead one to expect of the conformance world.
package hp

import (
	"cmp"
	"strings"
	"time"

	"github.com/onsi/gomega/types"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

// Lifetime is how long a token lasts: 12 hours, unless the operator declares otherwise.
func Lifetime(c *check.C) time.Duration { return cmp.Or(c.DeclaredLifetime(), 12*time.Hour) }

// BeFullLifetime matches the expiry that lies one lifetime after the reply.
func BeFullLifetime(c *check.C, reply *check.Reply) types.GomegaMatcher {
	return check.BeAfterReply(reply, Lifetime(c), min(time.Minute, Lifetime(c)/20))
}

// GlobalRoles returns the roles that a user has whatever the scope.
func GlobalRoles(c *check.C, user check.User) []fixtures.Role {
	return c.GrantedRoles(user, func(grant fixtures.Grant) bool { return grant.Global })
}

// TenantRoles returns the roles that a user has on a project. A token scoped to it has GlobalRoles too.
func TenantRoles(c *check.C, user check.User, project check.Project) []fixtures.Role {
	if project.ID == "" {
		return nil
	}
	return c.GrantedRoles(user, check.OnProject(project))
}

// KeyKind is a kind of access key.
type KeyKind struct {
	Name    string
	matches func(fixtures.AccessKey) bool
}

// The kinds of access key. In the conformance world only a key that has expired has an expiry.
var (
	LiveKey     = KeyKind{Name: "live key", matches: func(k fixtures.AccessKey) bool { return isUsable(k) && !isMigrated(k) }}
	MigratedKey = KeyKind{Name: "migrated key", matches: func(k fixtures.AccessKey) bool { return isUsable(k) && isMigrated(k) }}
	InactiveKey = KeyKind{Name: "inactive key", matches: func(k fixtures.AccessKey) bool { return k.Inactive }}
	ExpiredKey  = KeyKind{Name: "expired key", matches: func(k fixtures.AccessKey) bool { return !k.Expires.IsZero() }}
)

func isUsable(key fixtures.AccessKey) bool { return !key.Inactive && key.Expires.IsZero() }

// isMigrated reports whether a key came from Swift, and so has a tenant's id in front.
func isMigrated(key fixtures.AccessKey) bool { return strings.Contains(key.Access, ":") }

// Key is an access key with its secret.
type Key struct{ Access, Secret string }

// KeyOf returns a user's key of a kind, and skips the case if the target's world has none.
func KeyOf(c *check.C, user check.User, kind KeyKind) Key {
	key := check.WorldEntry(c, user.Entry.AccessKeys, kind.Name+" of "+user.Name, kind.matches)
	return Key{key.Access, string(key.Secret)}
}

// UnknownKey returns a key that the target does not have.
func UnknownKey() Key { return Key{strings.ToUpper(check.UnknownID()[:20]), check.UnknownID()} }
