package web

import (
	"net/http"
	"time"
)

// SetHeader sets a header of the reply, whose name must be in canonical form. For the few that a usual reply has, it
// allocates nothing.
func (x *Exchange) SetHeader(name, value string) {
	n := x.headersSet
	if n == len(x.headerValues) {
		x.Header()[name] = []string{value}
		return
	}
	x.headerValues[n], x.headersSet = value, n+1
	x.Header()[name] = x.headerValues[n : n+1 : n+1]
}

// date is the Date header of one second.
type date struct {
	second int64
	text   string
}

func (s *Site) dateOf(t time.Time) string {
	latest := s.date.Load()
	if latest == nil || latest.second != t.Unix() {
		latest = &date{t.Unix(), t.Format(http.TimeFormat)}
		s.date.Store(latest)
	}
	return latest.text
}
