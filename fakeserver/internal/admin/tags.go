package admin

import (
	"cmp"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

var tagList = setOf(text(1, 255).matching(`^[^,/]*$`, "must hold no comma or slash"), 0, 80)

func mountTags(r routes) {
	for route, h := range map[string]func(*call, *identity.Project) error{
		"GET /projects/{id}/tags":          func(c *call, p *identity.Project) error { return c.sendTags(p.Tags) },
		"PUT /projects/{id}/tags":          replaceTags,
		"DELETE /projects/{id}/tags":       func(c *call, p *identity.Project) error { return c.keepTags(p, nil) },
		"GET /projects/{id}/tags/{tag}":    checkTag,
		"PUT /projects/{id}/tags/{tag}":    addTag,
		"DELETE /projects/{id}/tags/{tag}": removeTag,
	} {
		r.handle(route, func(c *call) error {
			project, err := projects.authorize(c, "id", adminOrRead(projectReader))
			if err != nil {
				return err
			}
			return h(c, project)
		})
	}
}

func (c *call) sendTags(tags []string) error {
	return c.JSON(http.StatusOK, document{"tags": orEmpty(tags), "links": document{"self": c.url("")}})
}

func replaceTags(c *call, p *identity.Project) error {
	if err := validate("tags", c.body["tags"], tagList); err != nil {
		return err
	}
	tags := asStrings(c.body["tags"])
	for i := range tags {
		tags[i] = strings.TrimSpace(tags[i])
	}
	if err := c.keepTags(p, tags); err != nil {
		return err
	}
	return c.sendTags(tags)
}

func checkTag(c *call, p *identity.Project) error {
	if !slices.Contains(p.Tags, c.Param("tag")) {
		return notFound("project tag", c.Param("tag"))
	}
	return c.done()
}

func addTag(c *call, p *identity.Project) error {
	tag := strings.TrimSpace(c.Param("tag"))
	proposed := []any{tag}
	for _, existing := range p.Tags {
		proposed = append(proposed, existing)
	}
	if err := validate("tags", proposed, tagList); err != nil {
		return err
	}
	if err := c.keepTags(p, append(slices.Clone(p.Tags), tag)); err != nil {
		return err
	}
	// Keystone's address lacks /projects, and leads nowhere.
	c.Header().Set("Location", c.url("/%s/tags/%s", p.ID, url.PathEscape(tag)))
	return c.Send(http.StatusCreated, "text/html; charset=utf-8", nil)
}

func removeTag(c *call, p *identity.Project) error {
	if err := checkTag(c, p); err != nil {
		return err
	}
	return c.keepTags(p, without(p.Tags, c.Param("tag")))
}

// keepTags stores a project's tags and replies 204.
func (c *call) keepTags(p *identity.Project, tags []string) error {
	if current := projects.show(c, p); isImmutable(current) {
		return projects.immutable(current)
	}
	tagged := *p
	tagged.Tags = tags
	return cmp.Or(c.checkSwitch(p, nil), projectTable{c.dir}.Put(&tagged), c.done())
}

// hasQueriedTags applies the four filters on tags, each a list with commas.
func hasQueriedTags(c *call, project document) bool {
	tags, _ := project["tags"].([]string)
	for parameter, values := range c.Query() {
		kind, negated := strings.CutPrefix(parameter, "not-")
		if kind != "tags" && kind != "tags-any" {
			continue
		}
		wanted, found := strings.Split(values[0], ","), 0
		for _, tag := range wanted {
			if slices.Contains(tags, tag) {
				found++
			}
		}
		if matches := found == len(wanted) || found > 0 && kind == "tags-any"; matches == negated {
			return false
		}
	}
	return true
}

// asStrings converts a validated list of strings.
func asStrings(value any) []string {
	var texts []string
	for _, item := range value.([]any) {
		texts = append(texts, item.(string))
	}
	return texts
}
