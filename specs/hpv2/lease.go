package hpv2

import (
	"net/http"
	"slices"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/ec2"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// door is a login of the account that the rules of token generation apply to.
type door = check.Row[func(*check.C) v2.Access]

var (
	// passwordDoors are open to any account, and keyDoors need the world's keys.
	passwordDoors = slices.Concat(
		inBothFormats("unscoped", func(c *check.C, f v2.Formats) v2.Access { return obtain(c, post(f, asAccount(c))) }),
		inBothFormats("scoped", func(c *check.C, f v2.Formats) v2.Access { return obtain(c, post(f, asAccount(c).To(scoped.Value(c)))) }),
		inBothFormats("Swift", func(c *check.C, f v2.Formats) v2.Access {
			return swiftLogin(c, swiftPaths[0].asUser(f, c.Account(), scoped.Value(c)))
		}),
	)
	keyDoors = append(
		inBothFormats("access key", func(c *check.C, f v2.Formats) v2.Access {
			return obtain(c, post(f, byAccessKey.Value(c, c.Account()).To(c.AccountProject())))
		}),
		check.Named("EC2", func(c *check.C) v2.Access {
			c.Need(check.World)
			return obtain(c, ec2Request(genuine(c, ec2.V2SHA256)))
		}),
	)
)

func leaseRules(s *check.Suite) {
	check.Each(s.Must("hp-v2.lease.renewed",
		"A login repeated with the same password and scope returns the same token, which then expires one lifetime from now.",
		generationSection, check.Password, check.AccountProject),
		passwordDoors, expectLeaseRenewed)

	check.Each(s.Must("hp-v2.lease.renewed-by-key",
		"A login repeated with the same access key and scope does likewise.", generationSection, check.World),
		keyDoors, expectLeaseRenewed)

	check.Each(s.Must("hp-v2.lease.either-naming",
		"A login that gives a tenant's name returns the token that one with its id did.", generationSection, check.Password, check.AccountProject),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			first, second := inOneLease(func() (v2.Access, v2.Access) {
				return logIn(c, atHome(c)), obtain(c, post(f, asAccount(c).ToNamed(c.AccountProject(), v2.ByName)))
			})
			second.ExpectID().To(Equal(first.ID))
		})

	check.Each(s.Must("hp-v2.lease.shared-with-swift",
		"A Swift login returns the token that the v2.0 login with the same password and tenant did.", swiftSection, check.Password, check.AccountProject),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			first, second := inOneLease(func() (v2.Access, v2.Access) {
				return logIn(c, atHome(c)), swiftLogin(c, swiftPaths[0].atHome(c, f))
			})
			second.ExpectID().To(Equal(first.ID))
		})

	check.Each(s.Must("hp-v2.lease.ends",
		"A token is handed out for one lifetime from its creation, however often renewed. Later logins share a new one.",
		generationSection, check.World, check.Clock),
		slices.Concat(passwordDoors, keyDoors), func(c *check.C, d door) {
			old := outliveLease(c, d)
			next := d.Value(c)
			next.ExpectID().NotTo(Equal(old.ID))
			next.ExpectExpires().To(hp.BeFullLifetime(c, next.Reply))
			d.Value(c).ExpectID().To(Equal(next.ID))
		})

	check.Each(s.Must("hp-v2.lease.old-token-lives",
		"A token that is no longer handed out stays valid until its renewed expiry, and no longer.", generationSection, check.Password, check.Clock),
		passwordDoors[:len(v2.BothFormats)], func(c *check.C, d door) {
			old := outliveLease(c, d)
			d.Value(c)
			v2.ExpectIssued(inTime(c, c.Send(get.request(old.ID)), old.Expires()), http.StatusOK).ExpectSameToken(old)
			c.WaitPast(old.Expires())
			get.refuse(c, old.ID, http.StatusUnauthorized)
		})

	check.Each(s.Must("hp-v2.lease.per-scope",
		"Each scope has a token of its own, which logins to other scopes leave alone.", generationSection, check.Password, check.AccountProject),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			var tokens []v2.Access
			for _, project := range append(ownTenants(c), v2.NoTenant) {
				t := obtain(c, post(f, asAccount(c).To(project))).ExpectTenant(project)
				for _, earlier := range tokens {
					t.ExpectID().NotTo(Equal(earlier.ID))
					expectWorking(c, earlier)
				}
				tokens = append(tokens, t)
			}
		})

	check.Each(s.Must("hp-v2.lease.per-user",
		"Two users of one tenant have a token each.", generationSection, check.World),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			first, other := obtain(c, post(f, atHome(c))), c.User(check.SwitchedUser)
			obtain(c, post(f, v2.AsUser(other).To(c.AccountProject()))).ExpectUser(other).ExpectID().NotTo(Equal(first.ID))
			expectWorking(c, first)
		})

	check.Each(s.Must("hp-v2.lease.race",
		"Twenty logins at once, by a user who holds no token, all get the same one.", generationSection, check.Password, check.SharedRevoke),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			revoked(c, asAccount(c))
			replies := c.SendTogether(slices.Repeat([]check.Request{post(f, asAccount(c))}, 20)...)
			winner := v2.ExpectIssued(replies[0], http.StatusOK).ID
			for _, reply := range replies[1:] {
				v2.ExpectIssued(reply, http.StatusOK).ExpectID().To(Equal(winner))
			}
			get.succeed(c, winner)
		})
}

func expectLeaseRenewed(c *check.C, d door) {
	first, second := inOneLease(func() (v2.Access, v2.Access) {
		first := d.Value(c)
		pause(c)
		return first, d.Value(c)
	})
	second.ExpectID().To(Equal(first.ID))
	expectRenewed(c, second, first)
	expectWorking(c, second)
}

// inOneLease tries again if two logins got two tokens, since a lease from before the spec may have ended between them.
func inOneLease(logInTwice func() (first, second v2.Access)) (first, second v2.Access) {
	if first, second = logInTwice(); first.ID == second.ID {
		return first, second
	}
	return logInTwice()
}

// outliveLease has a new token renewed late in its first lifetime, and waits until that lifetime is just over.
// It reckons in durations, since the whole seconds of a Date header are too coarse for a short lifetime.
func outliveLease(c *check.C, d door) (renewed v2.Access) {
	lapse(c, d.Value(c))
	created := d.Value(c)
	c.Wait(hp.Lifetime(c) - margin(c))
	renewed = d.Value(c)
	inTime(c, renewed.Reply, created.Expires())
	renewed.ExpectID().To(Equal(created.ID))
	c.Wait(margin(c) + max(time.Second, hp.Lifetime(c)/100))
	return renewed
}
