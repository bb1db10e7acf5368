// Package v2 builds the requests and reads the replies that the v2.0 APIs of OpenStack and HP have in common.
package v2

import (
	"cmp"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

// TokensPath is where tokens are issued.
const TokensPath = "/v2.0/tokens"

// The XML namespaces of requests.
const (
	Namespace   = "http://docs.openstack.org/identity/api/v2.0"
	HPNamespace = "http://www.hp.com/identity/api/ext/HP-IDM/v1.0"
)

// Fields are the keys of a JSON object, or the attributes of an XML element.
type Fields map[string]string

// Login is the content of a request's "auth". Its methods return a changed copy.
type Login struct {
	// Kind names the object or element that holds the credentials. A login with none has no credentials.
	Kind        string
	Credentials Fields
	Scope       Fields
	namespace   string
}

// AsUser is a password login.
func AsUser(user check.User) Login {
	return Login{Kind: "passwordCredentials", Credentials: Fields{"username": user.Name, "password": user.Password}}
}

// WithAccessKey is HP's login by key pair, whose XML is in HP's namespace.
func WithAccessKey(access, secret string) Login {
	credentials := Fields{"accessKey": access, "secretKey": secret}
	return Login{Kind: "apiAccessKeyCredentials", Credentials: credentials, namespace: HPNamespace}
}

// WithToken is a login that presents a token.
func WithToken(token check.Token) Login {
	return Login{Kind: "token", Credentials: Fields{"id": string(token)}}
}

// Naming is a way to refer to a tenant.
type Naming struct {
	Name   string
	Fields func(check.Project) Fields
}

func (n Naming) String() string { return n.Name }

// The ways to refer to a tenant.
var (
	ByID   = Naming{Name: "by tenantId", Fields: func(p check.Project) Fields { return Fields{"tenantId": p.ID} }}
	ByName = Naming{Name: "by tenantName", Fields: func(p check.Project) Fields { return Fields{"tenantName": p.Name} }}
	// ByBoth is the way that the documents forbid.
	ByBoth = Naming{Name: "by both", Fields: func(p check.Project) Fields { return Fields{"tenantId": p.ID, "tenantName": p.Name} }}

	Namings = []Naming{ByID, ByName}
)

// NoTenant stands for the scope of an unscoped token.
var NoTenant check.Project

// UnknownTenant returns a tenant that the target does not have.
func UnknownTenant() check.Project {
	return check.Project{ID: check.UnknownID(), Name: check.UnknownName()}
}

// LookAlikes are tenants whose ids a careless comparison would take for this one's.
func LookAlikes(tenant check.Project) []check.Project {
	alike := []check.Project{{ID: tenant.ID + "0"}}
	if len(tenant.ID) > 1 {
		alike = append(alike, check.Project{ID: tenant.ID[:len(tenant.ID)-1]})
	}
	return alike
}

// To asks for a tenant by id, or for NoTenant.
func (l Login) To(tenant check.Project) Login { return l.ToNamed(tenant, ByID) }

// ToNamed asks for a tenant, or for NoTenant.
func (l Login) ToNamed(tenant check.Project, naming Naming) Login {
	if l.Scope = nil; tenant.ID != "" {
		l.Scope = naming.Fields(tenant)
	}
	return l
}

// Without leaves out one field of the credentials.
func (l Login) Without(field string) Login {
	l.Credentials = maps.Clone(l.Credentials)
	delete(l.Credentials, field)
	return l
}

// Body returns the request's body in a format.
func (l Login) Body(format check.Format) string {
	if format == check.XML {
		return l.xml()
	}
	return l.JSONWith(nil)
}

// JSONWith is the request's body with further keys in "auth", each with any JSON value.
func (l Login) JSONWith(further map[string]json.RawMessage) string {
	auth := map[string]json.RawMessage{}
	if l.Kind != "" {
		auth[l.Kind] = json.RawMessage(check.MarshalJSON(l.Credentials))
	}
	for name, value := range l.Scope {
		auth[name] = json.RawMessage(check.MarshalJSON(value))
	}
	maps.Copy(auth, further)
	return `{"auth":` + check.MarshalJSON(auth) + `}`
}

// xml declares the xsi prefix without using it, as the documents' examples do.
func (l Login) xml() string {
	var credentials string
	if l.Kind != "" {
		credentials = "<" + l.Kind + l.Credentials.attributes() + "/>"
	}
	return fmt.Sprintf(`<auth xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns="%s"%s>%s</auth>`,
		cmp.Or(l.namespace, Namespace), l.Scope.attributes(), credentials)
}

func (f Fields) attributes() string {
	var text strings.Builder
	for _, name := range slices.Sorted(maps.Keys(f)) {
		text.WriteString(" " + name + `="`)
		_ = xml.EscapeText(&text, []byte(f[name])) // a Builder never fails
		text.WriteString(`"`)
	}
	return text.String()
}
