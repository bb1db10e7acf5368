// Package provision creates the conformance world through the v3 admin API, and removes it again.
package provision

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/login"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/rest"
	"github.com/keystone-conformance/keystone-conformance/specs/redact"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// concurrency is how many calls are in flight at once.
const concurrency = 4

// Provisioner owns what one run creates.
type Provisioner struct {
	Mark    Mark
	session *admin.Session
	secrets *redact.Redactor
	world   *fixtures.World
	// firstUser is the name of the user who was created ahead of the others.
	firstUser string
	// standIn is the name of the domain that stands in for the default one, if any does.
	standIn string
	// complete is set once Create has succeeded.
	complete bool
	// newPassword makes passwords of the form that the server's policy took.
	newPassword func() fixtures.Secret

	mu      sync.Mutex
	realIDs map[identified]fixtures.ID
	created []Item
	leftOut map[string]bool
}

// identified is a resource, or an entry of the world under the id that it has in the file.
type identified struct {
	kind admin.Kind
	id   fixtures.ID
}

// task is one call, or a few that depend on each other. It changes only its own entry of the world.
type task func(context.Context) error

// New takes the world over, and gives it a random suffix and random secrets. It sends nothing yet.
func New(world *fixtures.World, session *admin.Session, secrets *redact.Redactor) *Provisioner {
	mark := NewMark()
	return &Provisioner{
		Mark: mark, session: session, secrets: secrets, world: plan(world, mark),
		realIDs: map[identified]fixtures.ID{}, leftOut: map[string]bool{},
	}
}

// World is the planned world, and after Create the world that the server holds.
func (p *Provisioner) World() *fixtures.World { return p.world }

// Create makes the world. Call Remove afterwards, whether it succeeds or not.
func (p *Provisioner) Create(ctx context.Context) error {
	// The tasks of a stage need nothing but earlier stages.
	for _, stage := range [][]func() []task{
		{p.findServersOwn},
		{p.settleDefaultDomain},
		{p.createDomains, p.createRoles, p.createRegions, p.createServices},
		{p.createProjects, p.createEndpoints, p.implyRoles},
		{p.createUsers, p.createGroups},
		{p.grantRoles, p.addMembers, p.createAccessKeys, p.createTOTPSecrets},
		{p.createApplicationCredentials},
		{p.requireFactors, p.disableDomains},
	} {
		var tasks []task
		for _, list := range stage {
			tasks = append(tasks, list()...)
		}
		if err := runAll(ctx, concurrency, tasks); err != nil {
			return err
		}
		p.prune()
	}
	p.complete = true
	return nil
}

// Throwaways tells the specs how to create resources of their own beside the world.
func (p *Provisioner) Throwaways() *target.Throwaways {
	throwaways := p.Mark.Throwaways()
	throwaways.NewPassword = p.newPassword
	return throwaways
}

// StandIn is the name of the domain that holds what the default domain would not take. It is empty if there is none.
func (p *Provisioner) StandIn() string { return p.standIn }

// LeftOut names what this server would not hold.
func (p *Provisioner) LeftOut() []string { return slices.Sorted(maps.Keys(p.leftOut)) }

func runAll(ctx context.Context, width int, tasks []task) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(width)
	for _, task := range tasks {
		group.Go(func() error { return task(ctx) })
	}
	return group.Wait()
}

// each makes a task of every item.
func each[T any](items []T, do func(context.Context, *T) error) []task {
	var tasks []task
	for _, item := range pointers(items) {
		tasks = append(tasks, func(ctx context.Context) error { return do(ctx, item) })
	}
	return tasks
}

// create makes a marked resource, records it for removal, and replaces *id by the server's.
func (p *Provisioner) create(ctx context.Context, kind admin.Kind, id *fixtures.ID, body fields) error {
	body.Description = p.Mark.description()
	realID, err := p.session.Create(ctx, kind, body)
	if err != nil {
		return fmt.Errorf("cannot create a %s: %w", kind, err)
	}
	p.bind(kind, id, realID)
	p.mu.Lock()
	defer p.mu.Unlock()
	p.created = append(p.created, Item{Kind: kind, ID: realID, Name: body.Name, Mark: p.Mark})
	return nil
}

func (p *Provisioner) bind(kind admin.Kind, id *fixtures.ID, realID fixtures.ID) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.realIDs[identified{kind, *id}] = realID
	*id = realID
}

// resolve replaces a reference by the server's id, and returns that.
func (p *Provisioner) resolve(kind admin.Kind, id *fixtures.ID) fixtures.ID {
	p.mu.Lock()
	defer p.mu.Unlock()
	*id = p.realIDs[identified{kind, *id}]
	return *id
}

// optional forgives the error of a call that a server may lack or forbid. It notes the gap and zeroes the entry,
// which prune then takes out of the world.
func optional[T any](p *Provisioner, what string, entry *T, err error) error {
	// An owner who cannot log in is for the specs to judge.
	if failure, ok := errors.AsType[*login.Failure](err); lacksOrForbids(err) || ok && failure.Refused() {
		leaveOut(p, what, entry)
		return nil
	}
	if err != nil {
		return fmt.Errorf("cannot create %s: %w", what, err)
	}
	return nil
}

func lacksOrForbids(err error) bool {
	status := rest.StatusOf(err)
	return status == http.StatusForbidden || rest.IsNoRoute(status)
}

func leaveOut[T any](p *Provisioner, what string, entry *T) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.leftOut[what] = true
	*entry = *new(T)
}

// prune drops the entries that were left out, and the users who exist only to hold a role that was.
func (p *Provisioner) prune() {
	world := p.world
	world.Roles = slices.DeleteFunc(world.Roles, func(role fixtures.Role) bool { return role.ID == "" })
	for _, role := range pointers(world.Roles) {
		role.Implies = slices.DeleteFunc(role.Implies, isZero)
	}
	for _, user := range pointers(world.Users) {
		user.Roles = slices.DeleteFunc(user.Roles, isZero)
		user.AccessKeys = slices.DeleteFunc(user.AccessKeys, isZero)
		user.TOTPSecrets = slices.DeleteFunc(user.TOTPSecrets, isZero)
		user.ApplicationCredentials = slices.DeleteFunc(user.ApplicationCredentials,
			func(credential fixtures.ApplicationCredential) bool { return credential.ID == "" })
	}
	ofMissingRole := func(grant fixtures.Grant) bool {
		realID, lookedUp := p.realIDs[identified{admin.Role, grant.Role}]
		return lookedUp && realID == ""
	}
	world.Users = slices.DeleteFunc(world.Users, func(user fixtures.User) bool { return slices.ContainsFunc(user.Roles, ofMissingRole) })
	world.Groups = slices.DeleteFunc(world.Groups, func(group fixtures.Group) bool { return group.ID == "" })
	for _, group := range pointers(world.Groups) {
		group.Roles = slices.DeleteFunc(slices.DeleteFunc(group.Roles, isZero), ofMissingRole)
		group.Members = slices.DeleteFunc(group.Members, isZero)
	}
}

func isZero[T comparable](value T) bool { return value == *new(T) }
