package admin

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

const endpointFilterRoot = "/OS-EP-FILTER"

func anyValue(any) error { return nil }

var endpointGroups = &resource[identity.EndpointGroup]{
	name: "endpoint_group", path: endpointFilterRoot + "/endpoint_groups",
	table: func(dir *identity.Directory) table[identity.EndpointGroup] { return &dir.EndpointGroups },
	schema: schema{required: []string{"name", "filters"}, fields: fields{
		"name": nameText, "description": anyText.orNull(),
		"filters": schema{closed: true, fields: fields{"interface": anyValue, "service_id": anyValue, "region_id": anyValue}}.check,
	}},

	mayList: auditor,
	mayRead: auditor,
	filters: []string{"name"},

	show: func(_ *call, g *identity.EndpointGroup) document {
		return document{"id": g.ID, "name": g.Name, "description": g.Description, "filters": g.Filters}
	},
	build: func(_ *call, id identity.ID, in document) (*identity.EndpointGroup, error) {
		if len(asDocument(in["filters"])) == 0 {
			return nil, invalid("Invalid input: the filters of a new endpoint group must not be empty.")
		}
		return &identity.EndpointGroup{ID: id}, nil
	},
	change: func(_ *call, g *identity.EndpointGroup, in document) error {
		take(in, "name", &g.Name)
		take(in, "filters", (*map[string]any)(&g.Filters))
		takeNullableDescription(in, &g.Description)
		return nil
	},
}

func mountEndpointGroups(r routes) {
	endpointGroups.mount(r)
	r.handle("GET "+endpointGroups.path+"/{id}/endpoints", func(c *call) error {
		group, err := endpointGroups.authorize(c, "id", auditor)
		if err != nil {
			return err
		}
		return c.sendCollection("endpoints", endpoints.documents(c, where(c.dir.Endpoints.All(), group.Holds)))
	})
	association := projectAssociation[identity.EndpointGroup]{
		of:   endpointGroups,
		list: func(f *identity.EndpointFilter) *[]identity.ID { return &f.Groups },
		show: func(c *call) error {
			return c.JSON(http.StatusOK, document{"project_endpoint_group": document{
				"endpoint_group_id": c.id("id"), "project_id": c.id("project"),
				"links": document{"self": c.Path[len(root):]}, // Keystone's lacks the server's address
			}})
		},
	}
	association.mount(r, endpointGroups.path+"/{id}/projects/{project}")
	r.handle("GET "+endpointGroups.path+"/{id}/projects", func(c *call) error {
		// Keystone does not look for the group, so one that is missing has no projects.
		if err := c.enforce(auditor, nil); err != nil {
			return err
		}
		return association.sendProjects(c)
	})
	r.handle("GET "+endpointFilterRoot+"/projects/{project}/endpoint_groups", func(c *call) error {
		project, err := projects.authorize(c, "project", auditor)
		if err != nil {
			return err
		}
		held := where(c.dir.EndpointGroups.All(), func(g *identity.EndpointGroup) bool { return association.exists(c, project.ID, g.ID) })
		return c.sendCollection("endpoint_groups", endpointGroups.documents(c, held))
	})
}
