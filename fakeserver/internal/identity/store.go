package identity

import (
	"sync"
	"sync/atomic"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// Store is the state of one fake. It is safe for concurrent use.
type Store struct {
	Clock Clock

	rules     Rules
	matchCase atomic.Bool
	// mu guards dir. Whoever issues a token holds it, so that no token slips past a change that would revoke it.
	mu     sync.RWMutex
	dir    *Directory
	tokens tokenTable
	events eventLog
}

// NewStore returns a store that holds a resolved world.
func NewStore(rules Rules, world *fixtures.World) (*Store, error) {
	s := &Store{rules: rules}
	s.tokens.rules = &s.rules
	return s, s.Reset(world)
}

// Reset returns the store to a resolved world, with no tokens and on the wall clock.
func (s *Store) Reset(world *fixtures.World) error {
	dir := newDirectory(s)
	if err := dir.Load(world); err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.dir != nil {
		dir.revision = s.dir.revision + 1
	}
	s.dir = dir
	s.tokens.clear()
	s.events.clear()
	s.Clock.reset()
	return nil
}

// View lets read see the directory. It must change nothing, and call no other method of the store.
func (s *Store) View(read func(*Directory)) {
	s.mu.RLock()
	defer s.mu.RUnlock()
	read(s.dir)
}

// Update lets write change the directory, and undoes it all if write fails. It must call no other method of the
// store. Live tokens follow at once, since each is resolved against the directory whenever it is used.
func (s *Store) Update(write func(*Directory) error) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	j := &s.dir.journal
	j.open = true
	defer func() {
		j.rollBack()
		*j = journal{}
		s.dir.revision++
	}()
	if err := write(s.dir); err != nil {
		return err
	}
	j.undo = nil
	s.applyRevocations(j)
	return nil
}
