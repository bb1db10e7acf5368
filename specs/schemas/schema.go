// Package schemas checks the body of a reply against the project's JSON Schemas and XSDs.
//
// The schemas are as strict as the API documents allow, and open to keys and namespaces that they do not know.
// Everything here is safe for concurrent use.
package schemas

import (
	"fmt"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/xsd"
)

// Schema is one kind of reply body. The zero value means none, and accepts every body.
type Schema int

// The kinds of reply.
const (
	_ Schema = iota

	V3Token
	V3Fault
	V3Versions
	V3Version
	V3Projects
	V3Domains
	V3Catalog
	V3System

	V2Access
	V2Fault // a named fault, or Kilo's `error`
	V2Tenants
	V2Endpoints
	V2Version
	V2Extensions

	HPV2Access
	HPV2Refresh
	HPFault
	HPV3Token
	HPV3Projects
	HPV3Project
	HPV3Versions // undocumented, so any well-formed body
)

// kind says where a Schema's rules are, and what the root of such a body is called.
type kind struct {
	name string
	// definition is the JSON Schema, as file#name. It is empty where the body is undocumented.
	definition string
	// roots lists the names that the root key or element may have.
	roots []string
	// namespace is that of the XML root: empty where there is no XML form, or undocumented.
	namespace string
	// declaration names the XSD element to judge the root by, where that is not the root's own.
	declaration string
}

// undocumented stands for the namespace of an XML reply that has only to be well-formed.
const undocumented = "*"

var namedFaults = []string{
	"identityFault", "badRequest", "unauthorized", "forbidden", "userDisabled", "itemNotFound", "badMethod",
	"overLimit", "badMediaType", "serviceUnavailable",
}

var kinds = map[Schema]kind{
	V3Token:    {"v3 token", "openstack-v3#tokenReply", []string{"token"}, "", ""},
	V3Fault:    {"v3 fault", "openstack-v3#faultReply", []string{"error"}, "", ""},
	V3Versions: {"version list", "common#versionsReply", []string{"versions"}, xsd.Common, ""},
	V3Version:  {"v3 version", "common#versionReply", []string{"version"}, "", ""},
	V3Projects: {"v3 project list", "openstack-v3#projectsReply", []string{"projects"}, "", ""},
	V3Domains:  {"v3 domain list", "openstack-v3#domainsReply", []string{"domains"}, "", ""},
	V3Catalog:  {"v3 catalog", "openstack-v3#catalogReply", []string{"catalog"}, "", ""},
	V3System:   {"v3 system list", "openstack-v3#systemReply", []string{"system"}, "", ""},

	V2Access:     {"v2.0 access", "openstack-v2#accessReply", []string{"access"}, xsd.IdentityV2, ""},
	V2Fault:      {"v2.0 fault", "openstack-v2#faultReply", append([]string{"error", "tenantDisabled"}, namedFaults...), xsd.IdentityV2, ""},
	V2Tenants:    {"v2.0 tenant list", "openstack-v2#tenantsReply", []string{"tenants"}, xsd.IdentityV2, ""},
	V2Endpoints:  {"v2.0 endpoint list", "openstack-v2#endpointsReply", []string{"endpoints"}, xsd.IdentityV2, ""},
	V2Version:    {"v2.0 version", "common#versionReply", []string{"version"}, xsd.Common, ""},
	V2Extensions: {"v2.0 extension list", "openstack-v2#extensionsReply", []string{"extensions"}, xsd.Common, ""},

	HPV2Access:   {"HP v2.0 access", "hp-v2#accessReply", []string{"access"}, xsd.IdentityV2, ""},
	HPV2Refresh:  {"HP v2.0 refresh", "hp-v2#refreshReply", []string{"access"}, xsd.IdentityV2, "refreshedAccess"},
	HPFault:      {"HP fault", "hp-v2#faultReply", namedFaults, xsd.IdentityV2, ""},
	HPV3Token:    {"HP v3 token", "hp-v3#tokenReply", []string{"token"}, xsd.IdentityV3, ""},
	HPV3Projects: {"HP v3 project list", "hp-v3#projectsReply", []string{"ArrayList"}, undocumented, ""},
	HPV3Project:  {"HP v3 project", "hp-v3#projectReply", []string{"project"}, undocumented, ""},
	HPV3Versions: {"HP version list", "", nil, undocumented, ""},
}

// String names the kind of reply, as in "v3 token".
func (s Schema) String() string {
	if k, ok := kinds[s]; ok {
		return k.name
	}
	return "none"
}

// CheckJSON returns every violation in body, each with its path and in a stable order, or nil if there is none.
func (s Schema) CheckJSON(body []byte) []string {
	k, ok := kinds[s]
	if !ok {
		return nil
	}
	doc, err := parseJSON(body)
	if err != nil {
		return []string{"$: " + err.Error()}
	}
	return k.checkJSON(doc)
}

// CheckXML is CheckJSON for an XML body.
func (s Schema) CheckXML(body []byte) []string {
	k, ok := kinds[s]
	if !ok {
		return nil
	}
	doc, err := xsd.Parse(body)
	if err != nil {
		return []string{"/: " + err.Error()}
	}
	return k.checkXML(doc)
}

func (k kind) checkJSON(doc jsonDocument) []string {
	violations := slices.Clone(doc.repeats)
	if k.definition != "" {
		violations = append(violations, checkDefinition(k.definition, doc.value)...)
	}
	if len(k.roots) > 1 && len(doc.keysAmong(k.roots)) != 1 {
		violations = append(violations, "$: must have exactly one of the keys "+strings.Join(k.roots, ", "))
	}
	slices.Sort(violations)
	return slices.Compact(violations)
}

func (k kind) checkXML(doc *xsd.Document) []string {
	root := doc.Root()
	switch {
	case k.namespace == undocumented:
		return nil
	case k.namespace == "":
		return []string{fmt.Sprintf("/: a %s is always JSON, and this is XML", k.name)}
	case !slices.Contains(k.roots, root.Local):
		return []string{fmt.Sprintf("/: the root must be %s, not %s", strings.Join(k.roots, " or "), quote(root.Local))}
	case root.Space != k.namespace:
		return []string{fmt.Sprintf("/%s: must be in the namespace %s, not %s", root.Local, k.namespace, quote(root.Space))}
	case k.declaration != "":
		return doc.ValidateAs(k.declaration)
	}
	return doc.Validate()
}

// quote makes a name that came from a server safe and short enough to print.
func quote(name string) string { return fmt.Sprintf("%.64q", name) }
