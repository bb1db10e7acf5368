package v3

import (
	"errors"
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

func login(x *web.Exchange) error {
	body, err := x.ReadObject()
	if err != nil {
		return err
	}
	request, err := parseLogin(body)
	if err != nil {
		return err
	}
	if request.oauth1 {
		proof, err := oauth1Proof(x)
		if err != nil {
			return err
		}
		request.proofs = append(request.proofs, proof)
	}
	token, err := x.Login(request.scope, withReceipt(x.Request, request.proofs)...)
	if err != nil {
		return loginFault(err, request)
	}
	return SendToken(x, http.StatusCreated, token)
}

func loginFault(err error, request loginRequest) error {
	if _, deadSource := errors.AsType[identity.SourceTokenError](err); deadSource || errors.Is(err, identity.TrustorDomainDisabled) {
		return tokenNotFound(err)
	}
	switch {
	case errors.Is(err, identity.UnknownApplicationCredential) &&
		request.scope.Kind == identity.DefaultScope && slices.ContainsFunc(request.proofs, namesCredentialID):
		return web.Refuse(http.StatusNotFound, "Could not find the application credential.", err)
	case errors.Is(err, identity.UnknownAccessToken):
		return web.Refuse(http.StatusNotFound, "Could not find the access token.", err)
	case isForbidden(err):
		return forbiddenBecause(err)
	}
	return FederationFault(err)
}

func namesCredentialID(proof identity.Proof) bool {
	secret, ok := proof.(identity.ApplicationSecret)
	return ok && secret.ID != ""
}

func isForbidden(err error) bool {
	reason, _ := errors.AsType[identity.Reason](err)
	switch reason {
	case identity.DelegatedToken, identity.SystemToken, identity.NotTrustee, identity.TrustorDisabled,
		identity.AgentDisabled, identity.TrustorLostRole:
		return true
	}
	return false
}

func forbiddenBecause(reason error) error {
	return web.Refuse(http.StatusForbidden, "You are not authorized to perform the requested action.", reason)
}
