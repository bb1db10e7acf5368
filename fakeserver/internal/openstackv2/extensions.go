package openstackv2

import (
	"net/http"

	v2 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

type extension struct {
	Name        string    `json:"name" xml:"name,attr"`
	Alias       string    `json:"alias" xml:"alias,attr"`
	Namespace   string    `json:"namespace" xml:"namespace,attr"`
	Updated     string    `json:"updated" xml:"updated,attr"`
	Description string    `json:"description" xml:"description"`
	Links       []v2.Link `json:"links" xml:"-"`
}

var ec2Extension = extension{
	Name:        "OpenStack EC2 API",
	Alias:       "OS-EC2",
	Namespace:   "http://docs.openstack.org/identity/api/ext/OS-EC2/v1.0",
	Updated:     "2013-07-07T12:00:00Z",
	Description: "Logging in with an EC2 signature.",
	Links:       []v2.Link{},
}

func listExtensions(x *web.Exchange) error {
	list := struct {
		Values []extension `json:"values" xml:"extension"`
	}{[]extension{ec2Extension}}
	return v2.Document{Namespace: v2.CommonNamespace, Root: "extensions", Body: list}.Send(x, http.StatusOK)
}

func showExtension(x *web.Exchange) error {
	if x.Param("alias") != ec2Extension.Alias {
		return web.Errorf(http.StatusNotFound, "There is no such extension.")
	}
	return v2.Document{Namespace: v2.CommonNamespace, Root: "extension", Body: ec2Extension}.Send(x, http.StatusOK)
}
