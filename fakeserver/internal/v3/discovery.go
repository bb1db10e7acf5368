package v3

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

type version struct {
	ID         string      `json:"id"`
	Status     string      `json:"status"`
	Updated    string      `json:"updated"`
	Links      []link      `json:"links"`
	MediaTypes []mediaType `json:"media-types"`
}

type link struct {
	Rel  string `json:"rel"`
	Href string `json:"href"`
}

type mediaType struct {
	Base string `json:"base"`
	Type string `json:"type"`
}

func newVersion(x *web.Exchange, path, id, updated string) version {
	return version{
		ID: id, Status: "stable", Updated: updated,
		Links:      []link{{"self", x.BaseURL() + "/" + path + "/"}},
		MediaTypes: []mediaType{{web.JSONType, "application/vnd.openstack.identity-" + path + "+json"}},
	}
}

func currentVersion(x *web.Exchange) version {
	return newVersion(x, "v3", "v3.14", "2020-04-07T00:00:00Z")
}

func listVersions(x *web.Exchange) error {
	current := currentVersion(x)
	x.Header().Set("Location", current.Links[0].Href)
	values := []version{current, newVersion(x, "v2.0", "v2.0", "2014-04-17T00:00:00Z")}
	return x.JSON(http.StatusMultipleChoices, map[string]any{"versions": map[string]any{"values": values}})
}

func showVersion(x *web.Exchange) error {
	return x.JSON(http.StatusOK, map[string]any{"version": currentVersion(x)})
}
