package openstackv3

import (
	"slices"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// Where a server takes names and not ids, or the reverse, the requirement on that way of naming fails. The others log
// in as a client would, in the first way that works.

func userNaming(c *check.C) v3.Naming {
	return check.Once(c, "v3 user naming", func() v3.Naming {
		if !c.Has(check.Password) || takesIDs(c) {
			return v3.ByID
		}
		return firstThatWorks(c, v3.Namings, func(naming v3.Naming) v3.Login { return v3.AsUserNamed(c.Account(), naming) })
	})
}

func projectNaming(c *check.C) v3.Naming {
	return check.Once(c, "v3 project naming", func() v3.Naming {
		if !c.Has(check.Password) || !c.Has(check.AccountProject) {
			return v3.ByID
		}
		return firstThatWorks(c, v3.Namings, func(naming v3.Naming) v3.Login {
			return unscopedLogin(c).ToProjectNamed(c.AccountProject(), naming)
		})
	})
}

func domainNaming(c *check.C) v3.DomainNaming {
	return check.Once(c, "v3 domain naming", func() v3.DomainNaming {
		return firstThatWorks(c, v3.DomainNamings, func(naming v3.DomainNaming) v3.Login {
			return unscopedLogin(c).ToDomainNamed(c.Domain(check.DefaultDomain), naming)
		})
	})
}

// qualifiedNaming is a way that works and uses the name.
func qualifiedNaming(c *check.C) v3.Naming {
	if naming := userNaming(c); naming.Name != v3.ByID.Name {
		return naming
	}
	return v3.ByNameAndDomainID
}

// takesIDs tries the login that most checks use anyway, so it costs a healthy server nothing.
func takesIDs(c *check.C) bool {
	return c.Has(check.AccountProject) && !cachedLogin(c, v3.AsUser(c.Account()).ToProject(c.AccountProject())).IsFault()
}

// firstThatWorks returns the first of the ways if none works.
func firstThatWorks[Way any](c *check.C, ways []Way, login func(Way) v3.Login) Way {
	return ways[max(0, slices.IndexFunc(ways, func(way Way) bool { return !cachedLogin(c, login(way)).IsFault() }))]
}
