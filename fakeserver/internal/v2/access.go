package v2

import (
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

// Access is the reply to a login or a validation. It has the fields of every dialect, and each fills in its own.
type Access struct {
	Token    Token      `json:"token" xml:"token"`
	User     User       `json:"user" xml:"user"`
	Catalog  *[]Service `json:"serviceCatalog,omitempty" xml:"serviceCatalog>service"`
	Metadata *Metadata  `json:"metadata,omitempty" xml:"-"`
	Extra
}

// Token is the "token" of an Access.
type Token struct {
	ID       string   `json:"id" xml:"id,attr"`
	Expires  string   `json:"expires" xml:"expires,attr"`
	IssuedAt string   `json:"issued_at,omitempty" xml:"-"`
	AuditIDs []string `json:"audit_ids,omitempty" xml:"-"`
	Tenant   *Tenant  `json:"tenant,omitempty" xml:"tenant"`
	Extra
}

// Tenant is a project.
type Tenant struct {
	ID          identity.ID `json:"id,omitempty" xml:"id,attr,omitempty"`
	Name        string      `json:"name,omitempty" xml:"name,attr,omitempty"`
	Enabled     *bool       `json:"enabled,omitempty" xml:"enabled,attr,omitempty"`
	Description *string     `json:"description,omitempty" xml:"description,omitempty"`
}

// User is the "user" of an Access.
type User struct {
	ID         identity.ID `json:"id" xml:"id,attr"`
	Name       string      `json:"name" xml:"name,attr"`
	Username   string      `json:"username,omitempty" xml:"-"`
	Roles      []Role      `json:"roles" xml:"roles>role"`
	RolesLinks []Link      `json:"roles_links,omitzero" xml:"-"`
	Extra
}

// Role is a role of a User. A global one has no tenant.
type Role struct {
	ID      identity.ID `json:"id" xml:"id,attr"`
	Name    string      `json:"name" xml:"name,attr"`
	Service identity.ID `json:"serviceId,omitempty" xml:"serviceId,attr,omitempty"`
	Tenant  identity.ID `json:"tenantId,omitempty" xml:"tenantId,attr,omitempty"`
}

// Metadata is where Keystone's clients look for the ids of roles.
type Metadata struct {
	IsAdmin int           `json:"is_admin"`
	Roles   []identity.ID `json:"roles"`
}

// Extra is what the quirk web.ExtraKeys adds to an object.
type Extra struct {
	Note string `json:"VENDOR-EXT:note,omitempty" xml:"urn:example:vendor note,attr,omitempty"`
}

// NewExtra is empty unless the quirk is on.
func NewExtra(x *web.Exchange) Extra {
	if x.Quirk(web.ExtraKeys) {
		return Extra{Note: "ignore this key"}
	}
	return Extra{}
}

// NewAccess describes a token, without a catalog. v2.0 has no words for a domain or system scope, so such a token
// looks unscoped, and its roles are left out lest they pass for global ones.
func NewAccess(x *web.Exchange, token *identity.Token, timeLayout string) Access {
	extra := NewExtra(x)
	access := Access{
		Token: Token{ID: token.ID, Expires: formatExpires(x, token.ExpiresAt, timeLayout), Extra: extra},
		User:  User{ID: token.User.ID, Name: token.User.Name, Roles: []Role{}, Extra: extra},
		Extra: extra,
	}
	if project := token.Project; project != nil {
		access.Token.Tenant = &Tenant{ID: project.ID, Name: project.Name}
		access.User.addRoles(token.Roles, project.ID)
	}
	access.User.addRoles(token.GlobalRoles, "")
	return access
}

func (u *User) addRoles(roles []*identity.Role, tenant identity.ID) {
	for _, role := range roles {
		u.Roles = append(u.Roles, Role{ID: role.ID, Name: role.Name, Service: role.Service, Tenant: tenant})
	}
}

// Document puts the body under its root.
func (a Access) Document() Document { return Document{Namespace: Namespace, Root: "access", Body: a} }

// Layouts for a time, by the digits of its fraction.
const (
	Seconds      = time.RFC3339
	Milliseconds = "2006-01-02T15:04:05.000Z07:00"
	Microseconds = "2006-01-02T15:04:05.000000Z07:00"
	nanoseconds  = "2006-01-02T15:04:05.000000000Z07:00"
)

// FormatTime writes a time in a dialect's layout, unless a quirk says otherwise.
func FormatTime(x *web.Exchange, t time.Time, layout string) string {
	if x.Quirk(web.NanosecondTimes) {
		layout = nanoseconds
	}
	if x.Quirk(web.ZonelessTimes) {
		t, layout = t.UTC(), strings.TrimSuffix(layout, "Z07:00")
	}
	return t.Format(layout)
}

var quirkZone = time.FixedZone("", -5*60*60)

func formatExpires(x *web.Exchange, t time.Time, layout string) string {
	switch {
	case !x.Quirk(web.V2ExpiresFraction):
	case layout == Seconds:
		layout = Microseconds
	default:
		layout = Seconds
	}
	if x.Quirk(web.V2ExpiresOffset) {
		t = t.In(quirkZone)
	}
	return FormatTime(x, t, layout)
}
