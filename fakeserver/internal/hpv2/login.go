package hpv2

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/hp"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	v2 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

var loginSyntax = v2.LoginSyntax{
	Namespaces: []string{v2.Namespace, extensionNamespace},
	Credentials: map[string]v2.Credential{
		"passwordCredentials":     v2.ReadPassword,
		"apiAccessKeyCredentials": hp.ReadKeyPair,
		"token":                   v2.ReadToken,
	},
}

var loginRefusals = hp.Refusals(http.StatusUnauthorized, map[identity.Reason]int{
	identity.DomainDisabled: http.StatusForbidden,
})

func login(x *web.Exchange) error {
	proof, scope, err := loginSyntax.Read(x)
	if err != nil {
		return err
	}
	if source, rescoping := proof.(identity.ExistingToken); rescoping && hp.CallerID(x) != "" && hp.CallerID(x) != source.ID {
		return loginRefusals.Refuse(hp.OtherCaller)
	}
	token, err := x.Login(scope, proof)
	if err != nil {
		return loginRefusals.Refuse(err)
	}
	access := v2.NewAccess(x, token, hp.TimeLayout)
	access.Catalog = new(v2.NewCatalog(x, token, addShortVersionKeys))
	return access.Document().Send(x, http.StatusOK)
}

// addShortVersionKeys adds the keys of HP's document to those that its service sent.
func addShortVersionKeys(e *v2.Endpoint) {
	e.ID, e.Info, e.List = e.VersionID, e.VersionInfo, e.VersionList
}
