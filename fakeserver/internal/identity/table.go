package identity

import (
	"iter"
	"slices"
)

// Entity is what a Table can hold.
type Entity interface {
	keys() (ID, nameKey)
}

// nameKey is a name within the domain or user that owns it. An empty name is not indexed.
type nameKey struct {
	owner ID
	name  string
}

// Table holds the entities of one kind, by id, by name and in order of creation.
type Table[T Entity] struct {
	journal *journal
	// changed hears of each replacement, and of each deletion with a nil second argument.
	changed func(before, after *T)

	rows     []*T
	byID     map[ID]*T
	byName   map[nameKey]*T
	homonyms map[string][]*T
}

// Get returns the entity with this id, or nil.
func (t *Table[T]) Get(id ID) *T { return t.byID[id] }

// Named returns the entity with exactly this name, or nil. The owner is the domain of a user, project, group or
// domain-specific role, the user of an application credential, and otherwise empty. A credential's name is its
// access key.
func (t *Table[T]) Named(owner ID, name string) *T { return t.byName[nameKey{owner, name}] }

// All yields the entities in order of creation. Do not change the table meanwhile.
func (t *Table[T]) All() iter.Seq[*T] { return slices.Values(t.rows) }

// Put adds an entity, or replaces the one with its id. The only error is NameTaken.
func (t *Table[T]) Put(row *T) error {
	id, name := (*row).keys()
	before := t.byID[id]
	if holder := t.byName[name]; holder != nil && holder != before {
		return NameTaken
	}
	if before == nil {
		t.change(len(t.rows), nil, row)
	} else {
		t.change(slices.Index(t.rows, before), before, row)
	}
	return nil
}

// Delete removes an entity and reports whether it existed. What refers to it stays, and the rules ignore it.
func (t *Table[T]) Delete(id ID) bool {
	row := t.byID[id]
	if row != nil {
		t.change(slices.Index(t.rows, row), row, nil)
	}
	return row != nil
}

func (t *Table[T]) change(at int, before, after *T) {
	t.swap(at, before, after)
	if t.journal.open {
		t.journal.onRollback(func() { t.swap(at, after, before) })
	}
	if before != nil && t.changed != nil {
		t.changed(before, after)
	}
}

// swap puts one row in the place of another. Either may be nil.
func (t *Table[T]) swap(at int, out, in *T) {
	switch {
	case out == nil:
		t.rows = slices.Insert(t.rows, at, in)
	case in == nil:
		t.rows = slices.Delete(t.rows, at, at+1)
	default:
		t.rows[at] = in
	}
	if out != nil {
		t.unindex(out)
	}
	if in != nil {
		t.index(in)
	}
}

func (t *Table[T]) index(row *T) {
	if t.byID == nil {
		t.byID, t.byName, t.homonyms = map[ID]*T{}, map[nameKey]*T{}, map[string][]*T{}
	}
	id, key := (*row).keys()
	t.byID[id] = row
	if key.name != "" {
		t.byName[key] = row
		t.homonyms[key.name] = append(t.homonyms[key.name], row)
	}
}

func (t *Table[T]) unindex(row *T) {
	id, key := (*row).keys()
	delete(t.byID, id)
	delete(t.byName, key)
	setList(t.homonyms, key.name, without(t.homonyms[key.name], row))
}

// without returns a copy of list that lacks item.
func without[T comparable](list []T, item T) []T {
	return slices.DeleteFunc(slices.Clone(list), func(other T) bool { return other == item })
}

// setList stores a list, and drops the key of an empty one.
func setList[K comparable, V any](lists map[K][]V, key K, list []V) {
	if len(list) == 0 {
		delete(lists, key)
	} else {
		lists[key] = list
	}
}
