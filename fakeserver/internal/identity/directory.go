package identity

import (
	"crypto/ed25519"
	"crypto/rand"
	"slices"
	"sync/atomic"
)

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
	IdentityProviders      Table[Provider]
	Mappings               Table[Mapping]
	ServiceProviders       Table[ServiceProvider]
	OpenIDAccounts         Table[OpenIDAccount]
	OpenIDClients          Table[OpenIDClient]
	Consumers              Table[Consumer]
	RequestTokens          Table[RequestToken]
	AccessTokens           Table[AccessToken]
	// OAuth1 says that the world has switched it on.
	OAuth1 bool

	clock     *Clock
	rules     *Rules
	matchCase *atomic.Bool
	journal   journal
	// receiptKey signs receipts, so that none has to be kept.
	receiptKey [32]byte
	openIDSeed [ed25519.SeedSize]byte
	// revision grows with each update and reset.
	revision          uint64
	grants            map[Actor][]Grant
	groups            map[ID][]ID               // by member
	mappedMemberships map[ID][]mappedMembership // by member
}

// journal makes an update all or nothing.
type journal struct {
	open bool
	undo []func()
	// The tokens that these name go when the update succeeds.
	events      []RevocationEvent
	endedTrusts []ID
}

func (j *journal) onRollback(undo func()) { j.undo = append(j.undo, undo) }

func (j *journal) rollBack() {
	for _, undo := range slices.Backward(j.undo) {
		undo()
	}
}

func newDirectory(s *Store) *Directory {
	d := &Directory{
		clock: &s.Clock, rules: &s.rules, matchCase: &s.matchCase,
		grants: map[Actor][]Grant{}, groups: map[ID][]ID{}, mappedMemberships: map[ID][]mappedMembership{},
	}
	rand.Read(d.openIDSeed[:])
	rand.Read(d.receiptKey[:])
	j := &d.journal
	d.Domains.journal, d.Projects.journal, d.Users.journal, d.Groups.journal, d.Roles.journal = j, j, j, j, j
	d.EndpointGroups.journal, d.EndpointFilters.journal, d.RegisteredLimits.journal, d.Limits.journal = j, j, j, j
	d.Regions.journal, d.Services.journal, d.Endpoints.journal = j, j, j
	d.Credentials.journal, d.ApplicationCredentials.journal, d.AccessRules.journal, d.Trusts.journal = j, j, j, j
	d.IdentityProviders.journal, d.Mappings.journal, d.ServiceProviders.journal = j, j, j
	d.OpenIDAccounts.journal, d.OpenIDClients.journal = j, j
	d.Consumers.journal, d.RequestTokens.journal, d.AccessTokens.journal = j, j, j
	d.Users.changed, d.Projects.changed = d.userChanged, d.projectChanged
	return d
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
