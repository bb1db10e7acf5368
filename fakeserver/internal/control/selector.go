package control

import (
	"fmt"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

// selector picks requests. An empty field matches everything.
type selector struct{ method, pattern, user string }

// call is what a selector can tell about a request.
type call struct {
	method, pattern string
	userID          identity.ID
	userName        string
}

// newSelector reads a route such as "POST /v3/auth/tokens" or "/v2.0/tokens/*". It refuses one that the fake does
// not serve, since a misspelt route would otherwise just never match.
func (c *Controller) newSelector(route, user string) (selector, error) {
	s := selector{user: user}
	path := strings.TrimSpace(route)
	if path == "" {
		return s, nil
	}
	if method, rest, found := strings.Cut(path, " "); found {
		s.method, path = strings.ToUpper(method), strings.TrimSpace(rest)
	}
	var served bool
	if s.pattern, served = c.Site.Router.Pattern(s.method, path); !served {
		return s, fmt.Errorf(`the fake has no route %q: write one as "POST /v3/auth/tokens", without the prefix`, route)
	}
	return s, nil
}

func (s selector) matches(c call) bool {
	return (s.method == "" || s.method == c.method) &&
		(s.pattern == "" || s.pattern == c.pattern) &&
		(s.user == "" || s.user == c.userName || s.user == string(c.userID))
}
