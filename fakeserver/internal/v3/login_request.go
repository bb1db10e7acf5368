package v3

import (
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

const trustKey = "OS-TRUST:trust"

// loginRequest is the body of POST /v3/auth/tokens.
type loginRequest struct {
	proofs []identity.Proof
	scope  identity.ScopeRequest
	// oauth1 says that a further proof is in the Authorization header.
	oauth1 bool
}

var proofParsers = map[string]func(web.Object) identity.Proof{
	"password":               parsePassword,
	"token":                  parseToken,
	"application_credential": parseApplicationCredential,
	"totp":                   parsePasscode,
}

var errUnsupportedMethod = &web.Fault{
	Status: http.StatusUnauthorized, Name: unsupportedMethod,
	Message: "Attempted to authenticate with an unsupported method.",
}

// parseLogin refuses a malformed request (400) before it refuses an unknown method (401), as Keystone does.
func parseLogin(body web.Object) (loginRequest, error) {
	body.Require("auth")
	auth := body.Object("auth")
	auth.Require("identity")
	who := auth.Object("identity")
	who.Require("methods")
	methods := who.Strings("methods")

	var request loginRequest
	supported := true
	slices.Sort(methods)
	for _, method := range slices.Compact(methods) {
		who.Require(method)
		if parse := proofParsers[method]; parse != nil {
			request.proofs = append(request.proofs, parse(who.Object(method)))
		} else if method == identity.OAuth1Method {
			request.oauth1 = true
		} else {
			supported = false
		}
	}
	checkShapes(who)
	request.scope = parseScope(auth)
	if err := body.Err(); err != nil {
		return request, err
	}
	if !supported {
		return request, errUnsupportedMethod
	}
	return request, nil
}

// checkShapes applies Keystone's schema, which also covers a method that is given but not listed.
func checkShapes(who web.Object) {
	if password := who.Object("password"); password.Has("user") {
		parseRef(password.Object("user"))
	}
	if who.Has("token") {
		parseToken(who.Object("token"))
	}
}

func parsePassword(o web.Object) identity.Proof {
	o.Require("user")
	user := o.Object("user")
	return identity.Password{User: parseUser(user), Password: identity.Secret(user.String("password"))}
}

// parsePasscode takes a passcode that is no string for a wrong one, since Keystone's schema leaves this method out.
func parsePasscode(o web.Object) identity.Proof {
	o.Require("user")
	user := o.Object("user")
	return identity.Passcode{User: parseUser(user), Passcode: identity.Secret(user.StringOrEmpty("passcode"))}
}

func parseToken(o web.Object) identity.Proof {
	o.Require("id")
	return identity.ExistingToken{ID: o.String("id")}
}

func parseApplicationCredential(o web.Object) identity.Proof {
	proof := identity.ApplicationSecret{
		ID: identity.ID(o.String("id")), Name: o.String("name"), Secret: identity.Secret(o.String("secret")),
	}
	switch {
	case proof.ID != "":
	case proof.Name == "":
		o.Missing("id or name")
	default:
		o.Require("user")
		proof.User = parseUser(o.Object("user"))
	}
	return proof
}

// parseUser is stricter than parseDomainRef: an empty id or name counts as missing.
func parseUser(o web.Object) identity.DomainRef {
	ref := parseDomainRef(o)
	if ref.ID == "" && ref.Name == "" {
		o.Missing("id or name")
	}
	if ref.Name != "" && ref.Domain == (identity.Ref{}) {
		o.Object("domain").Missing("id or name")
	}
	return ref
}

func parseDomainRef(o web.Object) identity.DomainRef {
	own := parseRef(o)
	ref := identity.DomainRef{ID: own.ID, Name: own.Name}
	if o.Has("domain") {
		ref.Domain = parseRef(o.Object("domain"))
	} else if ref.Name != "" {
		o.Missing("domain")
	}
	return ref
}

func parseRef(o web.Object) identity.Ref {
	if !o.Has("id") && !o.Has("name") {
		o.Missing("id or name")
	}
	return identity.Ref{ID: identity.ID(o.String("id")), Name: o.String("name")}
}

func parseScope(auth web.Object) identity.ScopeRequest {
	if !auth.Has("scope") {
		return identity.ScopeRequest{Kind: identity.DefaultScope}
	}
	if auth.StringOrEmpty("scope") == "unscoped" {
		return identity.ScopeRequest{Kind: identity.Unscoped}
	}
	scope := auth.Object("scope")
	var request identity.ScopeRequest
	named := 0
	for _, key := range [...]string{"project", "domain", "system", trustKey, "unscoped"} {
		if scope.Has(key) {
			named++
			request = parseTarget(scope, key)
		}
	}
	if named != 1 {
		scope.Missing("exactly one of project, domain, system, " + trustKey + " and unscoped")
	}
	return request
}

func parseTarget(scope web.Object, key string) identity.ScopeRequest {
	switch key {
	case "project":
		project := parseDomainRef(scope.Object(key))
		if project.Name != "" && project.Domain == (identity.Ref{}) {
			project = identity.DomainRef{} // an empty domain names none, rather than the default one
		}
		return identity.ScopeRequest{Kind: identity.ProjectScope, Target: project}
	case "domain":
		domain := parseRef(scope.Object(key))
		return identity.ScopeRequest{Kind: identity.DomainScope, Target: identity.DomainRef{ID: domain.ID, Name: domain.Name}}
	case "system":
		scope.Object(key).Bool("all") // Keystone checks its type and ignores its value
		return identity.ScopeRequest{Kind: identity.SystemScope}
	case trustKey:
		trust := scope.Object(key)
		id := identity.ID(trust.String("id"))
		if id == "" {
			trust.Missing("id")
		}
		return identity.ScopeRequest{Kind: identity.TrustScope, Target: identity.DomainRef{ID: id}}
	}
	return identity.ScopeRequest{Kind: identity.Unscoped}
}
