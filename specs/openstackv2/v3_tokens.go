package openstackv2

import (
	"cmp"
	"net/http"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

var bothVersions = &check.Feature{Name: "v2-with-v3", Absent: func(c *check.C) string {
	reply := probe(c, v3LoginRequest(v3.AsUser(c.Account())))
	// Old releases answer any path that they lack with their list of versions.
	return cmp.Or(check.AbsentIfNoRoute(reply), check.AbsentIf(reply, http.StatusMultipleChoices))
}}

// The v3 requests hold their replies to no schema, since openstack-v3 judges those.

func v3LoginRequest(login v3.Login) check.Request {
	return check.Request{Method: http.MethodPost, Path: v3.TokensPath}.Sending(check.JSON, login.JSON())
}

// sendToV3 has an administrator do something to a token in v3.
func sendToV3(c *check.C, method string, subject check.Token) *check.Reply {
	admin := logInToV3(c, v3.AsUser(c.User(check.Admin)).ToProject(c.Project(check.AdminProject)))
	return c.Send(v3TokenRequest(method, admin.id, subject))
}

func v3TokenRequest(method string, caller, subject check.Token) check.Request {
	return check.Request{Method: method, Path: v3.TokensPath}.As(caller).With("X-Subject-Token", string(subject))
}

// v3Token is a token with the v3 reply that describes it.
type v3Token struct {
	*check.Reply
	id check.Token
}

func (t v3Token) expires() time.Time { return t.At("token.expires_at").Time() }

func expectV3Issued(reply *check.Reply) v3Token {
	reply.ExpectStatus(http.StatusCreated, http.StatusOK).ExpectHeader("X-Subject-Token").NotTo(BeEmpty())
	return v3Token{Reply: reply, id: check.Token(reply.Header.Get("X-Subject-Token"))}
}

// logInToV3 gets a v3 token as a step of the set-up.
func logInToV3(c *check.C, login v3.Login) v3Token {
	return check.Given(c, v3TokenInV2Rule, func() v3Token { return expectV3Issued(c.Send(v3LoginRequest(login))) })
}

// exchangeInV3 trades a v2.0 token for a v3 one on a project, as a step of the set-up.
func exchangeInV3(c *check.C, token check.Token, project check.Project) v3Token {
	return check.Given(c, v2TokenInV3Rule, func() v3Token {
		return expectV3Issued(c.Send(v3LoginRequest(v3.WithToken(token).ToProject(project))).Assuming(tokensWork(token)))
	})
}

func expectV3ExchangeRefused(c *check.C, exchange v3.Login, statuses ...int) {
	exchangeInV3(c, unscopedToken(c), c.AccountProject())
	c.Send(v3LoginRequest(exchange)).ExpectStatus(statuses...).ExpectHeader("X-Subject-Token").To(BeEmpty())
}

// narrowCredential has fewer roles than the account has on its tenant.
func narrowCredential(c *check.C) fixtures.ApplicationCredential {
	return check.WorldEntry(c, c.Account().Entry.ApplicationCredentials, "application credential conformance-narrow",
		func(credential fixtures.ApplicationCredential) bool {
			return c.IsNamed(credential.Name, "conformance-narrow")
		})
}

func narrowLogin(c *check.C) v3.Login {
	credential := narrowCredential(c)
	return v3.WithApplicationCredential(v3.ApplicationCredential{Ref: v3.Ref{ID: string(credential.ID)}, Secret: string(credential.Secret)})
}

// optionalV3Token gets a kind of token that came after Kilo. Where the server refuses it, which is for openstack-v3
// to judge, the case is unsupported.
func optionalV3Token(c *check.C, feature reports.Feature, login v3.Login) check.Token {
	c.NeedFeature(&check.Feature{Name: feature, Absent: func(c *check.C) string {
		return check.AbsentIf(probe(c, v3LoginRequest(login)), refusals...)
	}})
	return logInToV3(c, login).id
}

func narrowToken(c *check.C) check.Token {
	return optionalV3Token(c, "application-credentials", narrowLogin(c))
}
