package target

import (
	"context"
	"errors"
	"fmt"
	"time"
)

// ErrUnavailable is wrapped by a control that declines a request. The check that asked is skipped, where any other
// error means that it could not be carried out.
var ErrUnavailable = errors.New("control unavailable")

// Clock lets time pass on the target.
type Clock interface {
	Advance(ctx context.Context, by time.Duration) error
}

// Kind is the kind of an entity that can be disabled.
type Kind string

// The kinds.
const (
	User    Kind = "user"
	Project Kind = "project"
	Domain  Kind = "domain"
)

// Switchboard disables and enables users, projects and domains on the target.
type Switchboard interface {
	SetEnabled(ctx context.Context, kind Kind, entity Named, enabled bool) error
}

// RealWait is a Clock that sleeps.
type RealWait struct {
	// Budget is the longest that one wait may take.
	Budget time.Duration
}

// Advance sleeps, unless that would exceed the budget.
func (w RealWait) Advance(ctx context.Context, by time.Duration) error {
	if by > w.Budget {
		return fmt.Errorf("%w: the token lifetime exceeds the wait budget of %s: "+
			"give --control-url or a clock command, shorten the lifetime, or raise --wait-budget", ErrUnavailable, w.Budget)
	}
	select {
	case <-time.After(by):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
