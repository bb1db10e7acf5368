package hpv3

import (
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// badScope is a scope that the account cannot have.
type badScope struct {
	name  string
	scope func(*check.C) v3.Scope
}

// badProject and badDomain make a row by id and a row by name, since a server looks each up in its own way.
func badProject(what string, name check.ProjectName) []badScope {
	return []badScope{
		{name: what, scope: func(c *check.C) v3.Scope { return v3.Scope{Project: &v3.Ref{ID: c.Project(name).ID}} }},
		{name: what + " by name", scope: func(c *check.C) v3.Scope {
			project := c.Project(name)
			return v3.Scope{Project: &v3.Ref{Name: project.Name, Domain: &v3.Ref{ID: project.Domain.ID}}}
		}},
	}
}

func badDomain(what string, name check.DomainName) []badScope {
	return []badScope{
		{name: what, scope: func(c *check.C) v3.Scope { return v3.Scope{Domain: &v3.Ref{ID: c.Domain(name).ID}} }},
		{name: what + " by name", scope: func(c *check.C) v3.Scope { return v3.Scope{Domain: &v3.Ref{Name: c.Domain(name).Name}} }},
	}
}

var (
	foreignScopes = slices.Concat(badProject("foreign project", check.ForeignProject), badDomain("foreign domain", check.OtherDomain))

	disabledScopes = slices.Concat(badProject("disabled project", check.DisabledProject),
		badDomain("disabled domain", check.ClosedDomain), badProject("project of a disabled domain", check.ClosedProject))

	unknownScopes = []badScope{
		{name: "unknown project", scope: func(*check.C) v3.Scope { return v3.Scope{Project: &v3.Ref{ID: check.UnknownID()}} }},
		{name: "unknown domain", scope: func(*check.C) v3.Scope { return v3.Scope{Domain: &v3.Ref{Name: check.UnknownName()}} }},
		{name: "project in the wrong domain", scope: func(c *check.C) v3.Scope {
			return v3.Scope{Project: &v3.Ref{Name: c.AccountProject().Name, Domain: &v3.Ref{Name: check.UnknownName()}}}
		}},
	}

	illFormedScopes = []badScope{
		{name: "project and domain", scope: func(c *check.C) v3.Scope {
			return v3.Scope{Project: &v3.Ref{ID: c.AccountProject().ID}, Domain: &v3.Ref{ID: c.AccountProject().Domain.ID}}
		}},
		{name: "project name alone", scope: func(c *check.C) v3.Scope { return v3.Scope{Project: &v3.Ref{Name: c.AccountProject().Name}} }},
		{name: "empty project", scope: func(*check.C) v3.Scope { return v3.Scope{Project: &v3.Ref{}} }},
	}
)

func describeScopeRefusals(s *check.Suite) {
	s.Describe("a scope that the user cannot have", func() {
		rule := s.Must("hp-v3.scope.no-role",
			"A project or domain on which the user has no role is refused with 401.", rescopeSection, check.World)
		for _, bad := range foreignScopes {
			for _, as := range credentials {
				for _, f := range v2.BothFormats {
					rule.It(bad.name+", "+as.name+", "+f.String(), func(c *check.C) {
						expectScopeRefused(c, f, as.login(c), bad, http.StatusUnauthorized)
					})
				}
			}
		}

		rule = s.Must("hp-v3.scope.unknown",
			"A project or domain that does not exist is refused with 401.", authenticateSection, check.AccountProject)
		for _, bad := range unknownScopes {
			for _, as := range credentials {
				for _, f := range v2.BothFormats {
					rule.It(bad.name+", "+as.name+", "+f.String(), func(c *check.C) {
						expectScopeRefused(c, f, as.login(c), bad, http.StatusUnauthorized)
					})
				}
			}
		}

		rule = s.Must("hp-v3.scope.disabled",
			"A disabled project or domain, or a project of a disabled domain, is refused, with 401 or 403.", authenticateSection, check.World)
		for _, bad := range disabledScopes {
			for _, as := range credentials {
				for _, f := range v2.BothFormats {
					rule.It(bad.name+", "+as.name+", "+f.String(), func(c *check.C) {
						expectScopeRefused(c, f, as.login(c), bad, http.StatusUnauthorized, http.StatusForbidden)
					})
				}
			}
		}

		rule = s.Must("hp-v3.scope.ill-formed",
			"A scope is one project or one domain, and a project's name needs a domain: anything else is refused, with 400 or 401.",
			authenticateSection, check.AccountProject)
		for _, bad := range illFormedScopes {
			for _, as := range credentials {
				for _, f := range v2.BothFormats {
					rule.It(bad.name+", "+as.name+", "+f.String(), func(c *check.C) {
						expectScopeRefused(c, f, as.login(c), bad, http.StatusBadRequest, http.StatusUnauthorized)
					})
				}
			}
		}
	})
}

func expectScopeRefused(c *check.C, f v2.Formats, login v3.Login, bad badScope, statuses ...int) {
	expectLoginRefused(c, f, toProject(c, login, c.AccountProject()), login.To(bad.scope(c)), statuses...)
}
