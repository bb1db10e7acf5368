package identity

import "slices"

// Directory is everything that the fake knows, other than tokens. Reach it through Store.View and Store.Update.
type Directory struct {
	Domains                Table[Domain]
	Projects               Table[Project]
	Users                  Table[User]
	Groups                 Table[Group]
	Roles                  Table[Role]
	Regions                Table[Region]
	Services               Table[Service]
	Endpoints              Table[Endpoint]
	EndpointGroups         Table[EndpointGroup]
	EndpointFilters        Table[EndpointFilter]
	RegisteredLimits       Table[RegisteredLimit]
	Limits                 Table[Limit]
	Credentials            Table[Credential]
	ApplicationCredentials Table[ApplicationCredential]
	AccessRules            Table[AccessRule]
	Trusts                 Table[Trust]

	rules   *Rules
	journal journal
	// revision grows with each update and reset.
	revision uint64
	grants   map[Actor][]Grant
	groups   map[ID][]ID // by member
}

// journal makes an update all or nothing.
type journal struct {
	open bool
	undo []func()
	// ended holds the users, their trusts, and the projects whose tokens go when the update succeeds.
	endedUsers, endedProjects []ID
}

func (j *journal) onRollback(undo func()) { j.undo = append(j.undo, undo) }

func (j *journal) rollBack() {
	for _, undo := range slices.Backward(j.undo) {
		undo()
	}
}

func newDirectory(rules *Rules) *Directory {
	d := &Directory{rules: rules, grants: map[Actor][]Grant{}, groups: map[ID][]ID{}}
	j := &d.journal
	d.Domains.journal, d.Projects.journal, d.Users.journal, d.Groups.journal, d.Roles.journal = j, j, j, j, j
	d.EndpointGroups.journal, d.EndpointFilters.journal, d.RegisteredLimits.journal, d.Limits.journal = j, j, j, j
	d.Regions.journal, d.Services.journal, d.Endpoints.journal = j, j, j
	d.Credentials.journal, d.ApplicationCredentials.journal, d.AccessRules.journal, d.Trusts.journal = j, j, j, j
	d.Users.changed, d.Projects.changed = d.userChanged, d.projectChanged
	return d
}

// RevokeTokensOf ends a user's tokens for good, and those issued on the user's trusts, once the update succeeds.
// Deleting a user, changing the password and (by Rules.DisablingRevokes) disabling do so already.
func (d *Directory) RevokeTokensOf(user ID) {
	d.journal.endedUsers = append(d.journal.endedUsers, user)
	for trust := range d.Trusts.All() {
		if trust.Trustor == user {
			d.journal.endedUsers = append(d.journal.endedUsers, trust.ID)
		}
	}
}

func (d *Directory) userChanged(before, after *User) {
	if after == nil || after.Password != before.Password || after.Disabled && d.rules.DisablingRevokes {
		d.RevokeTokensOf(before.ID)
	}
}

func (d *Directory) projectChanged(before, after *Project) {
	if after == nil {
		d.journal.endedProjects = append(d.journal.endedProjects, before.ID)
	}
}

// Ref names an entity by id or by name. As in Keystone, the name wins if both are set.
type Ref struct {
	ID   ID
	Name string
}

// DomainRef names a user or project: by id, or by name within a domain. Rules.NamesSpanDomains says what a name
// without a domain means.
type DomainRef struct {
	ID     ID
	Name   string
	Domain Ref
}

// FindDomain returns the domain that ref names, or nil.
func (d *Directory) FindDomain(ref Ref) *Domain {
	if ref.Name != "" {
		return d.Domains.Named("", ref.Name)
	}
	return d.Domains.Get(ref.ID)
}

// FindUser returns the user that ref names, enabled or not.
func (d *Directory) FindUser(ref DomainRef) (*User, error) {
	return find(d, &d.Users, ref, UnknownUser)
}

// FindProject returns the project that ref names, enabled or not.
func (d *Directory) FindProject(ref DomainRef) (*Project, error) {
	return find(d, &d.Projects, ref, UnknownProject)
}

func find[T Entity](d *Directory, table *Table[T], ref DomainRef, unknown Reason) (*T, error) {
	var row *T
	switch {
	case ref.Name == "":
		row = table.Get(ref.ID)
	case ref.Domain != Ref{}:
		domain := d.FindDomain(ref.Domain)
		if domain == nil {
			return nil, UnknownDomain
		}
		row = table.Named(domain.ID, ref.Name)
	case !d.rules.NamesSpanDomains:
		row = table.Named(defaultDomain, ref.Name)
	case len(table.homonyms[ref.Name]) > 1:
		return nil, AmbiguousName
	case len(table.homonyms[ref.Name]) == 1:
		row = table.homonyms[ref.Name][0]
	}
	if row == nil {
		return nil, unknown
	}
	return row, nil
}

// activeUser returns a user and its domain, if both are enabled.
func (d *Directory) activeUser(id ID) (*User, *Domain, error) {
	user := d.Users.Get(id)
	if user == nil {
		return nil, nil, UnknownUser
	}
	if user.Disabled {
		return nil, nil, UserDisabled
	}
	domain := d.Domains.Get(user.Domain)
	if domain == nil || domain.Disabled {
		return nil, nil, UserDomainDisabled
	}
	return user, domain, nil
}

func (d *Directory) activeDomain(id ID) (*Domain, error) {
	domain := d.Domains.Get(id)
	if domain == nil {
		return nil, UnknownDomain
	}
	if domain.Disabled {
		return nil, DomainDisabled
	}
	return domain, nil
}

// activeProject returns a project and its domain, if both are enabled.
func (d *Directory) activeProject(id ID) (*Project, *Domain, error) {
	project := d.Projects.Get(id)
	if project == nil {
		return nil, nil, UnknownProject
	}
	if project.Disabled {
		return nil, nil, ProjectDisabled
	}
	domain, err := d.activeDomain(project.Domain)
	return project, domain, err
}
