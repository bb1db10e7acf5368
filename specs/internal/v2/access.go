package v2

import (
	"slices"
	"strconv"
	"strings"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
)

// Paths in an access body, in either format.
const (
	IDPath      = "access.token.id"
	ExpiresPath = "access.token.expires"
	TenantPath  = "access.token.tenant"
	UserPath    = "access.user"
	CatalogPath = "access.serviceCatalog"
)

// Access is a token with the reply that describes it, in either format.
type Access struct {
	*check.Reply
	ID check.Token
}

// ExpectIssued asserts that a reply has one of the statuses and describes a token.
func ExpectIssued(reply *check.Reply, statuses ...int) Access {
	reply.ExpectStatus(statuses...).ExpectText(IDPath).NotTo(BeEmpty())
	return Access{reply, check.Token(reply.At(IDPath).Text())}
}

// ExpectRefused asserts that a reply has one of the statuses, and that no token came with it.
func ExpectRefused(reply *check.Reply, statuses ...int) *check.Reply {
	reply.ExpectStatus(statuses...).ExpectAbsent("access")
	return reply
}

// Expires is the token's expiry. It reads epoch milliseconds too: the schemas say where those are allowed.
func (a Access) Expires() time.Time {
	if milliseconds, err := strconv.ParseInt(a.At(ExpiresPath).Text(), 10, 64); err == nil {
		return time.UnixMilli(milliseconds)
	}
	return a.At(ExpiresPath).Time()
}

// ExpectID asserts on the token's id.
func (a Access) ExpectID() check.Assertion { return a.Expect(IDPath, a.ID) }

// ExpectExpires asserts on the token's expiry.
func (a Access) ExpectExpires() check.Assertion { return a.Expect(ExpiresPath, a.Expires()) }

// ExpectUser asserts whose token it is.
func (a Access) ExpectUser(user check.User) Access {
	a.ExpectText(UserPath + ".id").To(Equal(user.ID))
	a.ExpectText(UserPath + ".name").To(check.BeNamed(user.Name))
	return a
}

// ExpectTenant asserts the token's scope. For NoTenant the tenant may be empty or absent.
func (a Access) ExpectTenant(tenant check.Project) Access {
	a.ExpectText(TenantPath + ".id").To(Equal(tenant.ID))
	a.ExpectText(TenantPath + ".name").To(check.BeNamed(tenant.Name))
	return a
}

// ExpectSameToken asserts that the id, expiry, tenant and user are those of an earlier reply.
func (a Access) ExpectSameToken(earlier Access) Access {
	a.ExpectID().To(Equal(earlier.ID))
	a.ExpectExpires().To(check.BeSameInstant(earlier.Expires()))
	for _, path := range []string{TenantPath + ".id", TenantPath + ".name", UserPath + ".id", UserPath + ".name"} {
		a.ExpectText(path).To(Equal(earlier.At(path).Text()))
	}
	return a
}

// Roles returns the user's roles. It also finds those that Icehouse's XML puts straight under the user.
func (a Access) Roles() []raw.Node {
	return slices.Concat(a.Node.All(UserPath+".role"), List(a.Reply, UserPath+".roles", "role"))
}

// List returns the items of a JSON array, or the children of the XML element that stands for it.
func List(reply *check.Reply, path, child string) []raw.Node {
	if reply.Format == check.XML {
		path += "." + child
	}
	return reply.All(path)
}

// Endpoint is an endpoint in a catalog, together with its service.
type Endpoint struct {
	Name, Type, Region               string
	PublicURL, InternalURL, AdminURL string
	TenantID                         string
	Version                          Version
}

// Version describes the API behind an endpoint.
type Version struct{ ID, Info, List string }

// Endpoints returns every endpoint in the catalog.
func (a Access) Endpoints() []Endpoint {
	var endpoints []Endpoint
	for _, entry := range a.Catalog() {
		endpoints = append(endpoints, ReadEndpoint(entry.Service, entry.Endpoint))
	}
	return endpoints
}

// CatalogEntry is an endpoint as it was sent, with the service that it stands under.
type CatalogEntry struct{ Service, Endpoint raw.Node }

// Catalog returns an entry for every endpoint in the catalog.
func (a Access) Catalog() []CatalogEntry {
	child := map[check.Format]string{check.JSON: "endpoints", check.XML: "endpoint"}[a.Format]
	var entries []CatalogEntry
	for _, service := range List(a.Reply, CatalogPath, "service") {
		for _, endpoint := range service.All(child) {
			entries = append(entries, CatalogEntry{Service: service, Endpoint: endpoint})
		}
	}
	return entries
}

// ReadEndpoint reads an endpoint, and the name and type of its service. It knows each spelling of the version.
func ReadEndpoint(service, endpoint raw.Node) Endpoint {
	text := func(path string) string { return endpoint.At(path).Text() }
	return Endpoint{
		Name: service.At("name").Text(), Type: service.At("type").Text(), Region: text("region"),
		PublicURL: text("publicURL"), InternalURL: text("internalURL"), AdminURL: text("adminURL"),
		TenantID: text("tenantId"),
		Version: Version{
			ID:   agreed(text("version.id"), text("versionId"), text("id")),
			Info: agreed(text("version.info"), text("versionInfo"), text("info")),
			List: agreed(text("version.list"), text("versionList"), text("list")),
		},
	}
}

// agreed is the value of a field that has several spellings, or all of its values if they differ.
func agreed(values ...string) string {
	return strings.Join(slices.Compact(slices.DeleteFunc(values, func(value string) bool { return value == "" })), " and ")
}
