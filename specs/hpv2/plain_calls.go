package hpv2

import (
	"cmp"
	"net/http"
	"path"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// The requirements that others leave their faults to.
const (
	passwordRule   reports.RequirementID = "hp-v2.login.password"
	tenantRule     reports.RequirementID = "hp-v2.login.tenant"
	lifetimeRule   reports.RequirementID = "hp-v2.login.lifetime"
	swiftRule      reports.RequirementID = "hp-v2.swift.login"
	ec2Rule        reports.RequirementID = "hp-v2.ec2.login"
	validationRule reports.RequirementID = "hp-v2.validate.same-token"
	refreshRule    reports.RequirementID = "hp-v2.refresh.new-token"
	revocationRule reports.RequirementID = "hp-v2.revoke.own"
)

var (
	ok        = []int{http.StatusOK}
	noContent = []int{http.StatusNoContent}
)

// plainCallsLike returns the plain calls of a request's operation, the nearest first.
func plainCallsLike(request check.Request, f v2.Formats) []hp.PlainCall {
	switch {
	case isSwiftLogin(request):
		return []hp.PlainCall{{Judge: swiftRule, Variant: request.Path, Statuses: slices.Concat(ok, noContent), Request: func(c *check.C) check.Request {
			return swiftPath(request.Path).accountRequest(c, f)
		}}}
	case strings.HasPrefix(request.Path, ec2Path):
		scheme := schemeOf(request)
		return []hp.PlainCall{{Judge: ec2Rule, Variant: scheme.String(), Statuses: ok, Request: func(c *check.C) check.Request {
			return ec2Request(accountSigned(c, cmp.Or(scheme, usualScheme(c))))
		}}}
	case request.Path == v2.TokensPath:
		return loginCallsLike(request.Body, f)
	case request.Method == http.MethodHead:
		return callsOnTokens("hp-v2.validate.head", noContent, head.request)
	case request.Method == http.MethodGet:
		return callsOnTokens(validationRule, ok, validateIn(f).request)
	case request.Method == http.MethodDelete:
		return callsOnTokens(revocationRule, noContent, func(token check.Token) check.Request { return revokeRequest(f, token) })
	}
	return callsOnTokens(refreshRule, ok, func(token check.Token) check.Request { return refreshRequest(f, token) })
}

func loginCallsLike(body string, f v2.Formats) []hp.PlainCall {
	isScoped := strings.Contains(body, "tenantId") || strings.Contains(body, "tenantName")
	hasToken := strings.Contains(body, `"token"`) || strings.Contains(body, "token id=")
	hasKey := strings.Contains(body, "apiAccessKeyCredentials")
	naming := v2.ByName
	if strings.Contains(body, "tenantId") {
		naming = v2.ByID
	}
	byNaming := hp.PlainCall{Judge: tenantRule, Variant: naming.Name, Statuses: ok, Request: func(c *check.C) check.Request {
		return loginRequest(f, accountLogin(c).ToNamed(scoped.project(c), naming))
	}}
	switch {
	case hasToken && isScoped:
		return []hp.PlainCall{toTenant.call("hp-v2.rescope.to-tenant", f), betweenTenants.call("hp-v2.rescope.between-tenants", f), byNaming}
	case hasToken:
		return []hp.PlainCall{toUnscoped.call("hp-v2.rescope.to-unscoped", f)}
	case hasKey && isScoped:
		return []hp.PlainCall{byAccessKey.call("hp-v2.login.access-key-tenant", f, scoped), byNaming}
	case hasKey:
		return []hp.PlainCall{byAccessKey.call("hp-v2.login.access-key", f, unscoped)}
	case isScoped:
		return []hp.PlainCall{byNaming}
	}
	return []hp.PlainCall{passwordCall(f)}
}

func passwordCall(f v2.Formats) hp.PlainCall { return byPassword.call(passwordRule, f, unscoped) }

func (way credential) call(judge reports.RequirementID, f v2.Formats, scope tenant) hp.PlainCall {
	return hp.PlainCall{Judge: judge, Statuses: ok, Request: func(c *check.C) check.Request {
		return loginRequest(f, way.login(c, c.Account()).To(scope.project(c)))
	}}
}

func (d direction) call(judge reports.RequirementID, f v2.Formats) hp.PlainCall {
	return hp.PlainCall{Judge: judge, Statuses: ok, Request: func(c *check.C) check.Request {
		return loginRequest(f, withToken(c, d.source(c, c.Account()).ID).To(d.to.project(c)))
	}}
}

func callsOnTokens(judge reports.RequirementID, statuses []int, request func(check.Token) check.Request) []hp.PlainCall {
	var calls []hp.PlainCall
	for _, scope := range scopes {
		calls = append(calls, hp.PlainCall{Judge: judge, Variant: scope.name, Statuses: statuses, Request: func(c *check.C) check.Request {
			return request(logIn(c, accountLogin(c).To(scope.project(c))).ID)
		}})
	}
	return calls
}

// expectEffect asserts that a plain call has done what its success says.
func expectEffect(c *check.C, request check.Request, reply *check.Reply) {
	switch {
	case request.Method == http.MethodDelete:
		c.Send(validate.request(check.Token(path.Base(request.Path)))).ExpectStatus(http.StatusNotFound)
	case request.Method == http.MethodPost, isSwiftLogin(request):
		expectUsable(c, tokenIn(request, reply))
	}
}

// expectUsable asserts that the server knows a token. A re-scope will do to show it, in case validation is at fault.
func expectUsable(c *check.C, token check.Token) {
	if reply := c.Send(validate.request(token)); reply.IsFault() && c.Send(loginRequest(v2.JSON, withToken(c, token))).IsFault() {
		reply.ExpectStatus(http.StatusOK)
	}
}
