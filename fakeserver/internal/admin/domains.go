package admin

import (
	"cmp"
	"iter"
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

// In Keystone a domain is a project that has no domain, and answers under /projects too. So this API handles both
// as an identity.Project, and the tables in this file translate.

var domains = &resource[identity.Project]{
	name: "domain", path: "/domains",
	table: func(dir *identity.Directory) table[identity.Project] { return domainTable{dir} },
	extra: projectExtra,
	schema: schema{required: []string{"name"}, fields: fields{
		"name": shortName, "description": anyText.orNull(), "enabled": boolean, "tags": tagList,
		"options":            immutableOption,
		"explicit_domain_id": anyText.matching(`^[0-9a-f]{32}$`, "must be a UUID without hyphens").orNull(),
	}},

	mayList: auditor,
	mayRead: anyOf(auditor, func(c *call, d document) bool {
		return c.caller.Domain != nil && c.caller.Domain.ID == d.id("id")
	}),
	revealsMissing: []string{http.MethodPatch, http.MethodDelete},
	filters:        []string{"name", "enabled"},

	show: showDomain,
	build: func(c *call, id identity.ID, in document) (*identity.Project, error) {
		id = cmp.Or(in.id("explicit_domain_id"), id)
		if (projectTable{c.dir}).Get(id) != nil {
			return nil, conflict("domain")
		}
		return &identity.Project{ID: id}, nil
	},
	change:  changeProject,
	release: releaseDomain,
}

func showDomain(_ *call, d *identity.Project) document {
	return document{
		"id": d.ID, "name": d.Name, "description": d.Description, "enabled": !d.Disabled, "tags": orEmpty(d.Tags),
		"options": merged(d.Options, nil),
	}
}

func releaseDomain(c *call, domain *identity.Project) error {
	if !domain.Disabled {
		return forbidden("Cannot delete a domain that is enabled, please disable it first.")
	}

	for _, project := range c.subtree(domain) {
		if project.Options["immutable"] == true {
			return forbidden("The domain holds the immutable project %s.", project.ID)
		}
		if err := releaseProjectContents(c, project); err != nil {
			return err
		}
		c.dir.Projects.Delete(project.ID)
	}
	c.dropGrantsOn(identity.DomainScope, domain.ID)
	return cmp.Or(
		identityProviders.removeAll(c, func(p *identity.Provider) bool { return p.Domain == domain.ID }),
		groups.removeAll(c, func(g *identity.Group) bool { return g.Domain == domain.ID }),
		users.removeAll(c, func(u *identity.User) bool { return u.Domain == domain.ID }),
	)
}

func isDomain(p *identity.Project) bool { return p.Domain == "" }

// domainTable shows the domains as projects.
type domainTable struct{ dir *identity.Directory }

func domainAsProject(d *identity.Domain) *identity.Project {
	if d == nil {
		return nil
	}
	return &identity.Project{
		ID: d.ID, Name: d.Name, Description: d.Description, Disabled: d.Disabled, Tags: d.Tags,
		Options: d.Options, Extra: d.Extra,
	}
}

func (t domainTable) Get(id identity.ID) *identity.Project {
	return domainAsProject(t.dir.Domains.Get(id))
}

func (t domainTable) All() iter.Seq[*identity.Project] {
	var all []*identity.Project
	for domain := range t.dir.Domains.All() {
		all = append(all, domainAsProject(domain))
	}
	return slices.Values(all)
}

func (t domainTable) Put(p *identity.Project) error {
	return t.dir.Domains.Put(&identity.Domain{
		ID: p.ID, Name: p.Name, Description: p.Description, Disabled: p.Disabled, Tags: p.Tags,
		Options: p.Options, Extra: p.Extra,
	})
}

func (t domainTable) Delete(id identity.ID) bool { return t.dir.Domains.Delete(id) }

// projectTable holds the projects and the domains.
type projectTable struct{ dir *identity.Directory }

func (t projectTable) Get(id identity.ID) *identity.Project {
	return cmp.Or(t.dir.Projects.Get(id), domainTable(t).Get(id))
}

func (t projectTable) All() iter.Seq[*identity.Project] {
	return slices.Values(slices.AppendSeq(slices.Collect(domainTable(t).All()), t.dir.Projects.All()))
}

func (t projectTable) Put(p *identity.Project) error {
	if isDomain(p) {
		return domainTable(t).Put(p)
	}
	return t.dir.Projects.Put(p)
}

func (t projectTable) Delete(id identity.ID) bool {
	return t.dir.Projects.Delete(id) || t.dir.Domains.Delete(id)
}
