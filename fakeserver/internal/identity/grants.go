package identity

import (
	"cmp"
	"maps"
	"slices"
)

// ScopeKind is the kind of thing that a token is scoped to, or a role granted on.
type ScopeKind uint8

// The kinds of scope.
const (
	Unscoped ScopeKind = iota
	ProjectScope
	DomainScope
	SystemScope
	// GlobalScope is the target of HP's global grants. No token has it.
	GlobalScope
	// DefaultScope asks for the user's default project, or for no scope if that cannot be had. Only logins use it.
	DefaultScope
	// TrustScope asks for what a trust delegates. Only logins use it.
	TrustScope
)

// Scope is a project, a domain, the system, or nothing.
type Scope struct {
	Kind ScopeKind
	ID   ID
}

// Actor is a user or a group.
type Actor struct {
	ID    ID
	Group bool
}

// Grant gives an actor a role on a target.
type Grant struct {
	Actor  Actor
	Role   ID
	Target Scope
	// Inherited applies the role to the projects below the target, and not to the target itself.
	Inherited bool
}

// GrantsOf returns the grants made to the actor itself. Do not change the result.
func (d *Directory) GrantsOf(actor Actor) []Grant { return d.grants[actor] }

// Grants returns every grant, ordered by actor.
func (d *Directory) Grants() []Grant {
	var all []Grant
	for _, actor := range slices.SortedFunc(maps.Keys(d.grants), func(a, b Actor) int { return cmp.Compare(a.ID, b.ID) }) {
		all = append(all, d.grants[actor]...)
	}
	return all
}

// AddGrant makes a grant, unless it exists.
func (d *Directory) AddGrant(grant Grant) { addTo(&d.journal, d.grants, grant.Actor, grant) }

// RemoveGrant withdraws a grant, and reports whether it existed.
func (d *Directory) RemoveGrant(grant Grant) bool {
	return removeFrom(&d.journal, d.grants, grant.Actor, grant)
}

// GroupsOf returns the groups that a user is in. Do not change the result.
func (d *Directory) GroupsOf(user ID) []ID { return d.groups[user] }

// AddMember puts a user in a group.
func (d *Directory) AddMember(group, user ID) { addTo(&d.journal, d.groups, user, group) }

// RemoveMember takes a user out of a group, and reports whether it was in it.
func (d *Directory) RemoveMember(group, user ID) bool {
	return removeFrom(&d.journal, d.groups, user, group)
}

func addTo[K, V comparable](j *journal, lists map[K][]V, key K, item V) {
	if !slices.Contains(lists[key], item) {
		replaceList(j, lists, key, append(lists[key], item))
	}
}

func removeFrom[K, V comparable](j *journal, lists map[K][]V, key K, item V) bool {
	found := slices.Contains(lists[key], item)
	if found {
		replaceList(j, lists, key, without(lists[key], item))
	}
	return found
}

func replaceList[K comparable, V any](j *journal, lists map[K][]V, key K, list []V) {
	if j.open {
		before := lists[key]
		j.onRollback(func() { setList(lists, key, before) })
	}
	setList(lists, key, list)
}
