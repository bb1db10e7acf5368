package identity

import (
	"errors"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

const testWorld = `
domains: [{id: other, name: Other}]
projects:
  - {id: p1, name: one, swift_account_hash: hash}
  - {id: p2, name: two}
  - {id: p3, name: three, domain: other}
services:
  - id: swift
    name: Object Storage
    type: object-store
    endpoints:
      - {id: tied, projects: [p1], public_url: "http://tied/%tenant_id%"}
      - {id: global, global: true, public_url: "%base_url%/a%20b"}
      - {id: open, public_url: "http://open/%tenant_id%"}
      - {id: off, global: true, enabled: false, public_url: "http://off"}
roles:
  - {id: lead, name: lead, implies: [member]}
  - {id: member, name: member}
  - {id: everywhere, name: everywhere}
users:
  - id: ann
    name: ann
    password: secret
    default_project: p2
    roles:
      - {role: lead, project: p1}
      - {role: member, project: p2}
      - {role: member, domain: default}
      - {role: member, system: true}
      - {role: everywhere, global: true}
    access_keys:
      - {access: LIVE, secret: key, project: p1}
      - {access: IDLE, secret: key, active: false}
      - {access: OLD, secret: key, expires: 2020-01-01}
    application_credentials:
      - {id: narrow, name: narrow, secret: app, project: p1, roles: [member], expires: 2030-01-01T00:30:00Z}
  - {id: bob, name: bob, password: secret, default_project: p1}
  - {id: bob2, name: bob, domain: other, password: secret}
  - {id: cy, name: cy, domain: other, password: secret}
  - {id: dee, name: dee}
`

var (
	start    = time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC)
	ann      = password("ann")
	unscoped = ScopeRequest{}
	home     = ScopeRequest{Kind: DefaultScope}
)

func newStore(t *testing.T, rules Rules) *Store {
	t.Helper()
	world, err := fixtures.Parse("world", []byte(testWorld))
	if err != nil {
		t.Fatal(err)
	}
	s, err := NewStore(rules, world)
	if err != nil {
		t.Fatal(err)
	}
	s.Clock.Freeze(true)
	s.Clock.Set(start)
	return s
}

func password(name string) Password { return Password{DomainRef{Name: name}, "secret"} }

func project(id ID) ScopeRequest { return ScopeRequest{Kind: ProjectScope, Target: DomainRef{ID: id}} }

func mustLogIn(t *testing.T, s *Store, scope ScopeRequest, proof Proof) *Token {
	t.Helper()
	token, err := s.Login(scope, proof)
	if err != nil {
		t.Fatalf("login: %v", err)
	}
	return token
}

func mustUpdate(t *testing.T, s *Store, write func(*Directory) error) {
	t.Helper()
	if err := s.Update(write); err != nil {
		t.Fatal(err)
	}
}

func edit[T Entity](table *Table[T], id ID, change func(*T)) error {
	row := *table.Get(id)
	change(&row)
	return table.Put(&row)
}

// wantState checks what validating a token gives: nil or a Reason.
func wantState(t *testing.T, s *Store, token *Token, want error) {
	t.Helper()
	if _, err := s.Validate(token.ID); !errors.Is(err, want) {
		t.Errorf("validating gave %v, want %v", err, want)
	}
}

func roleNames(roles []*Role) (names []string) {
	for _, role := range roles {
		names = append(names, role.Name)
	}
	return names
}
