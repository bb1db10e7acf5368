package v2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

// CommonNamespace is that of version and extension documents.
const CommonNamespace = "http://docs.openstack.org/common/api/v1.0"

// Link is an Atom link.
type Link struct {
	Rel  string `json:"rel" xml:"rel,attr"`
	Href string `json:"href" xml:"href,attr"`
}

// Version describes one version of the API to a client that is discovering it.
type Version struct {
	ID         string      `json:"id" xml:"id,attr"`
	Status     string      `json:"status" xml:"status,attr"`
	Updated    string      `json:"updated" xml:"updated,attr"`
	MediaTypes []MediaType `json:"media-types" xml:"media-types>media-type"`
	Links      []Link      `json:"links" xml:"http://www.w3.org/2005/Atom link"`
}

// MediaType is a format that a Version speaks.
type MediaType struct {
	Base string `json:"base" xml:"base,attr"`
	Type string `json:"type" xml:"type,attr"`
}

// Served fills in the link and the formats of a version that this fake serves under a path such as "v2.0".
func (v Version) Served(x *web.Exchange, path string, formats ...string) Version {
	v.Links = []Link{{Rel: "self", Href: x.BaseURL() + "/" + path + "/"}}
	for _, format := range formats {
		v.MediaTypes = append(v.MediaTypes, MediaType{"application/" + format, vendorPrefix + "-" + path + "+" + format})
	}
	return v
}

// Document puts the body under its root.
func (v Version) Document() Document {
	return Document{Namespace: CommonNamespace, Root: "version", Body: v}
}

// Describe returns the Version of v2.0 itself.
func Describe(x *web.Exchange) Version {
	return Version{ID: "v2.0", Status: "stable", Updated: "2014-04-17T00:00:00Z"}.Served(x, "v2.0", "json", "xml")
}

// ShowVersion serves GET /v2.0.
func ShowVersion(x *web.Exchange) error { return Describe(x).Document().Send(x, http.StatusOK) }
