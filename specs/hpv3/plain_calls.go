package hpv3

import (
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// The requirements that others leave their faults to.
const (
	loginRule    reports.RequirementID = "hp-v3.login.token-in-header"
	lifetimeRule reports.RequirementID = "hp-v3.token.lifetime"
	projectRule  reports.RequirementID = "hp-v3.scope.project"
	domainRule   reports.RequirementID = "hp-v3.scope.domain"
	listRule     reports.RequirementID = "hp-v3.projects.list"
)

var (
	ok            = []int{http.StatusOK}
	okOrNoContent = []int{http.StatusOK, http.StatusNoContent}
)

// plainCallsLike returns the plain calls that a request depends on. The last is of the request's own kind.
func plainCallsLike(request check.Request, f v2.Formats) []hp.PlainCall {
	withToken := func(judge reports.RequirementID, statuses []int, request func(*check.C, check.Token) check.Request) []hp.PlainCall {
		return []hp.PlainCall{passwordCall(v2.JSON), {Judge: judge, Statuses: statuses, Request: func(c *check.C) check.Request {
			return request(c, logIn(c, accountLogin(c)).id)
		}}}
	}
	path, _, _ := strings.Cut(request.Path, "?")
	switch path = strings.TrimSuffix(path, "/"); {
	case request.Method == http.MethodPost:
		return loginCallsLike(request.Body, f)
	case request.Method == http.MethodDelete:
		return withToken("hp-v3.revoke.immediate", okOrNoContent, func(c *check.C, id check.Token) check.Request {
			c.Need(check.SharedRevoke)
			return revokeRequest(f.Reply, id, id)
		})
	case request.Method == http.MethodHead:
		return withToken("hp-v3.validate.gone", okOrNoContent, head.request)
	case path == v3.TokensPath:
		return withToken("hp-v3.validate.describes-token", ok, operation{http.MethodGet, f.Reply}.request)
	case path == projectsPath:
		return withToken(listRule, ok, func(_ *check.C, id check.Token) check.Request { return listRequest(f.Reply, id) })
	case path == "":
		return withToken("hp-v3.versions.list", ok, func(_ *check.C, id check.Token) check.Request { return versionsRequest(f.Reply).As(id) })
	}
	return withToken("hp-v3.projects.by-id", ok, func(c *check.C, id check.Token) check.Request {
		return projectRequest(f.Reply, projectScope.resolve(c).project.ID).As(id)
	})
}

func passwordCall(f v2.Formats) hp.PlainCall {
	return loginCall(loginRule, "password", f, accountLogin)
}

func loginCall(judge reports.RequirementID, variant string, f v2.Formats, login func(*check.C) v3.Login) hp.PlainCall {
	return hp.PlainCall{Judge: judge, Variant: variant, Statuses: ok, Request: func(c *check.C) check.Request { return loginRequest(f, login(c)) }}
}

func loginCallsLike(body string, f v2.Formats) []hp.PlainCall {
	parse := map[check.Format]func([]byte) raw.Node{check.JSON: raw.ParseJSON, check.XML: raw.ParseXML}[f.Request]
	auth := parse([]byte(body)).At("auth")
	has := func(path string) bool { return auth.At(path).Exists() }

	calls, scope := []hp.PlainCall{passwordCall(f)}, noScope
	add := func(judge reports.RequirementID, variant string, login func(*check.C) v3.Login) {
		calls = append(calls, loginCall(judge, variant+", "+scope.name, f, login))
	}
	if has("identity.password.user.id") {
		add(loginRule, "by id", func(c *check.C) v3.Login { return v3.AsUser(c.Account()) })
	}
	switch {
	case has("scope.project"):
		naming := v3.ByNameAndDomainID
		if scope = projectScope; has("scope.project.id") {
			naming = v3.ByID
		}
		add(projectRule, naming.Name, func(c *check.C) v3.Login { return accountLogin(c).ToProjectNamed(scope.resolve(c).project, naming) })
	case has("scope.domain"):
		scope = domainScope
		add(domainRule, "password", func(c *check.C) v3.Login { return scope.resolve(c).on(c, accountLogin(c)) })
	}
	switch {
	case has("identity.token"):
		for _, from := range []scopeChoice{noScope, projectScope} {
			add("hp-v3.rescope.new-scope", from.name, func(c *check.C) v3.Login {
				c.Need(check.SharedRevoke)
				return scope.resolve(c).on(c, v3.WithToken(logInTo(c, from).id))
			})
		}
	case has("identity.accessKey"), has("identity.password.accessKey"):
		add(loginRule, "access key", byAccessKey.login)
		if has("scope") {
			add("hp-v3.scope.access-key", "", func(c *check.C) v3.Login { return scope.resolve(c).on(c, byAccessKey.login(c)) })
		}
	}
	return calls
}

// expectEffect asserts that a plain call has done what its success says.
func expectEffect(c *check.C, request check.Request, reply *check.Reply) {
	switch request.Method {
	case http.MethodDelete:
		sameCaller := request.Without(subjectHeader)
		sameCaller.Method, sameCaller.Path = http.MethodGet, projectsPath
		c.Send(sameCaller).ExpectStatus(http.StatusUnauthorized)
	case http.MethodPost:
		expectKnown(c, check.Token(reply.Header.Get(tokenHeader)))
	}
}

// expectKnown asserts that the server knows a token. A re-scope will do to show it, in case the project list is at fault.
func expectKnown(c *check.C, id check.Token) {
	reply := c.Send(listRequest(check.JSON, id))
	if reply.IsFault() && (!c.Has(check.SharedRevoke) || c.Send(loginRequest(v2.JSON, v3.WithToken(id))).IsFault()) {
		reply.ExpectStatus(http.StatusOK)
	}
}
