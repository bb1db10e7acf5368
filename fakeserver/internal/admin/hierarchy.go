package admin

import (
	"cmp"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

// maxDepth is how many levels of projects a domain can hold.
const maxDepth = 5

// A relation leads one step up or down from a project.
type relation func(*identity.Project) []*identity.Project

// parentOf returns a project's parent, which for one at the top is its domain.
func parentOf(p *identity.Project) identity.ID { return cmp.Or(p.Parent, p.Domain) }

func (c *call) parent(p *identity.Project) []*identity.Project {
	parent := c.dir.Projects.Get(p.Parent)
	if p.Parent == "" {
		parent = domainTable{c.dir}.Get(p.Domain)
	}
	if parent == nil {
		return nil
	}
	return []*identity.Project{parent}
}

func (c *call) children(p *identity.Project) []*identity.Project {
	return where(c.dir.Projects.All(), func(other *identity.Project) bool {
		// A world may give a project the id of a domain.
		return parentOf(other) == p.ID && isDomain(p) == (other.Parent == "")
	})
}

func (c *call) ancestors(p *identity.Project) []*identity.Project { return relation(c.parent).all(p) }

func (c *call) subtree(p *identity.Project) []*identity.Project {
	if isDomain(p) {
		return where(c.dir.Projects.All(), func(other *identity.Project) bool { return other.Domain == p.ID })
	}
	return relation(c.children).all(p)
}

// all follows the relation to its end.
func (step relation) all(p *identity.Project) []*identity.Project {
	var reached []*identity.Project
	for _, next := range step(p) {
		reached = append(append(reached, next), step.all(next)...)
	}
	return reached
}

// ids follows the relation into nested objects, whose keys are ids and whose leaves are null.
func (step relation) ids(p *identity.Project) document {
	var tree document
	for _, next := range step(p) {
		if tree == nil {
			tree = document{}
		}
		tree[string(next.ID)] = step.ids(next)
	}
	return tree
}

// addRelatives answers the parameters KEY_as_ids and KEY_as_list. A list shows only the caller's own projects.
func (c *call) addRelatives(reply document, key string, p *identity.Project, step relation) error {
	asList, asIDs := c.flag(key+"_as_list"), c.flag(key+"_as_ids")
	switch {
	case asList && asIDs:
		return invalid("Cannot use %[1]s_as_list and %[1]s_as_ids query params at the same time.", key)
	case asIDs:
		reply[key] = step.ids(p)
	case asList:
		own, list := c.dir.ProjectsOf(c.caller.User.ID), []document{}
		for _, relative := range step.all(p) {
			if slices.Contains(own, relative) {
				list = append(list, document{"project": projects.document(c, relative)})
			}
		}
		reply[key] = list
	}
	return nil
}

func isDisabled(p *identity.Project) bool { return p.Disabled }
func isEnabled(p *identity.Project) bool  { return !p.Disabled }

// checkPlacement refuses a new project that its parent cannot hold.
func (c *call) checkPlacement(p *identity.Project) error {
	ancestors := c.ancestors(p)
	switch {
	case c.dir.Domains.Get(p.Domain) == nil:
		return invalid("Could not find domain: %s.", p.Domain)
	case len(ancestors) == 0:
		return invalid("Could not find project: %s.", p.Parent)
	case ancestors[len(ancestors)-1].ID != p.Domain:
		return invalid("Cannot create the project in domain %s, since its parent is in another one.", p.Domain)
	case slices.ContainsFunc(ancestors, isDisabled):
		return invalid("Cannot create a project in a branch containing a disabled project.")
	case len(ancestors) > maxDepth:
		return forbidden("Max hierarchy depth reached for the branch of %s.", p.Parent)
	}
	return nil
}

// checkSwitch keeps an enabled project from lying below a disabled one. Like Keystone, it takes an update that does
// not mention "enabled" for one that enables.
func (c *call) checkSwitch(p *identity.Project, in document) error {
	disabling := in["enabled"] == false
	switch {
	case p.Disabled && !disabling && slices.ContainsFunc(c.ancestors(p), isDisabled):
		return forbidden("Cannot enable project %s since it has disabled parents.", p.ID)
	case !p.Disabled && disabling && !isDomain(p) && slices.ContainsFunc(c.subtree(p), isEnabled):
		return forbidden("Cannot disable project %s since its subtree contains enabled projects.", p.ID)
	}
	return nil
}
