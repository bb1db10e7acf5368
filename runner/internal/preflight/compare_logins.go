package preflight

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/account"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/login"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/rest"
)

// visit is a login that worked.
type visit struct {
	api     login.API
	user    fixtures.User
	project fixtures.Project
	token   login.Token
}

// logEveryoneIn tries each password and, where there is no admin API to ask, each project.
func (c *Comparison) logEveryoneIn(ctx context.Context) (visits []visit, err error) {
	for _, user := range c.World.Users {
		if user.Disabled || c.domain(user.Domain).Disabled || user.Password == "" || len(user.MultiFactorRules) > 0 {
			continue
		}
		own, failure := c.logIn(ctx, user)
		visits = append(visits, own...)
		switch _, answered := errors.AsType[*login.Failure](failure); {
		case failure == nil:
		case !answered: // Each further login might cost a time-out. The specs will meet that too.
			return visits, context.Cause(ctx)
		case isRefusal(failure) && c.isOrdinary(user):
			return nil, fmt.Errorf("%s%w; %s", notLoaded, failure, loadAdvice)
		case isRefusal(failure) && (c.uses(login.V3) || !c.hasNamesake(user)): // HP's v2.0 cannot tell namesakes apart.
			c.notes = append(c.notes, fmt.Sprintf("The user %s of the domain %s cannot log in. The checks will blame the server; "+
				"if it lacks that user or has another password, correct the fixtures", user.Name, c.domain(user.Domain).Name))
		}
	}
	return visits, nil
}

// logIn returns an error if the user could not log in at all. It then tries no more, which could lock the user out.
func (c *Comparison) logIn(ctx context.Context, user fixtures.User) (visits []visit, err error) {
	projects := c.projectsOf(user)
	for _, api := range []login.API{login.V3, login.V2} {
		inReach := func(domain fixtures.ID) bool { return api == login.V3 || c.isDefault(domain) }
		if !c.uses(api) || !inReach(user.Domain) {
			continue
		}
		try := func(project fixtures.Project) error {
			token, err := c.Server.LoginAny(ctx, api, login.Namings(c.World, user, project.ID))
			if err == nil {
				visits = append(visits, visit{api, user, project, token})
			}
			return err
		}
		err := try(fixtures.Project{})
		if isRefusal(err) && user.DefaultProject != "" && len(projects) > 0 {
			// A scope of our own keeps the server's handling of default projects out of it.
			err = try(projects[0])
		}
		if err != nil && len(visits) == 0 {
			return nil, err
		}
		for _, project := range projects {
			if err != nil || !inReach(project.Domain) || c.Admin != nil && user.Name != adminName {
				continue
			}
			if isRefusal(try(project)) {
				c.refusedScopes = append(c.refusedScopes, visit{api: api, user: user, project: project})
			}
		}
	}
	return visits, nil
}

// maxProjectsTried keeps a user who is there to fill a long list from costing a login for each project.
const maxProjectsTried = 8

// projectsOf returns the first projects that the user's own grants open.
func (c *Comparison) projectsOf(user fixtures.User) (projects []fixtures.Project) {
	for _, grant := range user.Roles {
		project := c.project(grant.Project)
		open := project.ID != "" && !grant.Inherited && !project.Disabled && !c.domain(project.Domain).Disabled
		if open && !slices.Contains(projects, project) {
			projects = append(projects, project)
		}
	}
	return projects[:min(len(projects), maxProjectsTried)]
}

func (c *Comparison) hasNamesake(user fixtures.User) bool {
	return slices.ContainsFunc(c.World.Users, func(other fixtures.User) bool {
		return other.ID != user.ID && strings.EqualFold(other.Name, user.Name)
	})
}

// isOrdinary reports whether nothing but the values in the fixtures sets the user apart from the member, who has logged
// in. The others are in the world because servers get them wrong.
func (c *Comparison) isOrdinary(user fixtures.User) bool {
	return !c.hasNamesake(user) && c.isPlain(user.Name, user.Domain) && isASCII(string(user.Password)) && len(c.projectsOf(user)) > 0
}

