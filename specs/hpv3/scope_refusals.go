package hpv3

import (
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// badScope is a scope that the account cannot have.
type badScope = check.Row[func(*check.C) v3.Scope]

// badProject and badDomain make a row by id and a row by name, since a server looks each up in its own way.
func badProject(what string, name check.ProjectName) []badScope {
	return check.Table(
		check.Named(what, func(c *check.C) v3.Scope { return v3.Scope{Project: &v3.Ref{ID: c.Project(name).ID}} }),
		check.Named(what+" by name", func(c *check.C) v3.Scope {
			project := c.Project(name)
			return v3.Scope{Project: &v3.Ref{Name: project.Name, Domain: &v3.Ref{ID: project.Domain.ID}}}
		}),
	)
}

func badDomain(what string, name check.DomainName) []badScope {
	return check.Table(
		check.Named(what, func(c *check.C) v3.Scope { return v3.Scope{Domain: &v3.Ref{ID: c.Domain(name).ID}} }),
		check.Named(what+" by name", func(c *check.C) v3.Scope { return v3.Scope{Domain: &v3.Ref{Name: c.Domain(name).Name}} }),
	)
}

var (
	foreignScopes = slices.Concat(badProject("foreign project", check.ForeignProject), badDomain("foreign domain", check.OtherDomain))

	disabledScopes = slices.Concat(badProject("disabled project", check.DisabledProject),
		badDomain("disabled domain", check.ClosedDomain), badProject("project of a disabled domain", check.ClosedProject))

	unknownScopes = check.Table(
		check.Named("unknown project", func(*check.C) v3.Scope { return v3.Scope{Project: &v3.Ref{ID: check.UnknownID()}} }),
		check.Named("unknown domain", func(*check.C) v3.Scope { return v3.Scope{Domain: &v3.Ref{Name: check.UnknownName()}} }),
		check.Named("project in the wrong domain", func(c *check.C) v3.Scope {
			return v3.Scope{Project: &v3.Ref{Name: c.AccountProject().Name, Domain: &v3.Ref{Name: check.UnknownName()}}}
		}),
	)

	illFormedScopes = check.Table(
		check.Named("project and domain", func(c *check.C) v3.Scope {
			return v3.Scope{Project: &v3.Ref{ID: c.AccountProject().ID}, Domain: &v3.Ref{ID: c.AccountProject().Domain.ID}}
		}),
		check.Named("project name alone", func(c *check.C) v3.Scope { return v3.Scope{Project: &v3.Ref{Name: c.AccountProject().Name}} }),
		check.Named("empty project", func(*check.C) v3.Scope { return v3.Scope{Project: &v3.Ref{}} }),
	)
)

func scopeRefusalRules(s *check.Suite) {
	refuseScopes(s.Must("hp-v3.scope.no-role",
		"A project or domain on which the user has no role is refused with 401.", rescopeSection, check.World),
		foreignScopes, http.StatusUnauthorized)

	refuseScopes(s.Must("hp-v3.scope.unknown",
		"A project or domain that does not exist is refused with 401.", authenticateSection, check.AccountProject),
		unknownScopes, http.StatusUnauthorized)

	refuseScopes(s.Must("hp-v3.scope.disabled",
		"A disabled project or domain, or a project of a disabled domain, is refused, with 401 or 403.", authenticateSection, check.World),
		disabledScopes, http.StatusUnauthorized, http.StatusForbidden)

	refuseScopes(s.Must("hp-v3.scope.ill-formed",
		"A scope is one project or one domain, and a project's name needs a domain: anything else is refused, with 400 or 401.",
		authenticateSection, check.AccountProject),
		illFormedScopes, http.StatusBadRequest, http.StatusUnauthorized)
}

func refuseScopes(rule *check.Requirement, bad []badScope, statuses ...int) {
	check.Cross3(rule, bad, credentials, v2.BothFormats, func(c *check.C, s badScope, as credential, f v2.Formats) {
		login := as.Value(c)
		refuse(c, f, login.ToProject(c.AccountProject()), login.To(s.Value(c)), statuses...)
	})
}
