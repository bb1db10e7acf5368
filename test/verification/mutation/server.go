package mutation

import (
	"context"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/faketarget"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// Root is where a wrapped fake appears to be. Requests reach it in memory, and never touch the network.
const Root = "http://keystone.example.test"

// server is a fake behind a bug, as a transport.
type server struct {
	fake  *fakeserver.Fake
	world *fixtures.World
	bug   Bug
	// turn lets one call in at a time. Simulated time would stand still while a call waited for a mutex.
	turn   chan struct{}
	memory map[string]string
	// concurrent lets calls overlap, at the price of a bug's Memory.
	concurrent bool
}

func newServer(t testing.TB, profile reports.Profile, bug Bug, options ...fakeserver.Option) *server {
	t.Helper()
	world := fixtures.Conformance
	if profile == reports.OpenStackV2 || profile == reports.OpenStackV3 {
		world = fixtures.ConformanceForOpenStack // much smaller, and most checks start a fake of their own
	}
	return newServerWith(t, profile, world(), bug, options...)
}

func newServerWith(t testing.TB, profile reports.Profile, world *fixtures.World, bug Bug, options ...fakeserver.Option) *server {
	t.Helper()
	fake, err := fakeserver.New(slices.Concat(faketarget.OptionsWith(profile, world), options)...)
	if err != nil {
		t.Fatalf("starting the fake: %v", err)
	}
	return &server{fake: fake, world: world, bug: Chain(bug), turn: make(chan struct{}, 1), memory: map[string]string{}}
}

func (s *server) target() target.Target {
	t := faketarget.New(s.fake, Root)
	t.Transport, t.World = s, s.world
	return t
}

func (s *server) RoundTrip(request *http.Request) (*http.Response, error) {
	return s.answer(request, false)
}

func (s *server) RoundTripRawHead(request *http.Request) (*http.Response, error) {
	return s.answer(request, true)
}

func (s *server) answer(request *http.Request, rawHead bool) (*http.Response, error) {
	sent, err := io.ReadAll(request.Body)
	if err != nil {
		return nil, err
	}
	call := &Call{
		Method: request.Method, Path: request.URL.Path, Query: request.URL.Query(),
		Message: Message{Header: request.Header.Clone()}, Sent: string(sent), Fake: s.fake, next: toFake,
	}
	call.SetBody(call.Sent)
	call.parsed = call.Body()
	if !s.concurrent {
		s.turn <- struct{}{}
		defer func() { <-s.turn }()
		call.Memory = s.memory
	}
	response := s.bug(call)
	body := response.Body()
	if request.Method == http.MethodHead && (!rawHead || !response.BodyAfterHead) || response.Status == http.StatusNoContent {
		body = ""
	}
	return &http.Response{StatusCode: response.Status, Header: response.Header, Body: io.NopCloser(strings.NewReader(body))}, nil
}

// Serve returns a fake, and a transport that reaches it through a bug at Root.
func Serve(t *testing.T, profile reports.Profile, bug Bug) (*fakeserver.Fake, http.RoundTripper) {
	t.Helper()
	server := newServer(t, profile, bug)
	return server.fake, server
}

// runAlone runs one check against a fresh fake behind a bug.
func runAlone(t testing.TB, check specs.Check, bug Bug) reports.Case {
	t.Helper()
	runIn := func(world *fixtures.World) reports.Case {
		return specs.NewSession(newServerWith(t, check.Requirement.Profile, world, bug).target()).Run(context.Background(), check)
	}
	if result := runIn(smallWorld); result.Status != reports.Skipped || !strings.Contains(result.Reason, manyProjectsUser) {
		return result
	}
	return runIn(World)
}

const manyProjectsUser = "conformance-hp-many-projects"

// smallWorld lacks the user with over a hundred projects and the users for real waits, who would triple the cost of
// starting a fake.
var smallWorld = func() *fixtures.World {
	world := fixtures.Conformance()
	isLeftOut := func(user fixtures.User) bool { return user.Name == manyProjectsUser }
	for _, grant := range Find(world.Users, isLeftOut).Roles {
		world.Projects = slices.DeleteFunc(world.Projects, func(project fixtures.Project) bool { return project.ID == grant.Project })
	}
	world.Users = slices.DeleteFunc(world.Users, func(user fixtures.User) bool {
		return isLeftOut(user) || strings.HasPrefix(user.Name, "conformance-hp-waiter-")
	})
	return world
}()

// runProfile runs every check of a profile as the runner does, and returns a result for each requirement.
func runProfile(profile reports.Profile, described target.Target) (results []reports.Result) {
	checks, session := specs.Checks(profile), specs.NewSession(described)
	session.Plan(checks)
	cases := map[reports.RequirementID][]reports.Case{}
	for _, check := range checks {
		cases[check.Requirement.ID] = append(cases[check.Requirement.ID], session.Run(context.Background(), check))
	}
	for _, requirement := range specs.Requirements(profile) {
		results = append(results, reports.NewResult(requirement, cases[requirement.ID]))
	}
	return results
}

// Run runs a whole profile against the fake behind a bug, on simulated time. Prepare, if not nil, adjusts the fake or
// what the suite is told about it.
func Run(t *testing.T, profile reports.Profile, bug Bug, prepare func(*fakeserver.Fake, *target.Target), options ...fakeserver.Option) (results []reports.Result) {
	t.Helper()
	inBubble(t, func(t *testing.T) {
		server := newServer(t, profile, bug, options...)
		described := server.target()
		if prepare != nil {
			prepare(server.fake, &described)
		}
		results = runProfile(profile, described)
	})
	return results
}

// requirePass stops a test whose check fails with no bug at all, and so would seem to catch every one.
func requirePass(t testing.TB, check specs.Check, result reports.Case) {
	t.Helper()
	if result.Status != reports.Passed {
		t.Fatalf("%s [%s] is %s on the plain fake: %s", check.Requirement.ID, check.Name, result.Status, result.Reason)
	}
}

// caught is true only for a verdict against the server: an error, a skip or "unsupported" catches nothing.
func caught(result reports.Case) bool {
	return result.Status == reports.Failed || result.Status == reports.Warned
}
