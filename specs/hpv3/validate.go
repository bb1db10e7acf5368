package hpv3

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

// The document promises validation and does not specify it, so it is taken to work as in OpenStack's v3.
var validation = &check.Feature{Name: "hp-v3-validation", Absent: func(c *check.C) string {
	return check.AbsentIfNoRoute(getJSON.send(c, logIn(c, asAccount(c)).id))
}}

// inspection is a way to validate a token.
type inspection struct {
	method string
	format check.Format
}

var (
	getJSON     = inspection{http.MethodGet, check.JSON}
	inspections = []inspection{getJSON, {http.MethodGet, check.XML}, {http.MethodHead, check.JSON}}
)

func (i inspection) String() string {
	if i.method == http.MethodHead {
		return i.method
	}
	return i.method + ", " + i.format.String()
}

// send validates as the administrator, or failing that as the account.
func (i inspection) send(c *check.C, subject check.Token) *check.Reply {
	login := asAccount(c)
	if c.Has(check.World) {
		login = v3.AsUser(c.User(check.Admin)).ToProject(c.Project(check.AdminProject))
	}
	validate := request(i.method, v3.TokensPath, schemas.HPV3Token, i.format).With(subjectHeader, string(subject))
	return c.Send(validate.As(logIn(c, login).id))
}

// succeed asserts that a live token validates.
func (i inspection) succeed(c *check.C, subject check.Token) token {
	reply := i.send(c, subject)
	if !c.Has(check.World) && (reply.Status == http.StatusUnauthorized || reply.Status == http.StatusForbidden) {
		c.Skip("the server lets only an administrator validate tokens: use --fixtures")
	}
	if i.method == http.MethodHead {
		return token{reply.ExpectStatus(http.StatusOK, http.StatusNoContent), subject}
	}
	return token{reply.ExpectStatus(http.StatusOK), subject}
}

func validationRules(s *check.Suite) {
	check.Cross(s.May(validation, "hp-v3.validate.describes-token",
		"GET with X-Subject-Token returns the token's user, scope, roles, times, methods and, if any, catalog.", tokensSection, check.World),
		scopes, replyFormats, func(c *check.C, s scope, format check.Format) {
			t, g := logInTo(c, s), s.Value(c)
			seen := inspection{http.MethodGet, format}.succeed(c, t.id)
			seen.expectUser(c.Account()).expectScope(g).expectRoles(c, c.Account(), g)
			seen.ExpectTime("token.expires_at").To(check.BeSameInstant(t.expires()))
			seen.ExpectTime("token.issued_at").To(check.BeSameInstant(t.At("token.issued_at").Time()))
			seen.Expect("token.methods", seen.methods()).To(ConsistOf(t.methods()))
			if len(seen.All("token.catalog")) > 0 {
				seen.expectCatalog(c, g)
			}
		})

	gone := s.May(validation, "hp-v3.validate.gone",
		"Validation succeeds for a live token, and is answered with 404 for an unknown or revoked one.", revokeSection, check.Password)
	for _, i := range inspections {
		gone.It("unknown, "+i.String(), func(c *check.C) {
			i.succeed(c, logIn(c, asAccount(c)).id)
			i.send(c, unknownToken.Value(c)).ExpectStatus(http.StatusNotFound)
		})
		gone.It("revoked, "+i.String(), func(c *check.C) {
			c.Need(check.SharedRevoke)
			id := logIn(c, asAccount(c)).id
			expectAlive(c, id)
			i.succeed(c, id) // which a cache would remember
			expectRevoked(c.Send(revocation(check.JSON, id, id)))
			i.send(c, id).ExpectStatus(http.StatusNotFound)
		})
	}

	check.Each(s.May(validation, "hp-v3.validate.expired",
		"Validation of an expired token is answered with 401 or 404.", authenticateSection, check.Password, check.Clock),
		inspections, func(c *check.C, i inspection) {
			i.succeed(c, logIn(c, asAccount(c)).id)
			i.send(c, expiredToken.Value(c)).ExpectStatus(http.StatusUnauthorized, http.StatusNotFound)
		})
}
