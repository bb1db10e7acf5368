package mutation

import (
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// What a server of the OpenStack dialect knows about its tokens and keys, in v2.0 and v3 alike.

// World is the database of the broken servers. They only read it.
var World = fixtures.Conformance()

// AdminToken is a token that the server uses for itself.
func (c *Call) AdminToken() string {
	token, err := c.Fake.Token("conformance-admin", "conformance-admin")
	if err != nil {
		panic(err)
	}
	return token
}

// LookUp is what the server has on record for a token, expired or not, as v3 describes it.
func (c *Call) LookUp(token string) *Response {
	return c.AskFake(http.MethodGet, "/v3/auth/tokens?allow_expired=1", "",
		"X-Auth-Token", c.AdminToken(), "X-Subject-Token", token, "OpenStack-Identity-Access-Rules", "1")
}

// IsLive reports whether a token is valid.
func (c *Call) IsLive(token string) bool {
	return c.AskFake(http.MethodHead, "/v3/auth/tokens", "", "X-Auth-Token", c.AdminToken(), "X-Subject-Token", token).OK()
}

// TokenIn reads a token from its place: a header, the segment after the start of a URL's path, or a path in the body.
func (c *Call) TokenIn(place string) string {
	if strings.HasPrefix(place, "X-") {
		return c.Header.Get(place)
	}
	if rest, found := strings.CutPrefix(c.Path, place); found {
		token, _, _ := strings.Cut(rest, "/")
		return token
	}
	return c.Get(place)
}

// PutToken writes a token to a place, as TokenIn reads it.
func (c *Call) PutToken(place, token string) {
	switch {
	case strings.HasPrefix(place, "X-"):
		c.Header.Set(place, token)
	case strings.HasPrefix(c.Path, place):
		c.Path = place + token + strings.TrimPrefix(c.Path, place+c.TokenIn(place))
	default:
		c.Set(place, token)
	}
}

// RecordsTokens records every token that is issued, with its login, for the bugs that need to know of them.
var RecordsTokens = After(func(c *Call, r *Response) {
	if c.Method == http.MethodPost && r.OK() {
		c.Memory[r.Header.Get("X-Subject-Token")+r.Get("access.token.id")] = c.Body()
	}
})

// TokenState is why a token is not valid, by the RecordsTokens: "expired", "revoked", "altered" or "unknown". Or it is "live".
func (c *Call) TokenState(token string) string {
	if _, issued := c.Memory[token]; issued {
		switch {
		case c.IsLive(token):
			return "live"
		case c.LookUp(token).OK():
			return "expired"
		}
		return "revoked"
	}
	for issued := range c.Memory {
		if len(issued) == len(token) && issued[:8] == token[:8] {
			return "altered"
		}
	}
	return "unknown"
}

// AcceptsToken takes a token of some fate for a live one of the member's.
func AcceptsToken(place, fate string, where Condition) Bug {
	return Chain(RecordsTokens, Before(func(c *Call) {
		if token := c.TokenIn(place); token != "" && c.TokenState(token) == fate {
			live, _ := c.Fake.Token("conformance-member", "conformance-alpha")
			c.PutToken(place, live)
		}
	}).Only(where))
}

// TrustsAnyone takes every caller for an administrator.
var TrustsAnyone = Before(func(c *Call) { c.Header.Set("X-Auth-Token", c.AdminToken()) })

// The disabled user, project and domain of the conformance world, each taken for enabled.
var (
	IgnoresDisabledUser    = ignoresDisabled((*fakeserver.Fake).SetUserEnabled, "conformance-disabled")
	IgnoresDisabledProject = ignoresDisabled((*fakeserver.Fake).SetProjectEnabled, "conformance-disabled")
	IgnoresDisabledDomain  = ignoresDisabled((*fakeserver.Fake).SetDomainEnabled, "conformance-closed")
)

// ignoresDisabled enables something that the world has disabled, for the length of a call.
func ignoresDisabled(setEnabled func(*fakeserver.Fake, string, bool) error, name string) Bug {
	return func(c *Call) *Response {
		_ = setEnabled(c.Fake, name, true)
		defer func() { _ = setEnabled(c.Fake, name, false) }()
		return c.Forward()
	}
}

// CachesBy keeps verdicts under a key that leaves out all but one field of the request.
func CachesBy(path string) Bug {
	return func(c *Call) *Response {
		key := "verdict " + c.Get(path)
		if earlier := c.Memory[key]; earlier != "" && c.Has(path) {
			c.SetBody(earlier)
		}
		c.Memory[key] = c.Body()
		return c.Forward()
	}
}

// CachesVerdicts repeats its first success for the tokens in some places, whatever has become of them since.
func CachesVerdicts(places ...string) Bug {
	return func(c *Call) *Response {
		key := "success for"
		for _, place := range places {
			key += " " + c.TokenIn(place)
		}
		r := c.Forward()
		if cached, found := c.Memory[key]; found {
			r.Status = http.StatusOK
			r.SetBody(cached)
		} else if r.OK() {
			c.Memory[key] = r.Body()
		}
		return r
	}
}

// SignatureVersions is a condition for each version of an EC2 signature, under any root.
func SignatureVersions() []Condition {
	var conditions []Condition
	for _, version := range []string{"0", "1", "2"} {
		conditions = append(conditions, Where("version "+version, func(c *Call) bool {
			return c.Get("credentials.params.SignatureVersion")+c.Get("ec2Credentials.params.SignatureVersion") == version
		}))
	}
	return conditions
}

// UnknownKey is the condition of the EC2 logins with an access key that the server lacks.
var UnknownKey = Where("unknown key", func(c *Call) bool {
	return c.Has("credentials.access") && !slices.ContainsFunc(World.Users, func(u fixtures.User) bool {
		return slices.ContainsFunc(u.AccessKeys, func(k fixtures.AccessKey) bool { return k.Access == c.Get("credentials.access") })
	})
})

// ColonInName renames the member, for a Variation.
func ColonInName(fake *fakeserver.Fake, t *target.Target) {
	member, server := &t.World.Users[0], &Call{Fake: fake}
	t.NameSuffix = ":a"
	member.Name += t.NameSuffix
	server.AskFake(http.MethodPatch, "/v3/users/"+string(member.ID), fmt.Sprintf(`{"user":{"name":%q}}`, member.Name),
		"X-Auth-Token", server.AdminToken())
}
