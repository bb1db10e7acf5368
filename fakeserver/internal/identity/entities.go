package identity

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// An entity never changes once it is in a Table: to change one, Put an altered copy, cloning any slice or map that
// differs. So a pointer to one may be read after the store's lock is released.

// ID identifies an entity.
type ID = fixtures.ID

// Secret is a password or a key that does not print.
type Secret = fixtures.Secret

// NewID returns a random id in Keystone's format.
func NewID() ID {
	var id [16]byte
	rand.Read(id[:])
	return ID(hex.EncodeToString(id[:]))
}

// Attributes are JSON values that the API stores and returns, and that no rule reads.
type Attributes map[string]any

// Domain is a namespace for users, groups and projects.
type Domain struct {
	ID             ID
	Name           string
	Description    string
	Disabled       bool
	Tags           []string
	Options, Extra Attributes
}

// Project is what v2.0 calls a tenant.
type Project struct {
	ID     ID
	Name   string
	Domain ID
	// Parent is empty for a project at the top of its domain.
	Parent           ID
	Description      string
	Disabled         bool
	SwiftAccountHash string
	Tags             []string
	Options, Extra   Attributes
}

// User is an account. One with no password cannot log in by password.
type User struct {
	ID             ID
	Name           string
	Domain         ID
	Password       Secret
	Disabled       bool
	DefaultProject ID
	Federated      []FederatedID
	// Ephemeral marks a user that a federated login created.
	Ephemeral      bool
	Options, Extra Attributes
}

// Group passes its grants on to its members.
type Group struct {
	ID          ID
	Name        string
	Domain      ID
	Description string
	Extra       Attributes
}

// Role is a named permission.
type Role struct {
	ID   ID
	Name string
	// Domain is set on a domain-specific role, which reaches a token only through the roles that it implies.
	Domain         ID
	Service        ID
	Implies        []ID
	Options, Extra Attributes
}

// Region groups endpoints.
type Region struct {
	ID          ID
	Parent      ID
	Description string
	Extra       Attributes
}

// Service is an entry of the catalog.
type Service struct {
	ID       ID
	Name     string
	Type     string
	Disabled bool
	Extra    Attributes
}

// Interface says whom an endpoint is meant for.
type Interface string

// The interfaces of an endpoint.
const (
	Public   Interface = "public"
	Internal Interface = "internal"
	Admin    Interface = "admin"
)

// Endpoint is one URL of a service. The URL may hold placeholders.
type Endpoint struct {
	ID        ID
	Service   ID
	Region    ID
	Interface Interface
	URL       string
	Disabled  bool
	Extra     Attributes
	// Template is the world's endpoint template that this is one URL of, if any. The fields below come from it.
	Template ID
	Global   bool
	Projects map[ID]bool
	Version  fixtures.EndpointVersion
}

// Credential is a blob stored for a user.
type Credential struct {
	ID      ID
	Type    string
	User    ID
	Project ID
	Blob    Secret
	Extra   Attributes
	// Key is the content of an EC2 credential, and nil for other types.
	Key *AccessKey
}

// AccessKey is a key pair for access-key logins and EC2 signatures.
type AccessKey struct {
	Access   string
	Secret   Secret
	Inactive bool
	Expires  time.Time
}

// KeyID returns the id of the credential that holds an access key.
func KeyID(access string) ID {
	hash := sha256.Sum256([]byte(access))
	return ID(hex.EncodeToString(hash[:]))
}

// NewEC2Credential wraps a key as Keystone stores it.
func NewEC2Credential(user, project ID, key AccessKey) *Credential {
	access, _ := json.Marshal(key.Access) // strings always encode
	secret, _ := json.Marshal(string(key.Secret))
	blob := `{"access": ` + string(access) + `, "secret": ` + string(secret) + `, "trust_id": null}`
	return &Credential{
		ID: KeyID(key.Access), Type: "ec2", User: user, Project: project, Blob: Secret(blob), Key: &key,
	}
}

// ApplicationCredential lets a program log in to one project on a user's behalf.
type ApplicationCredential struct {
	ID      ID
	Name    string
	User    ID
	Project ID
	Secret  Secret
	// Roles narrows the user's roles on the project. Empty means all of them.
	Roles        []ID
	Expires      time.Time
	Unrestricted bool
	AccessRules  []AccessRule
	// Stated holds the optional fields as a request gave them, since Keystone shows null for those left out.
	Stated Attributes
}

// AccessRule is one kind of request that an application credential is limited to.
type AccessRule struct {
	ID, User              ID
	Service, Method, Path string
}

// Trust lets the trustee use some of the trustor's roles on a project.
type Trust struct {
	ID               ID
	Trustor, Trustee ID
	Project          ID
	Roles            []ID
	Impersonation    bool
	Expires          time.Time
	// RemainingUses is nil for a trust without a limit.
	RemainingUses *int
	// RedelegatedFrom is the trust under which this one was made, if any.
	RedelegatedFrom   ID
	RedelegationCount int
	Extra             Attributes
}

// Usable reports whether the trust has neither expired nor been used up.
func (t *Trust) Usable(now time.Time) bool {
	return !passed(t.Expires, now) && (t.RemainingUses == nil || *t.RemainingUses > 0)
}

func (d Domain) keys() (ID, nameKey)  { return d.ID, nameKey{name: d.Name} }
func (p Project) keys() (ID, nameKey) { return p.ID, nameKey{p.Domain, p.Name} }
func (g Group) keys() (ID, nameKey)   { return g.ID, nameKey{g.Domain, g.Name} }
func (r Role) keys() (ID, nameKey)    { return r.ID, nameKey{r.Domain, r.Name} }

// An ephemeral user's name is only for show: it need not be unique, and no login finds the user by it.
func (u User) keys() (ID, nameKey) {
	if u.Ephemeral {
		return u.ID, nameKey{}
	}
	return u.ID, nameKey{u.Domain, u.Name}
}

// These have no name to index.
var _ = []Entity{Region{}, Service{}, Endpoint{}, AccessRule{}, Trust{}}

func (r Region) keys() (ID, nameKey)     { return r.ID, nameKey{} }
func (s Service) keys() (ID, nameKey)    { return s.ID, nameKey{} }
func (e Endpoint) keys() (ID, nameKey)   { return e.ID, nameKey{} }
func (r AccessRule) keys() (ID, nameKey) { return r.ID, nameKey{} }
func (t Trust) keys() (ID, nameKey)      { return t.ID, nameKey{} }

func (a ApplicationCredential) keys() (ID, nameKey) { return a.ID, nameKey{a.User, a.Name} }

func (c Credential) keys() (ID, nameKey) {
	if c.Key == nil {
		return c.ID, nameKey{}
	}
	return c.ID, nameKey{name: c.Key.Access}
}

// passed reports whether a deadline has come. The zero time never does.
func passed(deadline, now time.Time) bool { return !deadline.IsZero() && !now.Before(deadline) }
