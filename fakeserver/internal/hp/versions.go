package hp

import (
	"net/http"

	v2 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

// describeV3 calls the draft deprecated, so that a client which discovers the versions settles on v2.0. Clients
// expect the final v3, and cannot log in to this one.
func describeV3(x *web.Exchange) v2.Version {
	return v2.Version{ID: "v3.0", Status: "deprecated", Updated: "2013-03-06T00:00:00Z"}.Served(x, "v3", "json", "xml")
}

func listVersions(x *web.Exchange) error {
	list := struct {
		Values []v2.Version `json:"values" xml:"version"`
	}{[]v2.Version{describeV3(x), v2.Describe(x)}}
	return v2.Document{Namespace: v2.CommonNamespace, Root: "versions", Body: list}.Send(x, http.StatusOK)
}
