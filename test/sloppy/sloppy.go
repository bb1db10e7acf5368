// Package sloppy holds three small identity servers, each with several unrelated faults, of the kind that people write
// for their own tests. They share no code with the fake. They show what the reports tell the author of such a server.
package sloppy

import (
	"crypto/rand"
	"encoding/json"
	"net/http"
	"slices"
	"sync"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// object is a JSON object.
type object map[string]any

func reply(w http.ResponseWriter, status int, body object) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body)
}

func refuse(w http.ResponseWriter, status int) {
	reply(w, status, object{"error": object{"code": status, "title": http.StatusText(status), "message": "request refused"}})
}

// session is what a token stands for. Its project is the zero value if it is unscoped.
type session struct {
	user            fixtures.User
	project         fixtures.Project
	methods         []string
	auditID         string
	issued, expires time.Time
}

// store holds the conformance world, and the tokens that were issued in it.
type store struct {
	*fixtures.World
	mu       sync.Mutex
	sessions map[string]session
}

func newStore() *store { return &store{World: fixtures.Conformance(), sessions: map[string]session{}} }

func newSession(user fixtures.User, method string) session {
	now := time.Now().UTC()
	return session{user: user, methods: []string{method}, auditID: rand.Text()[:22], issued: now, expires: now.Add(time.Hour)}
}

func (s *store) issue(granted session) (token string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	token = rand.Text()
	s.sessions[token] = granted
	return token
}

func (s *store) lookUp(token string) (session, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	found, ok := s.sessions[token]
	return found, ok
}

func (s *store) revoke(token string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.sessions, token)
}

func (s *store) domain(id fixtures.ID) fixtures.Domain {
	domain, _ := find(s.Domains, func(d fixtures.Domain) bool { return d.ID == id })
	return domain
}

// roles are those that the session's user was granted on its project.
func (s *store) roles(of session) []object {
	roles := []object{}
	for _, role := range s.Roles {
		if of.project.ID != "" && slices.Contains(of.user.Roles, fixtures.Grant{Role: role.ID, Project: of.project.ID}) {
			roles = append(roles, object{"id": role.ID, "name": role.Name})
		}
	}
	return roles
}

// mayUse reports whether the session's user may have a token on its project.
func (s *store) mayUse(of session) bool {
	return !of.project.Disabled && !s.domain(of.project.Domain).Disabled && len(s.roles(of)) > 0
}

func find[T any](items []T, matches func(T) bool) (item T, found bool) {
	if i := slices.IndexFunc(items, matches); i >= 0 {
		return items[i], true
	}
	return item, false
}
