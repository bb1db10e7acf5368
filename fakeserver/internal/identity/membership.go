package identity

import (
	"math"
	"slices"
	"time"
)

// maxTTL is the most minutes that a time.Duration holds.
const maxTTL = int(math.MaxInt64 / time.Minute)

// mappedMembership is a user's place in a group by a federated login. It lasts for the provider's AuthorizationTTL,
// and lets the user's application credentials and trusts have the group's roles.
type mappedMembership struct {
	group, provider ID
	confirmed       time.Time
}

// ExpiringMembership is a mappedMembership that has not run out.
type ExpiringMembership struct {
	Group   ID
	Expires time.Time
}

func (d *Directory) confirmMembership(user, group, provider ID) {
	others := slices.DeleteFunc(slices.Clone(d.mappedMemberships[user]), func(m mappedMembership) bool { return m.group == group })
	replaceList(&d.journal, d.mappedMemberships, user, append(others, mappedMembership{group, provider, d.clock.Now()}))
}

// ExpiringMemberships returns the groups that a user is in for now, by federated logins.
func (d *Directory) ExpiringMemberships(user ID) (live []ExpiringMembership) {
	for _, m := range d.mappedMemberships[user] {
		provider := d.IdentityProviders.Get(m.provider)
		if provider == nil || provider.AuthorizationTTL == nil || d.Groups.Get(m.group) == nil {
			continue
		}
		ttl := time.Duration(min(*provider.AuthorizationTTL, maxTTL)) * time.Minute
		if expires := m.confirmed.Add(ttl); !passed(expires, d.clock.Now()) {
			live = append(live, ExpiringMembership{m.group, expires})
		}
	}
	return live
}

// forgetMemberships ends a user's expiring memberships. A deleted ephemeral user comes back with the same id.
func (d *Directory) forgetMemberships(user ID) {
	replaceList(&d.journal, d.mappedMemberships, user, nil)
}
