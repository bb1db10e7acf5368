package provision

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/rest"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// Selection says which marked resources to remove. The zero value takes those of every run.
type Selection struct {
	// Run takes the resources of one run alone.
	Run Mark
	// ThrowawaysOf takes only what the specs created beside this world.
	ThrowawaysOf *fixtures.World
	// OlderThan spares the runs that may still be going.
	OlderThan time.Duration
	// DryRun goes through the motions and deletes nothing.
	DryRun bool
	// OnRemoved, if set, is called for each resource, one call at a time.
	OnRemoved func(Item)
}

// Outcome is what a sweep did.
type Outcome struct {
	Removed int
	// Spared holds the runs that were too young.
	Spared []Mark
	// More is set if a dry run could not see past a list that the server cut short.
	More bool
}

// Sweep finds resources by their mark and removes them. It returns an error if any may remain.
func Sweep(ctx context.Context, session *admin.Session, selection Selection) (Outcome, error) {
	r := newRemover(ctx, session, selection)
	defer r.stop()
	r.sweep()
	r.noteDomainScope()
	return r.Outcome, r.err()
}

func (r *remover) noteDomainScope() {
	if domain := r.session.DomainScope(); !domain.IsZero() {
		r.incomplete = fmt.Errorf("what lies outside the domain %.80q could not be seen, since the admin's token is scoped "+
			"to that domain; use a token scoped to a project or to the system", domain)
	}
}

func (r *remover) sweep() {
	var deleted []fixtures.ID
	var deletion sync.WaitGroup
	if r.ThrowawaysOf != nil {
		deletion.Go(func() { deleted = r.deleteDomainsWhole() })
	}
	r.clearDomains(r.startingDomains())
	deletion.Wait()
	r.clearDomains(deleted)
	r.clear(admin.Service, r.query())
	r.clear(admin.Project, r.query())
	r.clear(admin.Role, r.query())
	r.clear(admin.Domain, r.query())
	r.clearRegions()
}

// deleteDomainsWhole is a short cut: Keystone deletes a domain's contents with it, three times as fast as one by one.
// Whatever goes wrong here, the rest of the sweep meets again and reports.
func (r *remover) deleteDomainsWhole() (deleted []fixtures.ID) {
	page, _ := r.list(admin.Domain, r.query())
	r.deleting.Lock()
	defer r.deleting.Unlock()
	for _, domain := range r.selected(admin.Domain, page) {
		if r.session.Delete(r.ctx, admin.Domain, domain.ID) == nil {
			deleted = append(deleted, domain.ID)
		}
	}
	return deleted
}

// startingDomains may hold selected resources without being selected themselves.
func (r *remover) startingDomains() (ids []fixtures.ID) {
	if world := r.ThrowawaysOf; world != nil {
		for _, domain := range world.Domains {
			ids = append(ids, domain.ID)
		}
		return ids
	}
	domain, err := r.session.DefaultDomain(r.ctx)
	if r.noteIncomplete(err); domain.ID == "" {
		return nil
	}
	return []fixtures.ID{domain.ID}
}

// clearDomains is needed because a list that names no domain leaves out the roles of every domain, and under
// domain-specific drivers the users and groups of all but one.
func (r *remover) clearDomains(ids []fixtures.ID) {
	ids = slices.DeleteFunc(ids, func(id fixtures.ID) bool { return r.visited[id] })
	for _, id := range ids {
		r.visited[id] = true
	}
	_ = runAll(r.ctx, concurrency, each(ids, func(_ context.Context, id *fixtures.ID) error { // No task fails.
		for _, kind := range []admin.Kind{admin.User, admin.Group, admin.Role} {
			query := r.query()
			query.Set("domain_id", string(*id))
			r.clear(kind, query)
		}
		return nil
	}))
}

const endsWith = "name__endswith"

func (r *remover) prefix() string {
	if r.ThrowawaysOf != nil {
		return target.ThrowawayPrefix
	}
	return namePrefix
}

func (r *remover) query() url.Values {
	query := url.Values{"name__startswith": {r.prefix()}}
	if r.Run.Run != "" {
		query.Set(endsWith, r.Run.Run)
	}
	return query
}

