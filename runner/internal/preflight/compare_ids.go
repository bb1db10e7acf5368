package preflight

import (
	"context"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/account"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/login"
)

// sighting is the id that a token gave an entry.
type sighting struct {
	entry entry
	id    string
	in    visit
}

func (s sighting) differs() bool { return s.id != string(s.entry.id) }

// compareIDs goes by tokens, for a server without the admin API. An id in a token may be wrong, so it counts only if
// the server sticks to it in logins and validations, and does not know the entry by the id in the fixtures.
func (c *Comparison) compareIDs(ctx context.Context, visits []visit) {
	var all, suspects []sighting
	for _, v := range visits {
		seen := c.sightings(v)
		if slices.ContainsFunc(seen, sighting.differs) {
			validated := v
			validated.token, _ = c.validate(ctx, visits, v) // Without it, the logins decide.
			seen = append(seen, c.sightings(validated)...)
		}
		all = append(all, seen...)
	}
	for _, s := range all {
		if s.differs() && !slices.ContainsFunc(suspects, func(other sighting) bool { return other.entry == s.entry }) {
			suspects = append(suspects, s)
		}
	}
	for _, s := range suspects {
		if isOneToOne(all, s.entry.kind) && !c.knowsByID(ctx, s) {
			c.wrongID(s.entry, s.id)
		}
	}
}

// isOneToOne reports whether each entry of the kind always had one id, and no other entry had it too.
func isOneToOne(all []sighting, kind admin.Kind) bool {
	ids, entries := map[entry]string{}, map[string]entry{}
	for _, s := range all {
		if s.entry.kind != kind {
			continue
		}
		if id, seen := ids[s.entry]; seen && id != s.id {
			return false
		}
		if other, seen := entries[s.id]; seen && other != s.entry {
			return false
		}
		ids[s.entry], entries[s.id] = s.id, s.entry
	}
	return true
}

func (c *Comparison) sightings(v visit) (seen []sighting) {
	add := func(e entry, ref account.Ref) {
		if ref.ID != "" && e.id != "" && strings.EqualFold(ref.Name, e.name) {
			seen = append(seen, sighting{e, ref.ID, v})
		}
	}
	add(entry{admin.User, v.user.ID, v.user.Name}, v.token.User.Ref)
	add(entry{admin.Domain, v.user.Domain, c.domain(v.user.Domain).Name}, v.token.User.Domain)
	add(entry{admin.Project, v.project.ID, v.project.Name}, v.token.Project.Ref)
	// Only HP's profiles go by the ids of services.
	hp := slices.ContainsFunc(c.Profiles, IsHP)
	for _, role := range c.World.Roles {
		service, _ := find(c.World.Services, func(s fixtures.Service) bool { return s.ID == role.Service })
		for _, held := range v.token.Roles {
			add(entry{admin.Role, role.ID, role.Name}, held.Ref)
			if hp && held.Name == role.Name {
				add(entry{admin.Service, service.ID, service.Name}, account.Ref{ID: held.ServiceID, Name: service.Name})
			}
		}
	}
	for _, service := range c.World.Services {
		sharesType := slices.ContainsFunc(c.World.Services, func(s fixtures.Service) bool { return s.Type == service.Type && s.ID != service.ID })
		for _, listed := range v.token.Catalog {
			if hp && !sharesType && listed.Type == service.Type && len(listed.Endpoints) > 0 {
				add(entry{admin.Service, service.ID, service.Name}, account.Ref{ID: listed.Endpoints[0].ServiceID, Name: service.Name})
			}
		}
	}
	return seen
}

// knowsByID repeats a login with the entry's id in place of its name.
func (c *Comparison) knowsByID(ctx context.Context, s sighting) bool {
	who, api, id := login.Namings(c.World, s.in.user, s.in.project.ID)[0], login.V3, account.Ref{ID: string(s.entry.id)}
	switch s.entry.kind {
	case admin.User:
		who.User = id
	case admin.Domain:
		who.UserDomain = id
	case admin.Project:
		who.Project, api = id, s.in.api
	default:
		return false
	}
	again := s.in
	again.token, _ = c.Server.Login(ctx, api, who) // A refusal leaves nothing to see.
	return slices.ContainsFunc(c.sightings(again), func(other sighting) bool { return other.entry == s.entry })
}
