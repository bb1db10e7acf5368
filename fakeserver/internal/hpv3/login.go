package hpv3

import (
	"cmp"
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/hp"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	v2 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/xmlbody"
)

var vocabulary = xmlbody.Vocabulary{Namespaces: []string{namespace}, Lists: []string{"methods"}}

// refusals is the table of a login and of the list of projects.
var refusals = hp.Refusals(http.StatusUnauthorized, nil)

func login(x *web.Exchange) error {
	body, err := v2.Read(x, vocabulary)
	if err != nil {
		return err
	}
	auth := required(body, "auth")
	proofs, proofErr := readProofs(required(auth, "identity"))
	scope := readScope(auth)
	if err := cmp.Or(body.Err(), proofErr); err != nil {
		return err
	}
	token, err := x.Login(scope, proofs...)
	if err != nil {
		return refusals.Refuse(err)
	}
	x.Header().Set("X-Auth-Token", token.ID)
	return sendToken(x, token)
}

func required(parent web.Object, key string) web.Object {
	parent.Require(key)
	return parent.Object(key)
}

func readProofs(who web.Object) (proofs []identity.Proof, err error) {
	for _, method := range slices.Compact(slices.Sorted(slices.Values(who.Strings("methods")))) {
		switch method {
		case "password":
			proofs = append(proofs, readPassword(required(who, "password")))
		case "accessKey":
			proofs = append(proofs, hp.ReadKeyPair(required(who, "accessKey")))
		case "token", "tokens":
			proofs = append(proofs, v2.ReadToken(required(who, "token")))
		default:
			return nil, web.Errorf(http.StatusBadRequest, "The methods are password, accessKey and token.")
		}
	}
	if len(proofs) == 0 {
		who.Missing("methods")
	}
	return proofs, nil
}

func readPassword(password web.Object) identity.Proof {
	if password.Has("accessKey") && !password.Has("user") { // where the document's XML puts it
		return hp.ReadKeyPair(password.Object("accessKey"))
	}
	user := required(password, "user")
	user.Require("password")
	return identity.Password{User: readDomainRef(user), Password: identity.Secret(user.String("password"))}
}

func readScope(auth web.Object) identity.ScopeRequest {
	if !auth.Has("scope") {
		return identity.ScopeRequest{Kind: identity.Unscoped}
	}
	scope := auth.Object("scope")
	if scope.Has("project") == scope.Has("domain") {
		scope.Missing("either project or domain")
	}
	if scope.Has("domain") {
		return identity.ScopeRequest{Kind: identity.DomainScope, Target: readDomainRef(scope.Object("domain"))}
	}
	project := scope.Object("project")
	target := readDomainRef(project)
	if target.Name != "" {
		project.Require("domain")
	}
	return identity.ScopeRequest{Kind: identity.ProjectScope, Target: target}
}

func readDomainRef(object web.Object) identity.DomainRef {
	own := readRef(object)
	ref := identity.DomainRef{ID: own.ID, Name: own.Name}
	if object.Has("domain") {
		ref.Domain = readRef(object.Object("domain"))
	}
	return ref
}

// readRef prefers the id, which needs no domain to be unique.
func readRef(object web.Object) identity.Ref {
	id, name := identity.ID(object.String("id")), object.String("name")
	if id != "" {
		return identity.Ref{ID: id}
	}
	if name == "" {
		object.Missing("id or name")
	}
	return identity.Ref{Name: name}
}
