// Package jsonhome serves the JSON Home document, in which Keystone lists the resources of its v3 API.
package jsonhome

import (
	"cmp"
	_ "embed"
	"encoding/json"
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

const (
	mediaType = "application/json-home"
	namespace = "https://docs.openstack.org/api/openstack-identity/3/"
)

// relations has a line "PATH [EXTENSION:]NAME" for each resource. Those that the fake leaves out are listed too, so
// that a client which follows one learns from the 501 what is missing.
//
//go:embed relations.txt
var relations string

// parameters names the variables of a path that are not plain parameters of the same name.
var parameters = map[string]string{
	"group": "config_group", "option": "config_option", "value": "tag_value",
	"prior_role_id": "role_id", "implied_role_id": "role_id",
	"endpoint_group_id": "OS-EP-FILTER:endpoint_group_id",
	"idp_id":            "OS-FEDERATION:idp_id",
	"mapping_id":        "OS-FEDERATION:mapping_id",
	"protocol_id":       "OS-FEDERATION:protocol_id",
	"sp_id":             "OS-FEDERATION:sp_id",
	"access_token_id":   "OS-OAUTH1:access_token_id",
	"consumer_id":       "OS-OAUTH1:consumer_id",
	"request_token_id":  "OS-OAUTH1:request_token_id",
	"trust_id":          "OS-TRUST:trust_id",
}

type resource struct {
	Href      string            `json:"href,omitempty"`
	Template  string            `json:"href-template,omitempty"`
	Variables map[string]string `json:"href-vars,omitempty"`
	Hints     hints             `json:"hints,omitzero"`
}

type hints struct {
	Status string `json:"status"`
}

// Wanted reports whether the client prefers the document to the usual description of the versions.
func Wanted(x *web.Exchange) bool { return x.Negotiate(web.JSONType, mediaType) == mediaType }

// Send replies with the document, whose paths get a prefix.
func Send(x *web.Exchange, prefix string) error {
	resources := map[string]resource{}
	for line := range strings.Lines(relations) {
		path, name, _ := strings.Cut(strings.TrimSpace(line), " ")
		resources[uri("rel", name)] = describe(prefix + path)
	}
	body, err := json.Marshal(map[string]map[string]resource{"resources": resources})
	if err != nil {
		return err
	}
	return x.Send(http.StatusOK, mediaType, body)
}

func describe(path string) resource {
	r := resource{Href: path, Variables: map[string]string{}}
	for segment := range strings.SplitSeq(path, "/") {
		if name := strings.Trim(segment, "{}"); name != segment {
			r.Href, r.Template, r.Variables[name] = "", path, uri("param", cmp.Or(parameters[name], name))
		}
		if segment == "limits" || segment == "registered_limits" {
			r.Hints.Status = "experimental"
		}
	}
	return r
}

// uri spells out the name of a relation or a parameter.
func uri(kind, name string) string {
	if extension, local, found := strings.Cut(name, ":"); found {
		return namespace + "ext/" + extension + "/1.0/" + kind + "/" + local
	}
	return namespace + kind + "/" + name
}