// clear lists and deletes until nothing selected is left in a list.
func (r *remover) clear(kind admin.Kind, query url.Values) {
	page, stuck := r.deleteListed(kind, query)
	if !stuck {
		return
	}
	// The list is full of what must stay. Every marked name ends in its run, so longer endings split it.
	ending := query.Get(endsWith)
	filtered := !slices.ContainsFunc(page.Resources, func(resource admin.Resource) bool {
		return !strings.HasPrefix(resource.Name, r.prefix()) || !strings.HasSuffix(strings.ToLower(resource.Name), ending)
	})
	switch {
	case r.spares(ending):
	case !filtered || len(page.Resources) == 0 || len(ending) == runLength:
		r.noteCutShort(kind)
	default:
		for _, letter := range runAlphabet {
			narrower := maps.Clone(query)
			narrower.Set(endsWith, string(letter)+ending)
			r.clear(kind, narrower)
		}
	}
}

// deleteListed returns the last page, and whether that was cut short with nothing on it to delete.
func (r *remover) deleteListed(kind admin.Kind, query url.Values) (page admin.Page, stuck bool) {
	for {
		page, err := r.list(kind, query)
		if err != nil {
			if !holdsNone(kind, query, rest.StatusOf(err)) {
				r.noteIncomplete(fmt.Errorf("cannot list the %s: %w", kind.Collection(), err))
			}
			return page, false
		}
		if kind == admin.Domain {
			r.clearDomainsOf(page)
		}
		items := r.selected(kind, page)
		progress := r.deleteAll(items)
		switch {
		case !page.CutShort:
			return page, false
		case r.DryRun && len(items) > 0:
			r.More = true
			return page, false
		case !progress:
			return page, true
		}
	}
}

// list does without the filters on names where the server refuses them, as Keystone 27 does for groups.
func (r *remover) list(kind admin.Kind, query url.Values) (admin.Page, error) {
	page, err := r.session.List(r.ctx, kind, query)
	if rest.StatusOf(err) != http.StatusBadRequest {
		return page, err
	}
	plain := maps.Clone(query)
	maps.DeleteFunc(plain, func(key string, _ []string) bool { return strings.HasPrefix(key, "name__") })
	return r.session.List(r.ctx, kind, plain)
}

// holdsNone reports whether a refusal to list shows that the server cannot hold such resources at all.
func holdsNone(kind admin.Kind, query url.Values, status int) bool {
	optional := kind == admin.Group || kind == admin.Role && query.Has("domain_id")
	return optional && rest.IsNoRoute(status) || query.Has("domain_id") && status == http.StatusNotFound
}

// clearDomainsOf includes the domains of a world that the operator loaded, where the specs may put throwaways.
func (r *remover) clearDomainsOf(page admin.Page) {
	for _, domain := range page.Resources {
		if strings.HasPrefix(domain.Name, r.prefix()) {
			r.clearDomains([]fixtures.ID{domain.ID})
		}
	}
}

// clearRegions has no filter by name to go by. Past a list that is cut short, it can only try the ids that runs use.
func (r *remover) clearRegions() {
	if _, stuck := r.deleteListed(admin.Region, nil); !stuck {
		return
	}
	marks := slices.Collect(maps.Keys(r.marks))
	if r.Run.Run != "" {
		marks = []Mark{r.Run}
	} else {
		r.noteCutShort(admin.Region)
	}
	for _, mark := range marks {
		for _, id := range append(regionsOf(plan(fixtures.ConformanceForOpenStack(), mark)), fixtures.ID(mark.Throwaways().RegionID())) {
			region, err := r.session.Get(r.ctx, admin.Region, id)
			if rest.StatusOf(err) != http.StatusNotFound {
				r.noteIncomplete(err)
			}
			r.deleteAll(r.selected(admin.Region, admin.Page{Resources: []admin.Resource{region}}))
		}
	}
}

func (r *remover) selected(kind admin.Kind, page admin.Page) (items []Item) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, resource := range page.Resources {
		mark, ours := markOf(resource)
		switch {
		case !ours, r.Run.Run != "" && mark.Run != r.Run.Run:
		case !strings.HasPrefix(cmp.Or(resource.Name, string(resource.ID)), r.prefix()):
		case r.OlderThan > 0 && time.Since(mark.Started) < r.OlderThan:
			if !r.spares(mark.Run) {
				r.Spared = append(r.Spared, mark)
			}
		default:
			items = append(items, Item{Kind: kind, ID: resource.ID, Name: resource.Name, Mark: mark})
		}
	}
	return items
}

func (r *remover) spares(run string) bool {
	return slices.ContainsFunc(r.Spared, func(mark Mark) bool { return mark.Run == run })
}

func (r *remover) noteCutShort(kind admin.Kind) {
	r.noteIncomplete(fmt.Errorf("some %s could not be seen, since the server cuts their list short; raise its list_limit",
		kind.Collection()))
}

func (r *remover) noteIncomplete(err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.incomplete = cmp.Or(r.incomplete, err)
	r.stopIfHanging(err)
}
