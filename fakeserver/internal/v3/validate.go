package v3

import (
	"errors"
	"net/http"
	"strconv"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

const subjectHeader = "X-Subject-Token"

var (
	errNoSubject        = errors.New("no X-Subject-Token header")
	errRulesUnsupported = errors.New("the token has access rules, and the caller did not say that it enforces them")
)

func validate(x *web.Exchange) error {
	action := "identity:validate_token"
	if x.Request.Method == http.MethodHead {
		action = "identity:check_token"
	}
	subject, err := authorizedSubject(x, action)
	if err != nil {
		return err
	}
	return SendToken(x, http.StatusOK, subject)
}

func revoke(x *web.Exchange) error {
	subject, err := authorizedSubject(x, "identity:revoke_token")
	if err != nil {
		return err
	}
	if !x.Store.Revoke(subject.ID) {
		return tokenNotFound(identity.UnknownToken) // another request was quicker
	}
	return x.Empty(http.StatusNoContent)
}

// authorizedSubject returns the token in X-Subject-Token, if the caller may act on it.
func authorizedSubject(x *web.Exchange, action string) (*identity.Token, error) {
	caller, err := Caller(x)
	if err != nil {
		return nil, err
	}
	privileged := mayActOnAnyToken(caller, x.Request.Method)
	if len(x.Request.Header[subjectHeader]) == 0 {
		if !privileged {
			return nil, Forbidden(action)
		}
		return nil, tokenNotFound(errNoSubject)
	}
	subject, err := findSubject(x)
	switch {
	case err != nil && isForbidden(err):
		return nil, forbiddenBecause(err)
	case err != nil:
		return nil, tokenNotFound(err)
	case !privileged && holder(subject) != caller.User.ID:
		return nil, Forbidden(action)
	}
	return subject, nil
}

// holder is who logged in, whomever the token impersonates.
func holder(token *identity.Token) identity.ID {
	if token.Trust != nil {
		return token.Trust.Trustee
	}
	return token.User.ID
}

// mayActOnAnyToken is Keystone's default policy, in which the service role may GET but not HEAD.
func mayActOnAnyToken(caller *identity.Token, method string) bool {
	systemReader := caller.Scope.Kind == identity.SystemScope && caller.HasRole("reader")
	return caller.HasRole("admin") ||
		method != http.MethodDelete && systemReader ||
		method == http.MethodGet && caller.HasRole("service")
}

func findSubject(x *web.Exchange) (*identity.Token, error) {
	find := x.Store.Validate
	if x.Request.Method != http.MethodDelete && isTrue(x.Query().Get("allow_expired")) {
		find = x.Store.ValidateExpired
	}
	subject, err := find(x.Request.Header.Get(subjectHeader))
	if err != nil {
		return nil, err
	}
	if len(accessRules(subject)) > 0 && !enforcesAccessRules(x.Request) {
		return nil, errRulesUnsupported
	}
	return subject, nil
}

func enforcesAccessRules(r *http.Request) bool {
	version, err := strconv.ParseFloat(r.Header.Get("OpenStack-Identity-Access-Rules"), 64)
	return err == nil && version >= 1
}

func isTrue(text string) bool {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "1", "t", "true", "on", "y", "yes":
		return true
	}
	return false
}
