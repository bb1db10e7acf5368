package v3

import (
	"errors"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

var (
	errNoCaller    = errors.New("no X-Auth-Token header")
	errAccessRules = errors.New("the application credential's access rules do not allow this request")
)

// Caller returns the token in X-Auth-Token. The error is a fault: 401, or 403 for an EC2 token.
func Caller(x *web.Exchange) (*identity.Token, error) {
	id := x.Request.Header.Get("X-Auth-Token")
	if id == "" {
		return nil, Unauthorized(errNoCaller)
	}
	caller, err := x.Authenticate(id)
	if err != nil {
		return nil, Unauthorized(err)
	}
	if caller.Methods.Has(identity.BySignature) {
		return nil, web.Errorf(http.StatusForbidden, "A token from an EC2 signature cannot be used on the identity API.")
	}
	if rules := accessRules(caller); len(rules) > 0 && !allows(rules, x) {
		return nil, Unauthorized(errAccessRules)
	}
	return caller, nil
}

func accessRules(token *identity.Token) []identity.AccessRule {
	if token.ApplicationCredential == nil {
		return nil
	}
	return token.ApplicationCredential.AccessRules
}

// allows applies access rules to a request to the identity service itself, where validating is always allowed.
func allows(rules []identity.AccessRule, x *web.Exchange) bool {
	method := x.Request.Method
	if method == http.MethodGet && x.Pattern == tokensPath {
		return true
	}
	return slices.ContainsFunc(rules, func(rule identity.AccessRule) bool {
		return rule.Service == "identity" && rule.Method == method && pathMatches(rule.Path, x.Path)
	})
}

var wildcards = regexp.MustCompile(`\*\*|\*|\{[^}]*\}|[^*{]+|\{`)

// pathMatches reads * and {name} as one segment, and ** as any number.
func pathMatches(pattern, path string) bool {
	expression := wildcards.ReplaceAllStringFunc(pattern, func(part string) string {
		switch {
		case part == "**":
			return ".*"
		case part == "*" || strings.HasPrefix(part, "{") && part != "{":
			return "[^/]+"
		}
		return regexp.QuoteMeta(part)
	})
	matched, _ := regexp.MatchString("^"+expression+"$", path) // a pattern too large to compile matches nothing
	return matched
}
