package hpv2

import (
	"cmp"
	"fmt"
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

// plainCall is an operation at its plainest, as the account would use it. Where it fails, so would every check that uses
// the operation, so those are blocked by the requirement that judges it.
type plainCall struct {
	judge reports.RequirementID
	// variant tells the calls of one requirement apart.
	variant  string
	statuses []int
	request  func(*check.C) check.Request
}

var (
	ok        = []int{http.StatusOK}
	noContent = []int{http.StatusNoContent}
)

// plainCallsLike returns the plain calls of a request's operation, the nearest first.
func plainCallsLike(request check.Request, f v2.Formats) []plainCall {
	switch {
	case isSwiftLogin(request):
		return []plainCall{{judge: swiftRule, variant: request.Path, statuses: slices.Concat(ok, noContent), request: func(c *check.C) check.Request {
			return swiftPath(request.Path).accountRequest(c, f)
		}}}
	case strings.HasPrefix(request.Path, ec2Path):
		scheme := schemeOf(request)
		return []plainCall{{judge: ec2Rule, variant: scheme.String(), statuses: ok, request: func(c *check.C) check.Request {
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

func loginCallsLike(body string, f v2.Formats) []plainCall {
	isScoped := strings.Contains(body, "tenantId") || strings.Contains(body, "tenantName")
	hasToken := strings.Contains(body, `"token"`) || strings.Contains(body, "token id=")
	hasKey := strings.Contains(body, "apiAccessKeyCredentials")
	naming := v2.ByName
	if strings.Contains(body, "tenantId") {
		naming = v2.ByID
	}
	byNaming := plainCall{judge: tenantRule, variant: naming.Name, statuses: ok, request: func(c *check.C) check.Request {
		return loginRequest(f, accountLogin(c).ToNamed(scoped.project(c), naming))
	}}
	switch {
	case hasToken && isScoped:
		return []plainCall{toTenant.call("hp-v2.rescope.to-tenant", f), betweenTenants.call("hp-v2.rescope.between-tenants", f), byNaming}
	case hasToken:
		return []plainCall{toUnscoped.call("hp-v2.rescope.to-unscoped", f)}
	case hasKey && isScoped:
		return []plainCall{byAccessKey.call("hp-v2.login.access-key-tenant", f, scoped), byNaming}
	case hasKey:
		return []plainCall{byAccessKey.call("hp-v2.login.access-key", f, unscoped)}
	case isScoped:
		return []plainCall{byNaming}
	}
	return []plainCall{passwordCall(f)}
}

func passwordCall(f v2.Formats) plainCall { return byPassword.call(passwordRule, f, unscoped) }

func (way credential) call(judge reports.RequirementID, f v2.Formats, scope tenant) plainCall {
	return plainCall{judge: judge, statuses: ok, request: func(c *check.C) check.Request {
		return loginRequest(f, way.login(c, c.Account()).To(scope.project(c)))
	}}
}

func (d direction) call(judge reports.RequirementID, f v2.Formats) plainCall {
	return plainCall{judge: judge, statuses: ok, request: func(c *check.C) check.Request {
		return loginRequest(f, withToken(c, d.source(c, c.Account()).ID).To(d.to.project(c)))
	}}
}

func callsOnTokens(judge reports.RequirementID, statuses []int, request func(check.Token) check.Request) []plainCall {
	var calls []plainCall
	for _, scope := range scopes {
		calls = append(calls, plainCall{judge: judge, variant: scope.name, statuses: statuses, request: func(c *check.C) check.Request {
			return request(logIn(c, accountLogin(c).To(scope.project(c))).ID)
		}})
	}
	return calls
}

// expectWorks asserts that the call succeeds and has its effect. Once it has, it is not tried again.
func (p plainCall) expectWorks(c *check.C, f v2.Formats) {
	check.Once(c, fmt.Sprintln("works:", p.judge, p.variant, f), func() bool {
		c.Given(p.judge, func() {
			request := p.request(c)
			reply := c.Send(request)
			if !hp.IsSuccess(reply) {
				reply.ExpectStatus(p.statuses...)
			}
			switch {
			case request.Method == http.MethodDelete:
				c.Send(validate.request(check.Token(path.Base(request.Path)))).ExpectStatus(http.StatusNotFound)
			case request.Method == http.MethodPost, isSwiftLogin(request):
				expectUsable(c, tokenIn(request, reply))
			}
		})
		return true
	})
}

// expectUsable asserts that the server knows a token. A re-scope will do to show it, in case validation is at fault.
func expectUsable(c *check.C, token check.Token) {
	if reply := c.Send(validate.request(token)); reply.IsFault() && c.Send(loginRequest(v2.JSON, withToken(c, token))).IsFault() {
		reply.ExpectStatus(http.StatusOK)
	}
}
