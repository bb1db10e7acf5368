package provision

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"sync"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/rest"
)

// removalOrder puts each kind before those that it refers to. Grants, implied roles, credentials, trusts and endpoints
// go with their owners.
var removalOrder = []admin.Kind{admin.User, admin.Group, admin.Service, admin.Region, admin.Project, admin.Role, admin.Domain}

// Item is a resource that a run created.
type Item struct {
	Kind admin.Kind
	ID   fixtures.ID
	// Name is empty for a region.
	Name string
	Mark Mark
}

// Remove deletes everything that Create made, even where a reply was lost.
func (p *Provisioner) Remove(ctx context.Context) error {
	r := newRemover(ctx, p.session, Selection{Run: p.Mark})
	defer r.stop()
	if p.session.Doubtful() {
		r.sweep()
		// If Create got to its end, a repeat proved that no lost request had made a user or a project.
		if !p.complete {
			r.noteDomainScope()
		}
	}
	for _, kind := range removalOrder {
		r.deleteAll(slices.DeleteFunc(slices.Clone(p.created), func(item Item) bool { return item.Kind != kind }))
	}
	return r.err()
}

// remover deletes as much as it can, and keeps count of what it could not.
type remover struct {
	Selection
	session *admin.Session
	// ctx ends at a time-out, after which each further call would cost one too.
	ctx  context.Context
	stop context.CancelFunc

	// deleting lets lists go on beside one batch of deletions, but no other batch.
	deleting sync.Mutex

	mu       sync.Mutex
	attempts map[identified]*sync.Once
	// visited are the domains whose contents have been searched.
	visited map[fixtures.ID]bool
	marks   map[Mark]bool
	Outcome
	left       int
	failure    error
	incomplete error
}

func newRemover(ctx context.Context, session *admin.Session, selection Selection) *remover {
	r := &remover{
		Selection: selection, session: session,
		attempts: map[identified]*sync.Once{}, visited: map[fixtures.ID]bool{}, marks: map[Mark]bool{},
	}
	r.ctx, r.stop = context.WithCancel(ctx)
	return r
}

// deleteAll takes items of one kind, and reports whether it deleted any.
func (r *remover) deleteAll(items []Item) (progress bool) {
	if len(items) == 0 {
		return false
	}
	r.deleting.Lock()
	defer r.deleting.Unlock()
	width := concurrency
	// Keystone deletes a user or a group in several transactions. If a locked database broke that off, their grants
	// would stay.
	if slices.Contains([]admin.Kind{admin.User, admin.Group}, items[0].Kind) {
		width = 1
	}
	before := r.count()
	_ = runAll(r.ctx, width, each(items, func(_ context.Context, item *Item) error { // No task fails.
		r.delete(*item)
		return nil
	}))
	return r.count() > before
}

// delete tries each item once. A second call waits for the first, so that a parent is not tried before its child is gone.
func (r *remover) delete(item Item) {
	r.mu.Lock()
	key := identified{item.Kind, item.ID}
	once := cmp.Or(r.attempts[key], new(sync.Once))
	r.attempts[key], r.marks[item.Mark] = once, true
	r.mu.Unlock()
	once.Do(func() { r.attempt(item) })
}

func (r *remover) attempt(item Item) {
	var err error
	if !r.DryRun {
		err = r.session.Delete(r.ctx, item.Kind, item.ID)
	}
	if item.Kind == admin.Project && rest.StatusOf(err) == http.StatusForbidden {
		err = r.deleteParent(item)
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if err != nil {
		r.left, r.failure = r.left+1, cmp.Or(r.failure, err)
		r.stopIfHanging(err)
		return
	}
	if r.Removed++; r.OnRemoved != nil {
		r.OnRemoved(item)
	}
}

// deleteParent deletes a project's children first, since Keystone deletes only a leaf.
func (r *remover) deleteParent(project Item) error {
	for {
		page, err := r.session.List(r.ctx, admin.Project, url.Values{"parent_id": {string(project.ID)}})
		if err != nil {
			break
		}
		before := r.count()
		page.Resources = slices.DeleteFunc(page.Resources, func(other admin.Resource) bool { // The filter may be ignored.
			return other.Parent != project.ID || other.ID == project.ID
		})
		for _, child := range r.selected(admin.Project, page) {
			r.delete(child)
		}
		if !page.CutShort || r.count() == before {
			break
		}
	}
	return r.session.Delete(r.ctx, project.Kind, project.ID)
}

func (r *remover) count() int {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.Removed
}

func (r *remover) stopIfHanging(err error) {
	if errors.Is(err, context.DeadlineExceeded) {
		r.stop()
	}
}

func (r *remover) err() error {
	if r.left > 0 {
		return fmt.Errorf("%d of %d resources could not be removed: %w", r.left, r.left+r.Removed, r.failure)
	}
	return r.incomplete
}
