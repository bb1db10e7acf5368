package hpv2

import (
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/hp"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	v2 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

var validationRefusals = hp.Refusals(http.StatusNotFound, map[identity.Reason]int{
	v2.OtherTenant:          http.StatusBadRequest,
	identity.TokenExpired:   http.StatusUnauthorized,
	identity.NoMatchingRole: http.StatusUnauthorized,
	identity.DomainDisabled: http.StatusForbidden,
	hp.InvalidCaller:        http.StatusForbidden,
})

func validate(x *web.Exchange) error {
	token, err := subject(x)
	if err == nil {
		err = x.Store.FilterRoles(token, readRoleFilter(x))
	}
	if err != nil {
		return validationRefusals.Refuse(err)
	}
	describeInHeaders(x, token)
	access := v2.NewAccess(x, token, hp.TimeLayout)
	if access.Token.Tenant == nil {
		access.Token.Tenant = &v2.Tenant{}
	}
	return access.Document().Send(x, http.StatusOK)
}

// check is the quick validation, which shows no roles and so takes no filter.
func check(x *web.Exchange) error {
	token, err := subject(x)
	if err != nil {
		return validationRefusals.Refuse(err)
	}
	describeInHeaders(x, token)
	return x.Empty(http.StatusNoContent)
}

// subject returns the token in the path. Anyone may validate one, but a caller's token that is sent must be good.
func subject(x *web.Exchange) (*identity.Token, error) {
	if hp.CallerID(x) != "" {
		if _, err := hp.Caller(x); err != nil {
			return nil, err
		}
	}
	token, err := x.Authenticate(x.Param("token"))
	if err != nil {
		return nil, err
	}
	return token, v2.CheckBelongsTo(x, token)
}

func describeInHeaders(x *web.Exchange, token *identity.Token) {
	hp.SetHeader(x, "HTTP_X_USER_ID", string(token.User.ID))
	if token.Project != nil {
		hp.SetHeader(x, "HTTP_X_TENANT_NAME", token.Project.Name)
		hp.SetHeader(x, "X-HP-IDM-swift-account-hash", token.Project.SwiftAccountHash)
	}
}

func readRoleFilter(x *web.Exchange) (filter identity.RoleFilter) {
	read := func(parameter string) (ids []identity.ID) {
		for item := range strings.SplitSeq(strings.Join(x.Query()[parameter], ","), ",") {
			switch item = strings.TrimSpace(item); item {
			case "":
			case "global":
				filter.Global = true
			default:
				ids = append(ids, identity.ID(item))
			}
		}
		return ids
	}
	filter.Services, filter.Templates = read("HP-IDM-serviceId"), read("HP-IDM-endpointTemplateId")
	return filter
}
