package control

import (
	"fmt"
	"slices"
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
	if id := idIn(path, s.pattern); id != "" {
		return s, fmt.Errorf("a route cannot pick out one id or token: write %q as *", id)
	}
	return s, nil
}

// idIn returns the first segment of a path that holds a value where the pattern takes any.
func idIn(path, pattern string) string {
	slots := strings.Split(pattern, "/")
	for i, segment := range strings.Split(path, "/") {
		open := strings.HasPrefix(slots[min(i, len(slots)-1)], "{")
		if open && segment != "" && segment != "*" && segment[0] != '{' {
			return segment
		}
	}
	return ""
}

// checkUser refuses a misspelt user, who would otherwise just never match.
func (c *Controller) checkUser(user string) error {
	known := user == ""
	exact := func(u *identity.User) bool { return u.Name == user || string(u.ID) == user }
	c.Store.View(func(d *identity.Directory) {
		// A federated user comes into being only with its first login.
		federated := d.OpenIDAccounts.Get(identity.ID(user)) != nil || d.OpenIDClients.Get(identity.ID(user)) != nil
		known = known || federated || slices.ContainsFunc(slices.Collect(d.Users.All()), exact)
	})
	if !known {
		return fmt.Errorf("user %q %w", user, ErrNotFound)
	}
	return nil
}

func (s selector) matches(c call) bool {
	return (s.method == "" || s.method == c.method) &&
		(s.pattern == "" || s.pattern == c.pattern) &&
		(s.user == "" || s.user == c.userName || s.user == string(c.userID))
}
