package openstackv3

import (
	"encoding/json"
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// credential is a way for the account to prove who it is before it asks for a scope. Servers often check a scope
// in one method and forget to in the other.
type credential = check.Row[func(*check.C) v3.Login]

var credentials = check.Table(
	check.Named("password", func(c *check.C) v3.Login { return v3.AsUser(c.Account()) }),
	check.Named("token", func(c *check.C) v3.Login { return v3.WithToken(shared(c, v3.AsUser(c.Account())).id) }),
)

// unusable is a scope that exists, but that the account cannot have.
type unusable = check.Row[func(*check.C, v3.Login) v3.Login]

// unusableProject has a row for each way to name the project, as a server has a look-up for each.
func unusableProject(what string, name check.ProjectName) (rows []unusable) {
	for _, naming := range v3.Namings {
		rows = append(rows, check.Named(what+" "+naming.Name, func(c *check.C, login v3.Login) v3.Login {
			return login.ToProjectNamed(c.Project(name), naming)
		}))
	}
	return rows
}

func unusableDomain(what string, name check.DomainName) (rows []unusable) {
	for _, naming := range v3.DomainNamings {
		rows = append(rows, check.Named(what+" "+naming.Name, func(c *check.C, login v3.Login) v3.Login {
			return login.ToDomainNamed(c.Domain(name), naming)
		}))
	}
	return rows
}

func refuseScope(c *check.C, as credential, scope unusable) {
	refuse(c, as.Value(c).ToProject(c.AccountProject()), scope.Value(c, as.Value(c)), http.StatusUnauthorized)
}

func scopeRefusalRules(s *check.Suite) {
	check.Each(s.Must("openstack-v3.scope.project-and-domain",
		"A scope with both a project and a domain is refused with 400.", authenticateSection, check.Password, check.AccountProject),
		credentials, func(c *check.C, as credential) {
			both := v3.Scope{Project: &v3.Ref{ID: c.AccountProject().ID}, Domain: &v3.Ref{ID: c.AccountProject().Domain.ID}}
			refuse(c, as.Value(c).ToProject(c.AccountProject()), as.Value(c).To(both), http.StatusBadRequest)
		})

	check.Each(s.Must("openstack-v3.scope.project-name-needs-domain",
		"A project's name without a domain is refused with 400.", authenticateSection, check.Password, check.AccountProject),
		credentials, func(c *check.C, as credential) {
			refuse(c, as.Value(c).ToProject(c.AccountProject()), as.Value(c).ToProjectNamed(c.AccountProject(), v3.ByNameAlone), http.StatusBadRequest)
		})

	check.Each(s.Must("openstack-v3.scope.malformed",
		"A scope that names no project or domain is refused with 400.", authenticateSection, check.Password),
		check.Table(check.Named("empty project", `{"project":{}}`), check.Named("empty domain", `{"domain":{}}`),
			check.Named("project is text", `{"project":"x"}`)),
		refuseRawScope)

	check.Each(s.Should("openstack-v3.scope.empty",
		"A scope that is empty or null is refused with 400.", keystone22, check.Password),
		check.Table(check.Named("empty", `{}`), check.Named("null", `null`)), refuseRawScope)

	check.Each(s.Must("openstack-v3.scope.unknown-project",
		"An unknown project is refused with 401.", keystone22, check.Password),
		v3.Namings, func(c *check.C, naming v3.Naming) {
			unknown := check.Project{ID: check.UnknownID(), Name: check.UnknownName(), Domain: c.Account().Domain}
			refuse(c, asAccount(c), v3.AsUser(c.Account()).ToProjectNamed(unknown, naming), http.StatusUnauthorized)
		})

	check.Each(s.Must("openstack-v3.scope.unknown-domain",
		"An unknown domain is refused with 401.", keystone22, check.Password),
		v3.DomainNamings, func(c *check.C, naming v3.DomainNaming) {
			refuse(c, asAccount(c), v3.AsUser(c.Account()).ToDomainNamed(unknownDomain(), naming), http.StatusUnauthorized)
		})

	check.Cross(s.Must("openstack-v3.scope.project-in-wrong-domain",
		"A project's name does not work with another domain.", authenticateSection, check.World),
		v3.QualifiedNames, wrongDomains, func(c *check.C, naming v3.Naming, domain wrongDomain) {
			login, misplaced := v3.AsUser(c.Account()), c.AccountProject()
			misplaced.Domain = domain.Value(c)
			refuse(c, login.ToProjectNamed(c.AccountProject(), naming), login.ToProjectNamed(misplaced, naming), http.StatusUnauthorized)
		})

	check.Cross(s.Must("openstack-v3.scope.no-role",
		"A project or domain on which the user has no role is refused with 401.", keystone22, check.World),
		credentials, slices.Concat(unusableProject("project", check.ForeignProject), unusableDomain("domain", check.OtherDomain)),
		refuseScope)

	check.Cross(s.Must("openstack-v3.scope.disabled",
		"A disabled project or domain, or a project of a disabled domain, is refused with 401.", keystone22, check.World),
		credentials, slices.Concat(unusableProject("project", check.DisabledProject), unusableDomain("domain", check.ClosedDomain),
			unusableProject("project's domain", check.ClosedProject)),
		refuseScope)
}

func refuseRawScope(c *check.C, scope check.Row[string]) {
	shared(c, asAccount(c))
	expectRefused(c.Send(postBody(v3.AsUser(c.Account()).JSONWithScope(json.RawMessage(scope.Value)))), http.StatusBadRequest)
}
