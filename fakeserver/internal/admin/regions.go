package admin

import (
	"cmp"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

var regions = &resource[identity.Region]{
	name: "region", path: "/regions",
	table: func(dir *identity.Directory) table[identity.Region] { return &dir.Regions },
	extra: func(r *identity.Region) *identity.Attributes { return &r.Extra },
	schema: schema{fields: fields{
		"id": text(0, 255), "description": text(0, 255).orNull(), "parent_region_id": anyText.orNull(),
	}},

	mayList: anyone,
	mayRead: anyone,
	filters: []string{"parent_region_id"},

	show: func(_ *call, r *identity.Region) document {
		return document{"id": r.ID, "description": r.Description, "parent_region_id": orNull(r.Parent)}
	},
	build:   buildRegion,
	change:  changeRegion,
	release: releaseRegion,
}

func buildRegion(c *call, id identity.ID, in document) (*identity.Region, error) {
	if inPath := c.id("id"); inPath != "" && in.has("id") && in.id("id") != inPath {
		return nil, invalid("Conflicting region IDs specified: %q and %q.", inPath, in.id("id"))
	}
	id = cmp.Or(c.id("id"), in.id("id"), id)
	if c.dir.Regions.Get(id) != nil {
		return nil, conflict("region")
	}
	return &identity.Region{ID: id}, nil
}

func changeRegion(c *call, r *identity.Region, in document) error {
	if in["parent_region_id"] != nil {
		if _, err := lookUp(&c.dir.Regions, "region", in.id("parent_region_id")); err != nil {
			return err
		}
	}
	take(in, "description", &r.Description)
	takeText(in, "parent_region_id", &r.Parent)
	if c.isWithin(r.Parent, r.ID) {
		return invalid("The specified parent region %s would create a circular region hierarchy.", r.Parent)
	}
	return nil
}

// isWithin reports whether a region is the outer one or lies below it.
func (c *call) isWithin(id, outer identity.ID) bool {
	for region := c.dir.Regions.Get(id); region != nil; region = c.dir.Regions.Get(region.Parent) {
		if region.ID == outer {
			return true
		}
	}
	return false
}

func releaseRegion(c *call, r *identity.Region) error {
	for endpoint := range c.dir.Endpoints.All() {
		if c.isWithin(endpoint.Region, r.ID) {
			return forbidden("Unable to delete region %s because it or its child regions have endpoints.", r.ID)
		}
	}
	for _, below := range where(c.dir.Regions.All(), func(other *identity.Region) bool { return c.isWithin(other.Parent, r.ID) }) {
		c.dir.Regions.Delete(below.ID)
	}
	return nil
}
