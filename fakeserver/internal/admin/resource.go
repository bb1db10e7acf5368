package admin

import (
	"cmp"
	"fmt"
	"iter"
	"net/http"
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
	// extra holds the keys of a request that are not taken. A resource without it refuses them.
	extra func(*T) *identity.Attributes

	schema schema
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
	// build makes an entity from what only a request to create one can say. change takes the rest of that request,
	// or all of an update, into an entity that is not yet stored.
	build  func(c *call, id identity.ID, in document) (*T, error)
	change func(c *call, row *T, in document) error
	// release refuses to let an entity go, or removes what depends on it.
	release func(*call, *T) error
	// amend adds to the reply about a single entity.
	amend func(c *call, row *T, reply document) error
}

func (r *resource[T]) mount(routes routes) {
	routes.handle("GET "+r.path, r.list)
	routes.handle("GET "+r.path+"/{id}", r.read)
	routes.handle("DELETE "+r.path+"/{id}", r.delete)
	if r.build != nil {
		routes.handle("POST "+r.path, r.create)
	}
	if r.change != nil {
		routes.handle("PATCH "+r.path+"/{id}", r.update)
	}
}

func (r *resource[T]) list(c *call) error {
	if err := c.enforce(r.mayList.orAdmin(), document{"domain_id": c.scopeDomain()}); err != nil {
		return err
	}
	return r.sendList(c, slices.Collect(r.table(c.dir).All()))
}

// sendList replies with those of the rows that the caller sees and the query selects.
func (r *resource[T]) sendList(c *call, rows []*T) error {
	selected, err := r.selection(c, rows)
	if err != nil {
		return err
	}
	return c.sendCollection(r.name+"s", selected)
}

func (r *resource[T]) selection(c *call, rows []*T) ([]document, error) {
	filters, err := parseFilters(c.Query(), r.filters, r.queryRules)
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(r.documents(c, rows), func(d document) bool {
		return r.listed != nil && !r.listed(c, d) || !filters.match(d)
	}), nil
}

func (r *resource[T]) read(c *call) error {
	row, err := r.authorize(c, "id", r.mayRead)
	if err != nil {
		return err
	}
	return r.send(c, http.StatusOK, row)
}

func (r *resource[T]) create(c *call) error {
	in := asDocument(c.body[r.name])
	if err := c.enforce(r.mayCreate.orAdmin(), in); err != nil {
		return err
	}
	if err := validate(r.name, c.body[r.name], r.schema.check); err != nil {
		return err
	}
	in = in.underscored(r.schema.fields)
	row, err := r.build(c, identity.NewID(), in)
	if err != nil {
		return err
	}
	return r.save(c, http.StatusCreated, row, in)
}

func (r *resource[T]) update(c *call) error {
	row, err := r.authorize(c, "id", r.mayUpdate)
	if err != nil {
		return err
	}
	changeRule := r.changeRule
	if changeRule == nil {
		changeRule = r.schema.checkChange
	}
	if err := validate(r.name, c.body[r.name], changeRule); err != nil {
		return err
	}
	in, current := asDocument(c.body[r.name]), r.show(c, row)
	if isImmutable(current) && !onlyLiftsImmutability(in) {
		return r.immutable(current)
	}
	for _, key := range append([]string{"id"}, r.fixed...) {
		if in.has(key) && fmt.Sprint(in[key]) != fmt.Sprint(current[key]) {
			return invalid("Cannot change the %s of a %s.", key, r.name)
		}
		delete(in, key)
	}
	return r.save(c, http.StatusOK, new(*row), in)
}

func (r *resource[T]) save(c *call, status int, row *T, in document) error {
	if r.change != nil {
		if err := r.change(c, row, in); err != nil {
			return err
		}
	}
	delete(in, "id")
	if r.extra != nil {
		*r.extra(row) = merged(*r.extra(row), in)
	} else if err := validate(r.name, map[string]any(in), schema{closed: true}.check); err != nil {
		return err
	}
	if r.table(c.dir).Put(row) != nil {
		return conflict(r.name)
	}
	return r.send(c, status, row)
}

func (r *resource[T]) delete(c *call) error {
	row, err := r.authorize(c, "id", r.mayDelete)
	if err == nil {
		err = r.remove(c, row)
	}
	if err != nil {
		return err
	}
	return c.done()
}

func (r *resource[T]) remove(c *call, row *T) error {
	current := r.show(c, row)
	if isImmutable(current) {
		return r.immutable(current)
	}
	if r.release != nil {
		if err := r.release(c, row); err != nil {
			return err
		}
	}
	r.table(c.dir).Delete(current.id("id"))
	return nil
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
	// Keystone's link to what belongs to a user lacks the user, and leads nowhere.
	d["links"] = document{"self": c.url("%s/%s", strings.TrimPrefix(r.path, "/users/{user}"), d["id"])}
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
