package hpv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/hp"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	v2 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

var refreshRefusals = hp.Refusals(http.StatusNotFound, map[identity.Reason]int{
	hp.NoCaller:             http.StatusUnauthorized,
	hp.OtherCaller:          http.StatusUnauthorized,
	identity.TokenExpired:   http.StatusForbidden,
	identity.DomainDisabled: http.StatusForbidden,
})

func refresh(x *web.Exchange) error {
	token, err := refreshOwnToken(x)
	if err != nil {
		return refreshRefusals.Refuse(err)
	}
	return v2.NewAccess(x, token, hp.TimeLayout).Document().Send(x, http.StatusOK)
}

func refreshOwnToken(x *web.Exchange) (*identity.Token, error) {
	id := hp.CallerID(x)
	if id == "" {
		return nil, hp.NoCaller
	}
	if id != x.Param("token") {
		return nil, hp.OtherCaller
	}
	if _, err := x.Authenticate(id); err != nil {
		return nil, err
	}
	return x.Store.Refresh(id)
}

var revocationRefusals = hp.Refusals(http.StatusNotFound, map[identity.Reason]int{
	hp.NoCaller:      http.StatusUnauthorized,
	hp.InvalidCaller: http.StatusUnauthorized,
	hp.NotOwner:      http.StatusForbidden,
})

func revoke(x *web.Exchange) error {
	if err := hp.Revoke(x, x.Param("token")); err != nil {
		return revocationRefusals.Refuse(err)
	}
	return x.Empty(http.StatusNoContent)
}
