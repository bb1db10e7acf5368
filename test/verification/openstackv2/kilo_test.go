package openstackv2

import (
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

// Icehouse and Kilo differ in little but XML.

var kilo = release{
	name: "kilo", hasV3: true,
	differs: mutation.Chain(
		ignoresAccept, mutation.PlainTextFor(http.StatusRequestEntityTooLarge), laterReleases,
		mutation.Refuses(http.StatusBadRequest).Only(sendsXML),
		mutation.Refuses(http.StatusInternalServerError).Only(endpointList, unscopedSubject),
	),
	outcome: outcome{warned: laterWarnings, lacks: []reports.Feature{"v2-xml", "system-scope", "application-credentials"}},
}

// icehouse fails for two 500s, and once for its XML.
var icehouse = release{
	name: "icehouse", hasV3: true,
	differs: mutation.Chain(
		mutation.After(func(_ *mutation.Call, r *mutation.Response) {
			if r.Status == http.StatusRequestEntityTooLarge {
				*r = *mutation.PretendsSuccess(http.StatusInternalServerError)(nil)
			}
		}),
		makesXMLFromJSON, mutation.Drops(auditIDs), laterReleases, crashesOnBareText, readsDoctype,
		mutation.OnSuccess(func(r *mutation.Response) { r.SetBody("{}") }).Only(endpointList, unscopedSubject),
	),
	outcome: outcome{
		failed: []string{"shape.access", "login.malformed", "login.too-large"},
		warned: append([]string{"login.xml-entities", "shape.fault", "shape.media-type"}, laterWarnings...),
		lacks:  []reports.Feature{"v2-audit-ids", "system-scope", "application-credentials"},
	},
}

var laterWarnings = []string{
	"login.id-and-name-refused", "token.role-ids",
	"fault.bad-request", "fault.unauthorized", "fault.user-disabled", "fault.item-not-found", "fault.bad-method", "fault.over-limit",
}

var laterReleases = mutation.Chain(
	callsFaultsError, atBothURLs, hasNo405, prefersTenantField(tenantName),
	mutation.ReplacesStatus(http.StatusForbidden, http.StatusUnauthorized).Only(mutation.Any(login, ec2Login)),
	mutation.ReplacesStatus(http.StatusNotFound, http.StatusUnauthorized).Only(exchange),
	mutation.ReplacesStatus(http.StatusUnauthorized, http.StatusNotFound).Only(ec2Login, mutation.Not(withKeyOfTheWorld)),
	mutation.Refuses(http.StatusBadRequest).Only(mutation.BodyHas("auth.scope.system")),
	mutation.Refuses(http.StatusUnauthorized).Only(mutation.BodyHas("auth.identity.application_credential")),

	editsRoles(func(role *tree.Node) { role.Delete("tenantId") }), sendsNoRoleIDs.Only(mutation.Not(ec2Login)),
	dropsEndpointExtras, dropsZone(issuedAt), dropsZone("token.issued_at").Only(v3Validation),
	editsEach("endpoints", func(endpoint *tree.Node) {
		for _, url := range []string{"internalURL", "adminURL"} {
			if !endpoint.Has(url) {
				endpoint.SetJSON(url, "null")
			}
		}
	}),
	ignoresDefaultTenant,
)

var (
	ignoresAccept = mutation.Before(func(c *mutation.Call) { c.Header.Del("Accept") })

	withKeyOfTheWorld = mutation.Where("a key of the world", func(c *mutation.Call) bool { return strings.Contains(c.Sent, `"CONFORMANCE`) })

	unscopedSubject = mutation.Where("a live token with no tenant", func(c *mutation.Call) bool {
		return c.IsLive(c.TokenIn(subject)) && !scoped(subject).Holds(c)
	})

	dropsEndpointExtras = mutation.Chain(editsEndpoints(dropExtras), editsEach("endpoints", dropExtras))
)

func dropExtras(endpoint *tree.Node) {
	endpoint.Delete("tenantId", "version", "versionId", "versionInfo", "versionList")
}

// callsFaultsError gives every fault in JSON the one name.
var callsFaultsError = mutation.After(func(_ *mutation.Call, r *mutation.Response) {
	if !r.OK() && r.Node != nil {
		r.Children[0].Name = "error"
		r.Set("error.title", http.StatusText(r.Status))
	}
})

// ignoresDefaultTenant leaves a password login that names no tenant unscoped.
func ignoresDefaultTenant(c *mutation.Call) *mutation.Response {
	r := c.Forward()
	if !c.Has(credentials) || c.Get(tenantID)+c.Get(tenantName) != "" || !r.Has(tenant+".id") {
		return r
	}
	return c.AskFake(http.MethodPost, tokensPath, `{"auth":{"token":{"id":"`+r.Get(tokenID)+`"}}}`)
}

var putsCatalogFirst = mutation.OnSuccess(func(r *mutation.Response) {
	for _, user := range r.Select("access.user") {
		user.Remove()
		r.Children[0].Append(user)
	}
})

// makesXMLFromJSON answers in XML that follows no XSD, unless the request's own XML is broken.
func makesXMLFromJSON(c *mutation.Call) *mutation.Response {
	convert := wantsXML.Holds(c) && (!sendsXML.Holds(c) || c.IsXML())
	c.Header.Del("Accept")
	r := putsCatalogFirst(c)
	if convert && r.Node != nil {
		root := elementOf(r.Children[0].Name, r.Children[0])
		root.Set("xmlns", "http://docs.openstack.org/identity/api/v2.0")
		r.SetBody(root.String())
		r.Header.Set("Content-Type", "application/xml")
	}
	return r
}

// elementOf makes attributes of an object's plain values, and elements of the rest.
func elementOf(name string, value *tree.Node) *tree.Node {
	element := &tree.Node{Kind: tree.Element, Name: name, Text: value.Text}
	for _, child := range value.Children {
		switch {
		case value.Kind == tree.Array:
			element.Append(elementOf(map[string]string{"serviceCatalog": "service", "roles": "role"}[name], child))
		case child.Name == "endpoints" || child.Name == "roles" && name == "user": // with nothing around them
			for _, item := range child.Children {
				element.Append(elementOf(strings.TrimSuffix(child.Name, "s"), item))
			}
		case child.Kind == tree.Object || child.Kind == tree.Array || child.Name == "description":
			element.Append(elementOf(child.Name, child))
		default:
			element.Set(child.Name, child.Text)
		}
	}
	return element
}