func (c *Comparison) isOrdinaryProject(project fixtures.Project) bool {
	namesake := slices.ContainsFunc(c.World.Projects, func(other fixtures.Project) bool {
		return other.ID != project.ID && strings.EqualFold(other.Name, project.Name)
	})
	return !namesake && c.isPlain(project.Name, project.Domain) && project.Parent == ""
}

func (c *Comparison) isPlain(name string, domain fixtures.ID) bool {
	awkward := strings.ContainsFunc(name, func(r rune) bool { return r != '-' && (r < 'a' || r > 'z') })
	return !awkward && c.isDefault(domain) && (name != SwitchedName || c.SwitchedEnabled)
}

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII })
}

// compareNames blames the fixtures for a name that the server refuses, if it has another for the entry's id.
func (c *Comparison) compareNames(ctx context.Context, visits []visit) {
	for _, v := range visits {
		compare := func(e entry, seen account.Ref, project fixtures.ID) {
			if seen.ID != string(e.id) || seen.Name == "" || strings.EqualFold(seen.Name, e.name) {
				return
			}
			if _, err := c.Server.Login(ctx, v.api, login.Namings(c.World, v.user, project)[0]); isRefusal(err) {
				c.mismatch("the server has no %s, but knows its id as %.80q", e, c.Server.Client.Secrets.Text(seen.Name))
			}
		}
		switch {
		case !c.isOrdinary(v.user):
		case v.project.ID == "":
			compare(entry{admin.User, v.user.ID, v.user.Name}, v.token.User.Ref, "")
		case c.isOrdinaryProject(v.project):
			compare(entry{admin.Project, v.project.ID, v.project.Name}, v.token.Project.Ref, v.project.ID)
		}
	}
}

// compareScopes blames the fixtures for a project that an ordinary user can reach by no API, if others can be reached.
func (c *Comparison) compareScopes(visits []visit) {
	for _, refused := range c.refusedScopes {
		user, project := refused.user, refused.project
		reached := func(v visit) bool { return v.user.ID == user.ID && v.project.ID == project.ID }
		scoped := func(v visit) bool { return v.api == refused.api && v.project.ID != "" }
		if c.isOrdinary(user) && user.DefaultProject == "" && c.isOrdinaryProject(project) &&
			!slices.ContainsFunc(visits, reached) && slices.ContainsFunc(visits, scoped) {
			c.mismatch("the server lacks the project %s, or the grant on it to the user %s", project.Name, user.Name)
		}
	}
}

// validate has the world's admin ask about a visit's token.
func (c *Comparison) validate(ctx context.Context, visits []visit, subject visit) (login.Token, error) {
	caller, ok := find(visits, func(v visit) bool { return v.api == subject.api && v.user.Name == adminName && v.project.ID != "" })
	if !ok || caller.token.ID == "" || subject.token.ID == "" {
		return login.Token{}, errors.New("there is no token to ask with or about")
	}
	server := c.Server
	if subject.api == login.V2 {
		server.Root = c.AdminRoot
	}
	return server.Validate(ctx, subject.api, caller.token.ID, subject.token.ID)
}

// lookForAdminPort goes by the validation of a token, which Keystone 2011.3 serves on its admin port alone.
func (c *Comparison) lookForAdminPort(ctx context.Context, visits []visit) {
	subject, ok := find(visits, func(v visit) bool { return v.api == login.V2 })
	if !ok || c.AdminRoot != c.Server.Root || !slices.Contains(c.Profiles, reports.OpenStackV2) {
		return
	}
	if _, err := c.validate(ctx, visits, subject); rest.IsNoRoute(rest.StatusOf(err)) {
		c.notes = append(c.notes, fmt.Sprintf("Validating a v2.0 token answered %d. If the server has a separate admin port, "+
			"often 35357, give it as --admin-url", rest.StatusOf(err)))
	}
}
