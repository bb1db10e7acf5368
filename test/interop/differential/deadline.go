package differential

import "time"

const firstMargin = 5 * time.Second

// deadline is a script's @soon.
type deadline struct {
	// margin is the time that the script has from its first @soon to its "wait".
	margin time.Duration
	at     time.Time
	// missed says that this was not enough, so that the answers mean nothing.
	missed bool
}

// soon also stops the fake's clock, so that only Keystone can be too slow.
func (s *session) soon() time.Time {
	if s.deadline.at.IsZero() {
		if s.fake != nil {
			s.fake.Freeze(time.Now())
		}
		s.deadline.at = time.Now().Add(s.deadline.margin).Truncate(time.Second)
	}
	return s.deadline.at
}

func (s *session) wait() {
	if s.fake != nil {
		s.fake.Advance(s.deadline.at.Sub(s.fake.Now()) + time.Second)
		return
	}
	remaining := time.Until(s.deadline.at)
	s.deadline.missed = remaining <= 0
	time.Sleep(remaining + time.Second)
}
