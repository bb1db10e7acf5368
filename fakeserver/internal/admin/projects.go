package admin

import (
	"cmp"
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

var (
	projectReader = anyOf(domainAuditor, func(c *call, project document) bool {
		return c.caller.Project != nil && c.caller.Project.ID == project.id("id")
	})
)

var projects = &resource[identity.Project]{
	name: "project", path: "/projects",
	table: func(dir *identity.Directory) table[identity.Project] { return projectTable{dir} },
	extra: projectExtra,
	schema: schema{required: []string{"name"}, fields: fields{
		"name": shortName, "description": anyText.orNull(), "enabled": boolean, "tags": tagList,
		"options": immutableOption, "domain_id": idText.orNull(), "parent_id": idText.orNull(), "is_domain": boolean,
	}},
	fixed: []string{"domain_id", "is_domain"},

	mayList: domainAuditor,
	mayRead: projectReader,
	filters: []string{"name", "enabled", "domain_id", "parent_id", "is_domain"},
	listed: allOf(inScopeDomain, hasQueriedTags, func(c *call, project document) bool {
		return c.Query().Has("is_domain") || project["is_domain"] == false
	}),

	show: func(c *call, p *identity.Project) document {
		d := showDomain(c, p)
		d["domain_id"], d["parent_id"], d["is_domain"] = orNull(p.Domain), orNull(parentOf(p)), isDomain(p)
		return d
	},
	build:   buildProject,
	change:  changeProject,
	release: releaseProject,
}

// Set here because showing a project's relatives needs the resource itself.
func init() { projects.amend = amendProject }

func projectExtra(p *identity.Project) *identity.Attributes { return &p.Extra }

func buildProject(c *call, id identity.ID, in document) (*identity.Project, error) {
	var asDomain bool
	var parentID identity.ID
	take(in, "is_domain", &asDomain)
	takeText(in, "parent_id", &parentID)
	if asDomain {
		if parentID != "" || in.text("domain_id") != "" {
			return nil, invalid("A project that acts as a domain can have neither a parent nor a domain.")
		}
		delete(in, "domain_id")
		return &identity.Project{ID: id}, nil
	}
	project := &identity.Project{ID: id, Domain: c.takeDomain(in)}
	if parentID != project.Domain {
		project.Parent = parentID
	}
	return project, c.checkPlacement(project)
}

func changeProject(c *call, p *identity.Project, in document) error {
	if in.has("parent_id") && in.id("parent_id") != parentOf(p) {
		return forbidden("Update of `parent_id` is not allowed.")
	}
	delete(in, "parent_id")
	if err := c.checkSwitch(p, in); err != nil {
		return err
	}
	takeName(in, &p.Name)
	readDescription(in, &p.Description)
	takeEnabled(in, &p.Disabled)
	takeOptions(in, &p.Options)
	if in.has("tags") {
		p.Tags = asStrings(in["tags"])
		delete(in, "tags")
	}
	return nil
}

func releaseProject(c *call, p *identity.Project) error {
	if isDomain(p) {
		return releaseDomain(c, p)
	}
	if len(c.children(p)) > 0 {
		return forbidden("Cannot delete the project %s since it is not a leaf in the hierarchy.", p.ID)
	}
	return releaseProjectContents(c, p)
}

func releaseProjectContents(c *call, p *identity.Project) error {
	c.dropGrantsOn(identity.ProjectScope, p.ID)
	c.dir.EndpointFilters.Delete(p.ID)
	for _, user := range where(c.dir.Users.All(), func(u *identity.User) bool { return u.DefaultProject == p.ID }) {
		homeless := *user
		homeless.DefaultProject = ""
		if err := c.dir.Users.Put(&homeless); err != nil {
			return err
		}
	}
	c.dropTrusts(func(t *identity.Trust) bool { return t.Project == p.ID })
	return cmp.Or(
		limits.removeAll(c, func(l *identity.Limit) bool { return l.Holder == identity.Scope{Kind: identity.ProjectScope, ID: p.ID} }),
		credentials.removeAll(c, func(cr *identity.Credential) bool { return cr.Project == p.ID }),
	)
}

func amendProject(c *call, p *identity.Project, reply document) error {
	if c.Request.Method == http.MethodPatch {
		extra := merged(p.Extra, nil)
		delete(extra, "description")
		reply["extra"] = extra
	}
	if !c.reads() {
		return nil
	}
	return cmp.Or(
		c.addRelatives(reply, "parents", p, c.parent),
		c.addRelatives(reply, "subtree", p, c.children),
	)
}
