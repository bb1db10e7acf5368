package identity

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// FederatedID is how an identity provider knows a user.
type FederatedID = fixtures.FederatedID

// FederatedUser returns the user that has a federated id, or nil.
func (d *Directory) FederatedUser(id FederatedID) *User {
	for user := range d.Users.All() {
		if slices.Contains(user.Federated, id) {
			return user
		}
	}
	return nil
}

// asPythonQuotes turns a query's escaping into that of a path, which Keystone applies to a unique id.
var asPythonQuotes = strings.NewReplacer("+", "%20", "%2F", "/")

// ephemeralUser returns the user as this login leaves it, without storing it.
func (d *Directory) ephemeralUser(provider *Provider, a Assertion, described fixtures.MappedUser) (*User, error) {
	name := cmp.Or(described.Name, a.Attributes[RemoteUserAttribute], described.ID)
	if name == "" {
		return nil, NoMappedUser
	}
	id := FederatedID{
		IdentityProvider: provider.ID, Protocol: a.Protocol,
		UniqueID: asPythonQuotes.Replace(url.QueryEscape(cmp.Or(described.ID, name))),
	}
	// Keystone derives the same id, so a person keeps it from one server to the next.
	hash := sha256.Sum256([]byte(string(provider.Domain) + "user" + id.UniqueID))
	user := User{ID: ID(hex.EncodeToString(hash[:])), Domain: provider.Domain, Ephemeral: true}
	if known := cmp.Or(d.FederatedUser(id), d.Users.Get(user.ID)); known != nil {
		user = *known
	}
	if !slices.Contains(user.Federated, id) {
		user.Federated = append(slices.Clone(user.Federated), id)
	}
	if user.Ephemeral {
		user.Name = name
	}
	if described.Email != "" {
		extra := Attributes{}
		maps.Copy(extra, user.Extra)
		extra["email"], user.Extra = described.Email, extra
	}
	return &user, nil
}

// provision stores the user of a login, with the projects and grants that the mapping gives it.
func (d *Directory) provision(m mapped) error {
	if err := d.Users.Put(m.user); err != nil {
		return err
	}
	provider := d.IdentityProviders.Get(m.federation.IdentityProvider)
	for _, group := range m.federation.Groups {
		d.confirmMembership(m.user.ID, group, provider.ID)
	}
	for _, wanted := range m.projects {
		project := named(d, &d.Projects, provider.Domain, wanted.Name)
		if project == nil {
			project = &Project{ID: NewID(), Name: wanted.Name, Domain: provider.Domain}
			if err := d.Projects.Put(project); err != nil {
				return err
			}
		}
		for _, ref := range wanted.Roles {
			role := cmp.Or(d.Roles.Named(provider.Domain, ref.Name), d.Roles.Named("", ref.Name))
			if role == nil {
				return fmt.Errorf("%w: %q", UnknownMappedRole, ref.Name)
			}
			d.AddGrant(Grant{Actor: Actor{ID: m.user.ID}, Role: role.ID, Target: Scope{ProjectScope, project.ID}})
		}
	}
	return nil
}
