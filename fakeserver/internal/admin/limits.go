package admin

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

var limits = &resource[identity.Limit]{
	name: "limit", path: "/limits",
	table: func(dir *identity.Directory) table[identity.Limit] { return &dir.Limits },
	schema: schema{closed: true, required: []string{"service_id", "resource_name", "resource_limit"}, fields: fields{
		"project_id": idText, "domain_id": idText, "service_id": idText, "region_id": anyText,
		"resource_name": text(1, 255), "resource_limit": quota, "description": anyText.orNull(),
	}},
	changeRule: schema{closed: true, fields: fields{"resource_limit": quota, "description": anyText.orNull()}}.check,

	mayList: anyone,
	mayRead: anyOf(auditor, limitsOwnScope),
	filters: []string{"service_id", "region_id", "resource_name", "project_id", "domain_id"},
	// Even an admin's list holds only the limits of the token's scope.
	listed: anyOf(limitsOwnScope, func(c *call, _ document) bool { return c.caller.Scope.Kind == identity.SystemScope }),

	show:   showLimit,
	change: changeLimit,
}

func mountLimits(r routes) {
	limits.mount(r)
	r.handle("POST /limits", limits.createAll(buildLimit))
	r.handle("GET /limits/model", func(c *call) error {
		return c.JSON(http.StatusOK, document{"model": document{
			"name": "flat", "description": "Each project's limits stand alone, whatever its parents and children have.",
		}})
	})
}

// limitsOwnScope admits the limits of the caller's project, or of the caller's domain and the projects in it.
func limitsOwnScope(c *call, limit document) bool {
	project := c.dir.Projects.Get(limit.id("project_id"))
	if domain := c.scopeDomain(); domain != "" {
		return limit.id("domain_id") == domain || project != nil && project.Domain == domain
	}
	return project != nil && c.caller.Project != nil && c.caller.Project.ID == project.ID
}

func showLimit(c *call, l *identity.Limit) document {
	d := showLimitedResource(c.dir.RegisteredLimits.Get(l.Registered).LimitedResource)
	d["id"], d["resource_limit"], d["description"] = l.ID, l.Value, l.Description
	d["project_id"], d["domain_id"] = l.Holder.ID, nil
	if l.Holder.Kind == identity.DomainScope {
		d["project_id"], d["domain_id"] = nil, l.Holder.ID
	}
	return d
}

func buildLimit(c *call, in document) (*identity.Limit, error) {
	holder, err := c.limitHolder(in)
	if err != nil {
		return nil, err
	}
	var resource identity.LimitedResource
	if err := c.takeLimitedResource(in, &resource); err != nil {
		return nil, err
	}
	registered := c.dir.RegisteredLimitOf(resource)
	if registered == nil {
		return nil, forbidden("The resource %q has no registered limit in that service and region.", resource.Name)
	}
	for other := range c.dir.Limits.All() {
		if other.Registered == registered.ID && other.Holder == holder {
			return nil, conflict("limit")
		}
	}
	limit := &identity.Limit{ID: identity.NewID(), Registered: registered.ID, Holder: holder}
	takeInteger(in, "resource_limit", &limit.Value)
	takeNullableDescription(in, &limit.Description)
	return limit, nil
}

// limitHolder takes a domain under either key, since to Keystone a domain is a project too.
func (c *call) limitHolder(in document) (identity.Scope, error) {
	switch id := in.id("project_id") + in.id("domain_id"); {
	case in.has("project_id") == in.has("domain_id"):
		return identity.Scope{}, invalid("Invalid input: a limit must have either a project_id or a domain_id.")
	case in.has("project_id") && c.dir.Projects.Get(id) != nil:
		return identity.Scope{Kind: identity.ProjectScope, ID: id}, nil
	case c.dir.Domains.Get(id) != nil:
		return identity.Scope{Kind: identity.DomainScope, ID: id}, nil
	}
	return identity.Scope{}, invalid("Expecting to find an existing project or domain in the limit.")
}

// changeLimit passes over a value of 0 and an empty description, as Keystone does.
func changeLimit(_ *call, l *identity.Limit, in document) error {
	if value, _ := asInteger(in["resource_limit"]); value != 0 {
		l.Value = value
	}
	if description := in.text("description"); description != "" {
		l.Description = &description
	}
	clear(in)
	return nil
}
