package admin

import (
	"fmt"
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

func (r *resource[T]) mount(routes routes) {
	routes.handle("GET "+r.path, r.list)
	routes.handle("GET "+r.path+"/{id}", r.read)
	routes.handle("DELETE "+r.path+"/{id}", r.delete)
	if r.chosenID {
		routes.handle("PUT "+r.path+"/{id}", r.create)
	} else if r.build != nil {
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
	visible := slices.DeleteFunc(r.documents(c, rows), func(d document) bool { return r.listed != nil && !r.listed(c, d) })
	return filters.apply(c.dir, visible), nil
}

func (r *resource[T]) read(c *call) error {
	row, err := r.authorize(c, "id", r.mayRead)
	if err != nil {
		return err
	}
	return r.send(c, http.StatusOK, row)
}

func (r *resource[T]) create(c *call) error {
	given := c.body[r.name]
	if !c.body.has(r.name) && r.bodyOptional {
		given = map[string]any{}
	}
	in := asDocument(given)
	if err := c.enforce(r.mayCreate.orAdmin(), in); err != nil {
		return err
	}
	if err := validate(r.name, given, r.schema.check); err != nil {
		return err
	}
	in = in.underscored(r.schema.fields)
	id := identity.NewID()
	if r.chosenID {
		if id = c.id("id"); r.table(c.dir).Get(id) != nil {
			return conflict(r.name)
		}
	}
	row, err := r.build(c, id, in)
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
