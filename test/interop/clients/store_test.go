package clients

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync"
	"testing"
)

const (
	accountPath   = "/v1/AUTH_"
	containerName = "holiday"
)

// objectStore is as much of Swift as it takes to list one container. Like Swift, it asks the identity server about
// every token.
type objectStore struct {
	url   string
	close func()
	// validate returns the project of a live token.
	validate func(token string) (projectID string, err error)
	// expire ends a token's life.
	expire func(token string) error

	mu         sync.Mutex
	expireNext bool
	// expiring is what went wrong in expiring a token.
	expiring error
	visits   []visit
}

type visit struct {
	token   string
	refusal error
}

func startObjectStore(validate func(string) (string, error), expire func(string) error) *objectStore {
	store := &objectStore{validate: validate, expire: expire}
	listening := httptest.NewServer(store)
	store.url, store.close = listening.URL, listening.Close
	return store
}

func (s *objectStore) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	token := r.Header.Get("X-Auth-Token")
	refusal := s.admit(token, r.URL.Path)
	s.visits = append(s.visits, visit{token, refusal})
	if refusal != nil {
		http.Error(w, refusal.Error(), http.StatusUnauthorized)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	if r.URL.Query().Get("marker") != "" {
		_, _ = io.WriteString(w, "[]")
		return
	}
	fmt.Fprintf(w, `[{"name": %q, "count": 0, "bytes": 0}]`, containerName)
}

func (s *objectStore) admit(token, path string) error {
	if s.expireNext {
		s.expireNext = false
		s.expiring = s.expireLive(token)
	}
	projectID, err := s.validate(token)
	if err != nil {
		return err
	}
	if account := accountPath + projectID; path != account && path != account+"/" {
		return fmt.Errorf("the token is for %s, not for %s", account, path)
	}
	return nil
}

func (s *objectStore) expireLive(token string) error {
	if _, err := s.validate(token); err != nil {
		return fmt.Errorf("the client's first token was no good: %w", err)
	}
	return s.expire(token)
}

// lister is a client that lists the account's containers.
type lister func() ([]string, error)

// checkLists expects the client to reach the store with a good token.
func (s *objectStore) checkLists(t *testing.T, list lister) {
	t.Helper()
	if visits := s.watch(t, list, false); visits[0].refusal != nil {
		t.Fatalf("the store refused the client: %v", visits[0].refusal)
	}
}

// checkLogsInAgain expires the client's token as it reaches the store, and expects it to carry on with a new one.
func (s *objectStore) checkLogsInAgain(t *testing.T, list lister) {
	t.Helper()
	visits := s.watch(t, list, true)
	first, last := visits[0], visits[len(visits)-1]
	if first.refusal == nil {
		t.Fatal("the identity server still accepted the expired token")
	}
	if last.token == first.token {
		t.Fatal("the client got through without a new token")
	}
}

// watch returns the visits, at least one, of a listing that has to succeed.
func (s *objectStore) watch(t *testing.T, list lister, expireFirst bool) []visit {
	t.Helper()
	s.mu.Lock()
	s.visits, s.expiring, s.expireNext = nil, nil, expireFirst
	s.mu.Unlock()

	names, err := list()
	check(t, err)

	s.mu.Lock()
	defer s.mu.Unlock()
	check(t, s.expiring)
	if !slices.Equal(names, []string{containerName}) || len(s.visits) == 0 {
		t.Fatalf("the client listed %q in %d requests to the store, want %q", names, len(s.visits), containerName)
	}
	return s.visits
}
