package provision

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/admin"
)

// removalOrder puts each kind before those that it refers to. Grants, credentials and endpoints go with their owners.
var removalOrder = []struct {
	kind  admin.Kind
	width int
}{
	// Keystone deletes a user in several transactions. If a locked database broke that off, their grants would stay.
	{admin.User, 1},
	{admin.Service, concurrency},
	{admin.Region, concurrency},
	{admin.Project, concurrency},
	{admin.Role, concurrency},
	{admin.Domain, concurrency},
}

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
	items := p.created
	var searchErr error
	if p.session.Doubtful() {
		var found []Item
		found, searchErr = Find(ctx, p.session)
		for _, item := range found {
			if item.Mark.Run == p.Mark.Run && !slices.ContainsFunc(items, item.sameAs) {
				items = append(items, item)
			}
		}
	}
	return cmp.Or(Delete(ctx, p.session, items, func(Item) {}), searchErr)
}

func (i Item) sameAs(other Item) bool { return i.Kind == other.Kind && i.ID == other.ID }

// Find lists the marked resources of every run. If one kind cannot be listed, it still returns the others.
func Find(ctx context.Context, session *admin.Session) (items []Item, err error) {
	for _, stage := range removalOrder {
		kind := stage.kind
		resources, listErr := session.List(ctx, kind, nil)
		if listErr != nil {
			err = cmp.Or(err, fmt.Errorf("cannot list the %s: %w", kind.Collection(), listErr))
		}
		if hangs(listErr) {
			break
		}
		for _, resource := range resources {
			if mark, ours := markOf(resource); ours {
				items = append(items, Item{Kind: kind, ID: resource.ID, Name: resource.Name, Mark: mark})
			}
		}
	}
	return items, err
}

// Delete removes as many of the items as it can, and calls removed for each, one call at a time.
func Delete(ctx context.Context, session *admin.Session, items []Item, removed func(Item)) error {
	var (
		mu      sync.Mutex
		left    = len(items)
		failure error
	)
	for _, stage := range removalOrder {
		ofKind := slices.DeleteFunc(slices.Clone(items), func(item Item) bool { return item.Kind != stage.kind })
		stopped := runAll(ctx, stage.width, each(ofKind, func(ctx context.Context, item *Item) error {
			err := session.Delete(ctx, item.Kind, item.ID)
			mu.Lock()
			defer mu.Unlock()
			if err == nil {
				left--
				removed(*item)
			}
			failure = cmp.Or(failure, err)
			if hangs(err) {
				return err
			}
			return nil
		}))
		if stopped != nil {
			break
		}
	}
	if left > 0 {
		return fmt.Errorf("%d of %d resources could not be removed: %w", left, len(items), failure)
	}
	return nil
}

// hangs reports a time-out, after which each further call would cost one too.
func hangs(err error) bool { return errors.Is(err, context.DeadlineExceeded) }
