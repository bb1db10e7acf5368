package identity

import (
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

func TestFailedUpdateChangesNothing(t *testing.T) {
	s := newStore(t, OpenStack)
	token := mustLogIn(t, s, project("p1"), ann)
	world, grants := s.dir.Outline(), s.dir.Grants()
	err := s.Update(func(d *Directory) error {
		d.Users.Delete("ann")
		d.RemoveGrant(grants[0])
		d.AddGrant(Grant{Actor: Actor{ID: "bob"}, Role: "lead", Target: Scope{Kind: SystemScope}})
		return errors.Join(
			d.Users.Put(&User{ID: "new", Name: "ann", Domain: "default"}),
			edit(&d.Projects, "p1", func(p *Project) { p.Name = "renamed" }),
			edit(&d.Projects, "p2", func(p *Project) { p.Name = "renamed" }),
		)
	})
	if !errors.Is(err, NameTaken) {
		t.Fatalf("got %v", err)
	}
	if diff := cmp.Diff(world, s.dir.Outline()) + cmp.Diff(grants, s.dir.Grants()); diff != "" {
		t.Error(diff)
	}
	if len(s.dir.Projects.Matching("renamed")) > 0 || s.dir.Users.Named("default", "ann").ID != "ann" {
		t.Error("the name indexes were not restored")
	}
	wantState(t, s, token, nil)
}

func TestEffectiveRoles(t *testing.T) {
	s := newStore(t, OpenStack)
	mustUpdate(t, s, func(d *Directory) error {
		d.AddMember("team", "bob")
		d.AddGrant(Grant{Actor: Actor{"team", true}, Role: "local", Target: Scope{ProjectScope, "p1"}, Inherited: true})
		d.AddGrant(Grant{Actor: Actor{ID: "bob"}, Role: "member", Target: Scope{DomainScope, "other"}, Inherited: true})
		return errors.Join(
			d.Roles.Put(&Role{ID: "local", Name: "local", Domain: "default", Implies: []ID{"lead"}}),
			d.Projects.Put(&Project{ID: "child", Name: "child", Domain: "default", Parent: "p1"}),
			d.Projects.Put(&Project{ID: "grandchild", Name: "grandchild", Domain: "default", Parent: "child"}),
		)
	})
	for scope, want := range map[Scope][]string{
		{ProjectScope, "p1"}:         nil,
		{ProjectScope, "grandchild"}: {"lead", "member"},
		{DomainScope, "other"}:       nil,
		{ProjectScope, "p3"}:         {"member"},
	} {
		if got := roleNames(s.dir.EffectiveRoles("bob", scope)); !slices.Equal(got, want) {
			t.Errorf("on %v: got %v, want %v", scope, got, want)
		}
	}
	if projects, domains := s.dir.ProjectsOf("bob"), s.dir.DomainsOf("bob"); len(projects) != 3 || len(domains) != 0 {
		t.Errorf("got %d projects and %d domains, want 3 and 0", len(projects), len(domains))
	}
}

func TestOnlyHPHasGlobalRoles(t *testing.T) {
	for rules, want := range map[Rules]bool{OpenStack: false, HP: true} {
		if got := mustLogIn(t, newStore(t, rules), unscoped, ann).HasRole("everywhere"); got != want {
			t.Errorf("%s: got %v", rules.TokenPrefix, got)
		}
	}
}

func TestCatalog(t *testing.T) {
	const global = "http://fake/a%20b"
	for _, c := range []struct {
		rules Rules
		scope ScopeRequest
		want  []string
	}{
		{OpenStack, project("p1"), []string{"http://tied/p1", global, "http://open/p1"}},
		{OpenStack, project("p2"), []string{global, "http://open/p2"}},
		{OpenStack, ScopeRequest{Kind: SystemScope}, []string{global}},
		{OpenStack, unscoped, nil},
		{HP, project("p1"), []string{"http://tied/hash", global}},
		{HP, unscoped, []string{global}},
	} {
		s := newStore(t, c.rules)
		var urls []string
		for _, entry := range s.Catalog(mustLogIn(t, s, c.scope, ann), "http://fake") {
			for _, endpoint := range entry.Endpoints {
				urls = append(urls, endpoint.URL)
			}
		}
		if !slices.Equal(urls, c.want) {
			t.Errorf("%s, %v: got %v, want %v", c.rules.TokenPrefix, c.scope, urls, c.want)
		}
	}
}

func TestKeystonePlaceholders(t *testing.T) {
	got, ok := urlValues{project: "p", user: "u"}.fill("http://h/$(project_id)s/%(tenant_id)s/%(user_id)s/$x")
	if want := "http://h/p/p/u/$x"; !ok || got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestRevocationEventsOutliveTheTokensAndNoMore(t *testing.T) {
	s := newStore(t, OpenStack)
	for _, step := range []struct {
		wait time.Duration
		want int
	}{{0, 1}, {90 * time.Minute, 2}, {time.Second, 2}} {
		s.Clock.Advance(step.wait)
		s.Revoke(mustLogIn(t, s, home, ann).ID)
		if got := s.RevocationEvents(time.Time{}); len(got) != step.want {
			t.Errorf("at %s: got %v, want %d events", s.Clock.Now(), got, step.want)
		}
	}
}
