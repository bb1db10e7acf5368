package openstackv2

import (
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	v2 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v2"
	v3 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v3"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

const hasAccessRules identity.Reason = "the token has access rules, which v2.0 cannot show"

var subjectRefusals = v2.Statuses{
	For:       map[identity.Reason]int{v2.OtherTenant: http.StatusUnauthorized},
	Otherwise: http.StatusNotFound,
}

// subject returns the token in the path, to a caller who has one of the roles.
func subject(x *web.Exchange, action string, roles ...string) (*identity.Token, error) {
	caller, err := v3.Caller(x)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(roles, caller.HasRole) {
		return nil, v3.Forbidden(action)
	}
	token, err := x.Store.Validate(x.Param("token"))
	if err != nil {
		return nil, subjectRefusals.Refuse(err)
	}
	return token, nil
}

func validate(x *web.Exchange) error {
	token, err := subject(x, "identity:validate_token", "admin", "service")
	if err != nil {
		return err
	}
	if credential := token.ApplicationCredential; credential != nil && len(credential.AccessRules) > 0 {
		return subjectRefusals.Refuse(hasAccessRules)
	}
	if err := v2.CheckBelongsTo(x, token); err != nil {
		return subjectRefusals.Refuse(err)
	}
	return sendAccess(x, token)
}

func revoke(x *web.Exchange) error {
	token, err := subject(x, "admin_required", "admin")
	if err != nil {
		return err
	}
	if !x.Store.Revoke(token.ID) {
		return subjectRefusals.Refuse(identity.UnknownToken) // another request was first
	}
	return x.Empty(http.StatusNoContent)
}

type endpointList struct {
	Endpoints []serviceEndpoint `json:"endpoints" xml:"endpoint"`
	Links     []v2.Link         `json:"endpoints_links" xml:"-"`
}

type serviceEndpoint struct {
	Name string `json:"name,omitempty" xml:"name,attr,omitempty"`
	Type string `json:"type" xml:"type,attr"`
	v2.Endpoint
}

func listEndpoints(x *web.Exchange) error {
	token, err := subject(x, "admin_required", "admin")
	if err != nil {
		return err
	}
	list := endpointList{Endpoints: []serviceEndpoint{}, Links: []v2.Link{}}
	for _, service := range newCatalog(x, token) {
		for _, endpoint := range service.Endpoints {
			list.Endpoints = append(list.Endpoints, serviceEndpoint{service.Name, service.Type, endpoint})
		}
	}
	return v2.Document{Namespace: v2.Namespace, Root: "endpoints", Body: list, JSON: list}.Send(x, http.StatusOK)
}
