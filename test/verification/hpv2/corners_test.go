package hpv2

import (
	"net/http"
	"slices"
	"strings"
	"unicode"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

// Paths in bodies, which serve both formats.
const (
	passwordLogin = "auth.passwordCredentials"
	keyLogin      = "auth.apiAccessKeyCredentials"
	idPath        = "access.token.id"
	expiresPath   = "access.token.expires"
	tenantIDPath  = "access.token.tenant.id"
)

const (
	tokensPath    = "/v2.0/tokens"
	extensionPath = "/v2.0/HP-IDM/v1.0"
)

// corners are alternatives: a bug is declared once in each.
type corners []mutation.Condition

func where(name string, holds func(*mutation.Call) bool) corners {
	return corners{mutation.Where(name, holds)}
}

func oneOf(lists ...corners) corners { return slices.Concat(lists...) }

func either(corner corners) corners { return mutation.WithAndWithout(corner[0]) }

func not(corner corners) corners { return corners{mutation.Not(corner[0])} }

// and pairs each corner with each of the others.
func (list corners) and(others corners) corners {
	var pairs corners
	for _, a := range list {
		for _, b := range others {
			pairs = append(pairs, mutation.All(a, b))
		}
	}
	return pairs
}

func (list corners) holds(call *mutation.Call) bool {
	return slices.ContainsFunc(list, func(corner mutation.Condition) bool { return corner.Holds(call) })
}

func with(path string) corners { return corners{mutation.BodyHas(path)} }

func headerHas(name, text string) corners { return corners{mutation.HeaderHas(name, text)} }

func without(header string) corners { return corners{mutation.WithoutHeader(header)} }

func below(name, prefix string, methods ...string) corners {
	return where(name, func(call *mutation.Call) bool {
		return strings.HasPrefix(call.Path, prefix) && slices.Contains(methods, call.Method)
	})
}

// The operations.
var (
	posting    = corners(mutation.Paths(tokensPath))
	byPassword = with(passwordLogin)
	byKey      = with(keyLogin)
	rescoping  = with("auth.token")
	swiftPaths = corners(mutation.Paths("/v1.0", "/v1.1", "/auth/v1.0", "/auth/v1.1"))
	swift      = where("Swift", swiftPaths.holds)
	validating = below("validation", tokensPath+"/", http.MethodGet, http.MethodHead)
	getting    = below("GET", tokensPath+"/", http.MethodGet)
	heading    = below("HEAD", tokensPath+"/", http.MethodHead)
	signing    = below("EC2", extensionPath+"/ec2tokens", http.MethodPost)
	refreshing = below("refresh", extensionPath+"/tokens/", http.MethodPost)
	revoking   = below("revocation", extensionPath+"/tokens/", http.MethodDelete)
)

// The tables that the rules are multiplied by.
var (
	formats     = either(headerHas("Accept", "xml"))
	allFormats  = formats.and(either(headerHas("Content-Type", "xml")))
	credentials = oneOf(byPassword, byKey)
	namings     = oneOf(with("auth.tenantId"), with("auth.tenantName"))
	validations = oneOf(getting.and(formats), heading)

	toTenant  = where("to a tenant", namings.holds)
	ofTenant  = where("scoped token", func(call *mutation.Call) bool { return recall(call, subject(call)).tenant != "" })
	forgeries = either(where("id like an issued one", func(call *mutation.Call) bool {
		start := subject(call)[:len(subject(call))/2]
		return slices.ContainsFunc(issuedTokens(call), func(token string) bool { return strings.HasPrefix(token, start) })
	}))

	knownKey    = where("known key", func(call *mutation.Call) bool { return claimedKey(call).Access != "" })
	invalidKeys = either(knownKey)
	deadKeys    = oneOf(
		where("inactive key", func(call *mutation.Call) bool { return claimedKey(call).Inactive }),
		where("expired key", func(call *mutation.Call) bool { return !claimedKey(call).Expires.IsZero() }),
	)
)

// callerHas is the corner of the callers whose user has a certain grant.
func callerHas(name string, grant func(fixtures.Grant) bool) corners {
	return where(name, func(call *mutation.Call) bool {
		return slices.ContainsFunc(userByID(recall(call, caller(call)).user).Roles, grant)
	})
}

var byAdmin = callerHas("an admin", func(g fixtures.Grant) bool { return g.Role == world.Roles[0].ID })

func sent(name string, holds func(body string) bool) corners {
	return where(name, func(call *mutation.Call) bool { return holds(call.Sent) })
}

var (
	emptyBody = sent("empty body", func(body string) bool { return body == "" })
	cutShort  = where("body cut short", func(call *mutation.Call) bool { return call.Node == nil && strings.ContainsAny(call.Sent, "{<") })
)

func isNonASCII(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII })
}
