package admin

import (
	"errors"
	"fmt"
	"math"
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

// quota is a limit's value. -1 means no limit.
var quota = integerFrom(-1).and(func(value any) error {
	if n, _ := asInteger(value); n > math.MaxInt32 {
		return fmt.Errorf("must be at most %d", math.MaxInt32)
	}
	return nil
})

var registeredLimitFields = fields{
	"service_id": idText, "region_id": anyText.orNull(), "resource_name": text(1, 255), "default_limit": quota,
	"description": anyText.orNull(),
}

var registeredLimits = &resource[identity.RegisteredLimit]{
	name: "registered_limit", path: "/registered_limits",
	table:      func(dir *identity.Directory) table[identity.RegisteredLimit] { return &dir.RegisteredLimits },
	schema:     schema{closed: true, required: []string{"service_id", "resource_name", "default_limit"}, fields: registeredLimitFields},
	changeRule: schema{closed: true, fields: registeredLimitFields}.check,

	mayList: anyone,
	mayRead: anyone,
	filters: []string{"service_id", "region_id", "resource_name"},

	show: func(_ *call, l *identity.RegisteredLimit) document {
		d := showLimitedResource(l.LimitedResource)
		d["id"], d["default_limit"], d["description"] = l.ID, l.Default, l.Description
		return d
	},
	change:  changeRegisteredLimit,
	release: checkNotOverridden,
}

func mountRegisteredLimits(r routes) {
	registeredLimits.mount(r)
	r.handle("POST /registered_limits", registeredLimits.createAll(func(c *call, in document) (*identity.RegisteredLimit, error) {
		registered := &identity.RegisteredLimit{ID: identity.NewID()}
		return registered, changeRegisteredLimit(c, registered, in)
	}))
}

func showLimitedResource(r identity.LimitedResource) document {
	return document{"service_id": r.Service, "region_id": orNull(r.Region), "resource_name": r.Name}
}

func changeRegisteredLimit(c *call, l *identity.RegisteredLimit, in document) error {
	namesResource := in.has("service_id") || in.has("region_id") || in.has("resource_name")
	if err := c.takeLimitedResource(in, &l.LimitedResource); err != nil {
		return err
	}
	if err := checkNotOverridden(c, l); err != nil {
		return err
	}
	// As in Keystone, an update that repeats the resource conflicts with the limit itself.
	if namesResource && c.dir.RegisteredLimitOf(l.LimitedResource) != nil {
		return conflict("registered_limit")
	}
	takeInteger(in, "default_limit", &l.Default)
	takeNullableDescription(in, &l.Description)
	return nil
}

func (c *call) takeLimitedResource(in document, r *identity.LimitedResource) error {
	switch {
	case in.has("service_id") && c.dir.Services.Get(in.id("service_id")) == nil:
		return invalid("Expecting to find an existing service in service_id.")
	case in["region_id"] != nil && c.dir.Regions.Get(in.id("region_id")) == nil:
		return invalid("Expecting to find an existing region in region_id.")
	}
	takeText(in, "service_id", &r.Service)
	takeText(in, "region_id", &r.Region)
	take(in, "resource_name", &r.Name)
	return nil
}

func checkNotOverridden(c *call, registered *identity.RegisteredLimit) error {
	for limit := range c.dir.Limits.All() {
		if limit.Registered == registered.ID {
			return forbidden("The registered limit %s cannot be changed or deleted while limits refer to it.", registered.ID)
		}
	}
	return nil
}

// createAll serves a request that holds a list of new entities, as those for limits do.
func (r *resource[T]) createAll(build func(*call, document) (*T, error)) handler {
	key := r.name + "s"
	batch := listOf(r.schema.check).and(func(value any) error {
		if len(value.([]any)) == 0 {
			return errors.New("must not be empty")
		}
		return nil
	})
	return func(c *call) error {
		if err := c.enforce(admin, nil); err != nil {
			return err
		}
		if err := validate(key, c.body[key], batch); err != nil {
			return err
		}
		var rows []*T
		for _, item := range c.body[key].([]any) {
			row, err := build(c, asDocument(item))
			if err != nil {
				return err
			}
			if r.table(c.dir).Put(row) != nil {
				return conflict(r.name)
			}
			rows = append(rows, row)
		}
		return c.JSON(http.StatusCreated, document{key: r.documents(c, rows)})
	}
}

func takeInteger(in document, key string, into *int) {
	if n, given := asInteger(in[key]); given {
		*into = n
	}
	delete(in, key)
}

func takeNullableDescription(in document, into **string) {
	const key = "description"
	if text, given := in[key].(string); given {
		*into = &text
	} else if in.has(key) {
		*into = nil
	}
	delete(in, key)
}
