package hpv3

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/hp"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

const (
	subjectHeader                 = "X-Subject-Token"
	noSubject     identity.Reason = "no X-Subject-Token header"
)

var validationRefusals = hp.Refusals(http.StatusNotFound, map[identity.Reason]int{
	noSubject:        http.StatusBadRequest,
	hp.NoCaller:      http.StatusUnauthorized,
	hp.InvalidCaller: http.StatusUnauthorized,
})

// validate is promised by the document but not specified. As in v2.0, whoever holds a token may see it.
func validate(x *web.Exchange) error {
	token, err := subject(x)
	if err != nil {
		return validationRefusals.Refuse(err)
	}
	x.Header().Set(subjectHeader, token.ID)
	return sendToken(x, token)
}

func subject(x *web.Exchange) (*identity.Token, error) {
	id := x.Request.Header.Get(subjectHeader)
	if id == "" || id != hp.CallerID(x) {
		if _, err := hp.Caller(x); err != nil {
			return nil, err
		}
	}
	if id == "" {
		return nil, noSubject
	}
	return x.Authenticate(id)
}

var revocationRefusals = hp.Refusals(http.StatusNotFound, map[identity.Reason]int{
	noSubject:        http.StatusBadRequest,
	hp.InvalidCaller: http.StatusUnauthorized,
	hp.NotOwner:      http.StatusUnauthorized,
	hp.NoCaller:      http.StatusForbidden,
})

func revoke(x *web.Exchange) error {
	id := x.Request.Header.Get(subjectHeader)
	if id == "" && hp.CallerID(x) != "" {
		return revocationRefusals.Refuse(noSubject)
	}
	if err := hp.Revoke(x, id); err != nil {
		return revocationRefusals.Refuse(err)
	}
	return x.Empty(http.StatusOK)
}
