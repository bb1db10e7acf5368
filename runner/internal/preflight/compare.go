package preflight

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/login"
)

// maxMismatchesShown keeps the error to one readable line.
const maxMismatchesShown = 8

// Comparison holds the operator's fixtures against the server. It blames the fixtures only for what no single flaw
// of the server could explain, and leaves the rest to the specs.
type Comparison struct {
	Server    login.Server
	AdminRoot string
	World     *fixtures.World
	Profiles  []reports.Profile
	// Admin is nil on a server without the v3 admin API.
	Admin *admin.Session
	// SwitchedEnabled is set if the run has made sure that nothing named SwitchedName is still disabled.
	SwitchedEnabled bool

	mismatches    []string
	notes         []string
	refusedScopes []visit
}

// Run returns an error that names the entries that do not match, and notes on what might not.
func (c *Comparison) Run(ctx context.Context) (notes []string, err error) {
	if !slices.ContainsFunc(c.Profiles, IsHP) {
		c.World = c.World.ForOpenStack()
	}
	if c.Admin != nil {
		c.askAdminAPI(ctx)
	}
	if len(c.mismatches) == 0 {
		visits, err := c.logEveryoneIn(ctx)
		if err != nil {
			return nil, err
		}
		if c.Admin == nil {
			c.compareIDs(ctx, visits)
			c.compareNames(ctx, visits)
			c.compareScopes(visits)
		}
		c.lookForAdminPort(ctx, visits)
	}
	if len(c.mismatches) == 0 {
		return c.notes, context.Cause(ctx)
	}
	shown := slices.Clone(c.mismatches[:min(len(c.mismatches), maxMismatchesShown)])
	if more := len(c.mismatches) - len(shown); more > 0 {
		shown = append(shown, fmt.Sprintf("and %d more", more))
	}
	return nil, fmt.Errorf("the fixtures do not match the server: %s; make a copy of `keystone-conformance fixtures` "+
		"agree with the server, and pass it to --fixtures", strings.Join(shown, "; "))
}

func (c *Comparison) mismatch(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(c.mismatches, text) {
		c.mismatches = append(c.mismatches, text)
	}
}

func (c *Comparison) wrongID(e entry, onServer string) {
	c.mismatch("they give the %s the id %s, but the server's is %.80q", e, e.id, c.Server.Client.Secrets.Text(onServer))
}

func (c *Comparison) uses(api login.API) bool {
	return slices.ContainsFunc(c.Profiles, func(profile reports.Profile) bool { return apiOf(profile) == api })
}

// reaches reports whether any of the profiles can tell what the domain holds.
func (c *Comparison) reaches(domain fixtures.ID) bool {
	return c.uses(login.V3) || c.isDefault(domain)
}

func (c *Comparison) isDefault(id fixtures.ID) bool {
	return id == fixtures.DefaultDomain || strings.EqualFold(c.domain(id).Name, "default")
}

func (c *Comparison) domain(id fixtures.ID) fixtures.Domain {
	domain, _ := find(c.World.Domains, func(domain fixtures.Domain) bool { return domain.ID == id })
	return domain
}

func (c *Comparison) project(id fixtures.ID) fixtures.Project {
	project, _ := find(c.World.Projects, func(project fixtures.Project) bool { return project.ID == id })
	return project
}

func (c *Comparison) role(id fixtures.ID) fixtures.Role {
	role, _ := find(c.World.Roles, func(role fixtures.Role) bool { return role.ID == id })
	return role
}

// entry is an entry of the fixtures.
type entry struct {
	kind admin.Kind
	id   fixtures.ID
	name string
}

func (e entry) String() string { return strings.ReplaceAll(string(e.kind), "_", " ") + " " + e.name }
