package identity

import (
	"iter"
	"slices"
	"strings"
)

// A name is matched exactly first. Failing that it is matched in any case, since most Keystones run on MySQL, which
// ignores case. The second step reads the whole table, so that a world pays nothing for it until a name is mistyped.

// MatchCase switches the second step off, or on again.
func (s *Store) MatchCase(exact bool) { s.matchCase.Store(exact) }

// ignoresCase reports whether a name that matches nothing exactly is matched in any case.
func (d *Directory) ignoresCase() bool { return !d.matchCase.Load() }

// WithName returns the rows that have a name, which nameOf gives.
func WithName[T any](d *Directory, rows iter.Seq[T], name string, nameOf func(T) string) []T {
	return withName(rows, name, nameOf, d.ignoresCase())
}

func withName[T any](rows iter.Seq[T], name string, nameOf func(T) string, anyCase bool) []T {
	var exact, similar []T
	for row := range rows {
		if other := nameOf(row); other == name {
			exact = append(exact, row)
		} else if anyCase && strings.EqualFold(other, name) {
			similar = append(similar, row)
		}
	}
	if len(exact) == 0 {
		return similar
	}
	return exact
}

// Matching returns the entity with this id, or else all that have it as their name. It serves the test's own
// controls, so MatchCase does not apply. Do not change the result.
func (t *Table[T]) Matching(idOrName string) []*T {
	if row := t.byID[ID(idOrName)]; row != nil {
		return []*T{row}
	}
	return t.called(idOrName, true)
}

// called returns the entities that have a name, whoever owns them.
func (t *Table[T]) called(name string, anyCase bool) []*T {
	if rows := t.homonyms[name]; len(rows) > 0 || name == "" {
		return rows
	}
	return withName(t.All(), name, func(row *T) string { return keyOf(row).name }, anyCase)
}

// named is Table.Named in both steps. A name that several entities have, each in another case, names none.
func named[T Entity](d *Directory, table *Table[T], owner ID, name string) *T {
	if row := table.Named(owner, name); row != nil || !d.ignoresCase() {
		return row
	}
	similar := func(row *T) bool {
		key := keyOf(row)
		return key.owner == owner && strings.EqualFold(key.name, name)
	}
	first := slices.IndexFunc(table.rows, similar)
	if first < 0 || slices.ContainsFunc(table.rows[first+1:], similar) {
		return nil
	}
	return table.rows[first]
}

func keyOf[T Entity](row *T) nameKey {
	_, key := (*row).keys()
	return key
}

// Ref names an entity by id or by name. As in Keystone, the name wins if both are set.
type Ref struct {
	ID   ID
	Name string
}

// DomainRef names a user or project: by id, or by name within a domain. Rules.NamesSpanDomains says what a name
// without a domain means.
type DomainRef struct {
	ID     ID
	Name   string
	Domain Ref
}

// FindDomain returns the domain that ref names, or nil.
func (d *Directory) FindDomain(ref Ref) *Domain {
	if ref.Name != "" {
		return named(d, &d.Domains, "", ref.Name)
	}
	return d.Domains.Get(ref.ID)
}

// FindUser returns the user that ref names, enabled or not.
func (d *Directory) FindUser(ref DomainRef) (*User, error) {
	return find(d, &d.Users, ref, UnknownUser)
}

// FindProject returns the project that ref names, enabled or not.
func (d *Directory) FindProject(ref DomainRef) (*Project, error) {
	return find(d, &d.Projects, ref, UnknownProject)
}

func find[T Entity](d *Directory, table *Table[T], ref DomainRef, unknown Reason) (*T, error) {
	var row *T
	switch {
	case ref.Name == "":
		row = table.Get(ref.ID)
	case ref.Domain != Ref{}:
		domain := d.FindDomain(ref.Domain)
		if domain == nil {
			return nil, UnknownDomain
		}
		row = named(d, table, domain.ID, ref.Name)
	case !d.rules.NamesSpanDomains:
		row = named(d, table, defaultDomain, ref.Name)
	default:
		rows := table.called(ref.Name, d.ignoresCase())
		if len(rows) > 1 {
			return nil, AmbiguousName
		}
		if len(rows) == 1 {
			row = rows[0]
		}
	}
	if row == nil {
		return nil, unknown
	}
	return row, nil
}
