package v3

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/jsonhome"
	v2 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

func currentVersion(x *web.Exchange) v2.Version {
	return v2.Version{ID: "v3.14", Status: "stable", Updated: "2020-04-07T00:00:00Z"}.Served(x, "v3", "json")
}

func listVersions(x *web.Exchange) error {
	if jsonhome.Wanted(x) {
		return jsonhome.Send(x, "/v3")
	}
	current := currentVersion(x)
	x.Header().Set("Location", current.Links[0].Href)
	values := []v2.Version{current, v2.Describe(x)}
	return x.JSON(http.StatusMultipleChoices, map[string]any{"versions": map[string]any{"values": values}})
}

func showVersion(x *web.Exchange) error {
	if jsonhome.Wanted(x) {
		return jsonhome.Send(x, "")
	}
	return x.JSON(http.StatusOK, map[string]any{"version": currentVersion(x)})
}
