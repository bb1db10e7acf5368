package hpv3

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

// The document promises validation and does not specify it, so it is taken to work as in OpenStack's v3.
// A server has it if either GET or HEAD is served.
var validation = &check.Feature{Name: "hp-v3-validation", Absent: func(c *check.C) string {
	id := logIn(c, accountLogin(c)).id
	how := check.AbsentIfNoRoute(validate.send(c, id).Reply)
	if how == "" || check.AbsentIfNoRoute(head.send(c, id).Reply) == "" {
		return ""
	}
	return how
}}

// operation is a way to validate a token: a method, and the format to ask for.
type operation struct {
	method string
	format check.Format
}

var (
	validate    = operation{http.MethodGet, check.JSON}
	head        = operation{http.MethodHead, check.JSON}
	validations = []operation{validate, {http.MethodGet, check.XML}, head}
)

func (op operation) String() string {
	if op.method == http.MethodHead {
		return op.method
	}
	return op.method + ", " + op.format.String()
}

// request validates as the administrator, or as the account where there is no world.
func (op operation) request(c *check.C, subject check.Token) check.Request {
	login := accountLogin(c)
	if c.Has(check.World) {
		login = toProject(c, asUser(c, c.User(check.Admin)), c.Project(check.AdminProject))
	}
	validate := request(op.method, v3.TokensPath, schemas.HPV3Token, op.format).With(subjectHeader, string(subject))
	return validate.As(logIn(c, login).id)
}

func (op operation) send(c *check.C, subject check.Token) answer {
	return send(c, op.request(c, subject))
}

// expectValid asserts that a live token validates.
func (op operation) expectValid(c *check.C, subject check.Token) answer {
	reply := op.send(c, subject)
	if !c.Has(check.World) && (reply.Status == http.StatusUnauthorized || reply.Status == http.StatusForbidden) {
		c.Skip("the server lets only an administrator validate tokens: use --fixtures")
	}
	return reply.expectSuccess()
}

func describeValidation(s *check.Suite) {
	s.Describe("a validation", func() {
		rule := s.May(validation, "hp-v3.validate.describes-token",
			"GET with X-Subject-Token returns the token's user, scope, roles, times, methods and, if any, catalog.", tokensSection, check.World)
		for _, scope := range scopes {
			for _, format := range replyFormats {
				rule.It(scope.name+", "+format.String(), func(c *check.C) {
					t, want := logInTo(c, scope), scope.resolve(c)
					seen := operation{http.MethodGet, format}.expectValid(c, t.id)
					seen.expectUser(c.Account()).expectScope(want).expectRoles(c, c.Account(), want)
					seen.ExpectTime(expiresPath).To(check.BeSameInstant(t.expires()))
					seen.ExpectTime("token.issued_at").To(check.BeSameInstant(t.At("token.issued_at").Time()))
					seen.Expect("token.methods", seen.methods()).To(ConsistOf(t.methods()))
					if len(seen.All("token.catalog")) > 0 {
						seen.expectCatalog(c, want)
					}
				})
			}
		}

		gone := s.May(validation, "hp-v3.validate.gone",
			"Validation succeeds for a live token, and is answered with 404 for an unknown or revoked one.", revokeSection, check.Password)
		for _, op := range validations {
			gone.It("unknown, "+op.String(), func(c *check.C) {
				op.expectValid(c, logIn(c, accountLogin(c)).id)
				op.send(c, unknownToken(c)).ExpectStatus(http.StatusNotFound)
			})
			gone.It("revoked, "+op.String(), func(c *check.C) {
				c.Need(check.SharedRevoke)
				id := logIn(c, accountLogin(c)).id
				expectValid(c, id)
				op.expectValid(c, id) // which a cache would remember
				revoke(c, id)
				op.send(c, id).ExpectStatus(http.StatusNotFound)
			})
		}

		rule = s.May(validation, "hp-v3.validate.expired",
			"Validation of an expired token is answered with 401 or 404.", authenticateSection, check.Password, check.Clock)
		for _, op := range validations {
			rule.It(op.String(), func(c *check.C) {
				op.expectValid(c, logIn(c, accountLogin(c)).id)
				op.send(c, expiredToken(c)).ExpectStatus(http.StatusUnauthorized, http.StatusNotFound)
			})
		}
	})
}
