package admin

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

// table is what a resource needs of an [identity.Table].
type table[T any] interface {
	Get(identity.ID) *T
	All() iter.Seq[*T]
	Put(*T) error
	Delete(identity.ID) bool
}

// resource is one kind of entity. Only name, path, table and show are needed; a resource without build cannot be
// created, and one without change cannot be updated.
type resource[T any] struct {
	// name is the key round one entity, and with an "s" that round a list. path is the list's route.
	name, path string
	table      func(*identity.Directory) table[T]
	// chosenID says that an entity is created by a PUT to the id that it shall have.
	chosenID bool
	// extra holds the keys of a request that are not taken. A resource without it refuses them.
	extra func(*T) *identity.Attributes

	schema schema
	// bodyOptional lets a request to create an entity say nothing of it.
	bodyOptional bool
	// changeRule replaces the rule for updates, which is otherwise any part of the schema.
	changeRule rule
	// fixed lists the keys that an update may repeat but not change.
	fixed []string

	// A missing policy means admin. mayList sees the caller's own domain as its target.
	mayList, mayRead, mayCreate, mayUpdate, mayDelete policy
	// revealsMissing lists the methods on which Keystone answers 404 before it applies the policy.
	revealsMissing []string
	// gone marks an entity that lists still show, but that is not found by its id.
	gone func(*call, *T) bool

	// filters lists the keys that a query can select by. listed leaves entities out of every list.
	filters    []string
	queryRules fields
	listed     policy

	// show returns the entity without its links and extra attributes.
	show func(*call, *T) document
	// sublists names the lists below an entity that it links to.
	sublists []string
	// build makes an entity from what only a request to create one can say. change takes the rest of that request,
	// or all of an update, into an entity that is not yet stored.
	build  func(c *call, id identity.ID, in document) (*T, error)
	change func(c *call, row *T, in document) error
	// release refuses to let an entity go, or removes what depends on it.
	release func(*call, *T) error
	// amend adds to the reply about a single entity.
	amend func(c *call, row *T, reply document) error
}

// removeAll removes the entities that match, and what depends on them.
func (r *resource[T]) removeAll(c *call, matches func(*T) bool) error {
	for _, row := range where(r.table(c.dir).All(), matches) {
		if err := r.remove(c, row); err != nil {
			return err
		}
	}
	return nil
}

// authorize returns the entity that a parameter of the route names, if the policy admits the caller to it.
func (r *resource[T]) authorize(c *call, parameter string, p policy) (*T, error) {
	row, missing := r.find(c, c.id(parameter))
	var target document
	if missing == nil {
		target = r.show(c, row)
	} else if slices.Contains(r.revealsMissing, c.Request.Method) {
		return nil, missing
	}
	return row, cmp.Or(c.enforce(p.orAdmin(), target), missing)
}

func (r *resource[T]) find(c *call, id identity.ID) (*T, error) {
	row, err := lookUp(r.table(c.dir), r.name, id)
	if err == nil && r.gone != nil && r.gone(c, row) {
		return nil, notFound(r.name, id)
	}
	return row, err
}

func lookUp[T any](t table[T], kind string, id identity.ID) (*T, error) {
	if row := t.Get(id); row != nil {
		return row, nil
	}
	return nil, notFound(kind, id)
}

func (r *resource[T]) send(c *call, status int, row *T) error {
	reply := r.document(c, row)
	if r.amend != nil {
		if err := r.amend(c, row, reply); err != nil {
			return err
		}
	}
	return c.JSON(status, document{r.name: reply})
}

// document returns the entity as the API shows it.
func (r *resource[T]) document(c *call, row *T) document {
	d := r.show(c, row)
	if r.extra != nil {
		for key, value := range *r.extra(row) {
			if !d.has(key) || key == "description" {
				d[key] = value
			}
		}
	}
	// Keystone's link to a user's credential or rule lacks the user, and leads nowhere.
	path := strings.TrimPrefix(r.path, "/users/{user}")
	if len(r.sublists) > 0 {
		path = strings.Replace(r.path, "{user}", c.Param("user"), 1)
	}
	self := c.url("%s/%s", path, d["id"])
	links := document{"self": self}
	for _, name := range r.sublists {
		links[name] = self + "/" + name
	}
	d["links"] = links
	return d
}

func (r *resource[T]) documents(c *call, rows []*T) []document {
	documents := make([]document, len(rows))
	for i, row := range rows {
		documents[i] = r.document(c, row)
	}
	return documents
}

func (r *resource[T]) immutable(d document) error {
	return forbidden("The %s %s is immutable. Set its option immutable to false first.", r.name, d["id"])
}

func isImmutable(d document) bool {
	options, _ := d["options"].(identity.Attributes)
	return options["immutable"] == true
}

func onlyLiftsImmutability(in document) bool {
	options := asDocument(in["options"])
	return len(in) == 1 && options.has("immutable") && options["immutable"] != true
}
