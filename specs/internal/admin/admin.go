// Package admin creates and changes throwaway users, projects and the like through the v3 admin API. That API is a
// means here, not a subject: its replies are held to no schema.
package admin

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// SetUpRequirement is the requirement that fails when the admin API does not work. It blocks the others.
const SetUpRequirement reports.RequirementID = "openstack-v3.admin-api.throwaways"

// V2SetUpRequirement stands in for it in openstack-v2, which may run alone.
const V2SetUpRequirement reports.RequirementID = "openstack-v2.admin-api.throwaways"

// Feature is the leave to create throwaways, on a server that can.
var Feature = &check.Feature{Name: target.AdminAPI, Absent: func(c *check.C) string {
	if c.Throwaways() == nil {
		return "the suite may create nothing here: use --provision, or --feature admin-api"
	}
	return ""
}}

// API is the admin API, as conformance-admin uses it. A failed call ends the case.
type API struct {
	c *check.C
	// token is kept for many calls, even on a server whose tokens are too short-lived for the cache.
	token   check.Token
	renewAt time.Time
	// gotAhead marks a token from a set-up that ran ahead, which anything may have ended by the case's turn.
	gotAhead bool
	// system is set once the server has refused a project's administrator, as Keystone does with enforced scopes.
	system bool
	// domainAdmin, if set, logs in for the calls. The fallback repeats those that are refused.
	domainAdmin *v3.Login
	fallback    *API
}

const subjectHeader = "X-Subject-Token"

// Use returns the API, or ends the case if the suite may not use it.
func Use(c *check.C) *API {
	c.Need(check.World)
	if how := Feature.Absent(c); how != "" || !c.Offers(Feature) {
		c.NeedFeature(Feature)
		c.Skip(how)
	}
	return &API{c: c}
}

func (a *API) setUp(steps func()) {
	if a.c.Profile() == reports.OpenStackV2 {
		a.c.Given(V2SetUpRequirement, steps)
	} else {
		a.c.Given(SetUpRequirement, steps)
	}
}

// Token returns a live token of the administrator.
func (a *API) Token() check.Token {
	if a.token != "" && a.c.Now().Before(a.renewAt) && a.gotAhead == a.c.RunsAhead() {
		return a.token
	}
	a.setUp(func() {
		reply := a.logIn(v3.ByID)
		if reply.IsFault() {
			reply = a.logIn(v3.ByNameAndDomainName)
		}
		if reply.IsFault() {
			reply.ExpectStatus(http.StatusCreated)
		}
		reply.ExpectHeader(subjectHeader).NotTo(gomega.BeEmpty())
		a.token = check.Token(reply.Header.Get(subjectHeader))
		a.renewAt, a.gotAhead = reply.Date.Add(lifetimeOf(reply)/2), a.c.RunsAhead()
	})
	return a.token
}

func (a *API) logIn(naming v3.Naming) *check.Reply {
	if a.domainAdmin != nil {
		return a.sendLogin(*a.domainAdmin)
	}
	login := v3.AsUserNamed(a.c.User(check.Admin), naming).ToProjectNamed(a.c.Project(check.AdminProject), naming)
	if a.system {
		login = login.To(v3.Scope{System: &v3.System{All: true}})
	}
	return a.sendLogin(login)
}

func (a *API) sendLogin(login v3.Login) *check.Reply {
	request := check.Request{Method: http.MethodPost, Path: v3.TokensPath}.Sending(check.JSON, login.JSON())
	return a.c.SendCachedLogin(request, func(reply *check.Reply) time.Time { return reply.Date.Add(lifetimeOf(reply)) })
}

// lifetimeOf takes a token whose expiry it cannot read for a short-lived one.
func lifetimeOf(login *check.Reply) time.Duration {
	const short = 8 * time.Second
	return max(login.Node.At("token.expires_at").Time().Sub(login.Date), short)
}

// Try makes a call as the administrator, and returns whatever the server answers. The body may be empty.
func (a *API) Try(method, path, body string) *check.Reply {
	reply := a.TryAs(a.Token(), method, path, body)
	if reply.IsFault() && a.fallback != nil {
		return a.fallback.Try(method, path, body)
	}
	if reply.Status == http.StatusForbidden && !a.system {
		if onSystem := (&API{c: a.c, system: true}); !onSystem.logIn(v3.ByID).IsFault() {
			*a = *onSystem
			return a.Try(method, path, body)
		}
	}
	return reply
}

// TryAs is Try for a call that users make for themselves.
func (a *API) TryAs(caller check.Token, method, path, body string) *check.Reply {
	request := check.Request{Method: method, Path: path, Admin: true}.Accepting(check.JSON).As(caller)
	if body != "" {
		request = request.Sending(check.JSON, body)
	}
	return a.c.Send(request)
}

// Call is Try for a call that has to succeed.
func (a *API) Call(method, path, body string) *check.Reply {
	return a.ExpectDone(a.Try(method, path, body))
}

// ExpectDone ends the case unless a call succeeded. A route that the server lacks makes it unsupported, and a call
// that its policy forbids skips it.
func (a *API) ExpectDone(reply *check.Reply) *check.Reply {
	if !reply.IsFault() {
		return reply
	}
	if how := check.AbsentIfNoRoute(reply); how != "" {
		a.c.EndUnlessDeclared(Feature, how+" to "+reply.Route())
	}
	if reply.Status == http.StatusForbidden {
		a.c.Skip(fmt.Sprintf("the server's policy forbids %s: %s", reply.Route(), reply.Fault().At("message").Text()))
	}
	a.setUp(func() { reply.ExpectStatus(http.StatusOK, http.StatusCreated, http.StatusNoContent) })
	return reply
}

// Wrap spells a body that holds one object under a key, as most of the admin API's do.
func Wrap[Fields any](key string, fields Fields) string {
	return check.MarshalJSON(map[string]Fields{key: fields})
}

// Field returns a field of what a call created, such as "user.id".
func (a *API) Field(created *check.Reply, path string) string {
	a.setUp(func() { created.ExpectText(path).NotTo(gomega.BeEmpty()) })
	return created.At(path).Text()
}

// hasRoute makes the probe of a feature that comes with a route.
func hasRoute(path func(*check.C) string) func(*check.C) string {
	return func(c *check.C) string {
		return check.Cached(c, "route "+path(c), func() (string, bool) {
			return check.AbsentIfNoRoute(Use(c).Try(http.MethodGet, path(c), "")), true
		})
	}
}

func pathOf(segments ...string) string { return strings.Join(slices.Insert(segments, 0, "/v3"), "/") }
