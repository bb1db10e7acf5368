package hpv2

import (
	"net/http"
	"slices"
	"strings"
	"time"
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

// pairs combines each of some conditions with each of the others.
func pairs(some, others []mutation.Condition) []mutation.Condition {
	var combined []mutation.Condition
	for _, a := range some {
		for _, b := range others {
			combined = append(combined, mutation.All(a, b))
		}
	}
	return combined
}

func below(name, prefix string, methods ...string) mutation.Condition {
	return mutation.Where(name, func(call *mutation.Call) bool {
		return strings.HasPrefix(call.Path, prefix) && slices.Contains(methods, call.Method)
	})
}

// The operations.
var (
	posting    = mutation.OnRoute(http.MethodPost, tokensPath)
	byPassword = mutation.BodyHas(passwordLogin)
	byKey      = mutation.BodyHas(keyLogin)
	rescoping  = mutation.BodyHas("auth.token")
	swiftPaths = mutation.Paths("/v1.0", "/v1.1", "/auth/v1.0", "/auth/v1.1")
	swift      = mutation.Where("Swift", mutation.Any(swiftPaths...).Holds)
	validating = below("validation", tokensPath+"/", http.MethodGet, http.MethodHead)
	getting    = below("GET", tokensPath+"/", http.MethodGet)
	heading    = below("HEAD", tokensPath+"/", http.MethodHead)
	signing    = below("EC2", extensionPath+"/ec2tokens", http.MethodPost)
	refreshing = below("refresh", extensionPath+"/tokens/", http.MethodPost)
	revoking   = below("revocation", extensionPath+"/tokens/", http.MethodDelete)
)

// The tables that the rules are multiplied by.
var (
	formats     = mutation.WithAndWithout(mutation.HeaderHas("Accept", "xml"))
	allFormats  = pairs(formats, mutation.WithAndWithout(mutation.HeaderHas("Content-Type", "xml")))
	credentials = []mutation.Condition{byPassword, byKey}
	namings     = []mutation.Condition{mutation.BodyHas("auth.tenantId"), mutation.BodyHas("auth.tenantName")}
	validations = slices.Concat(pairs([]mutation.Condition{getting}, formats), []mutation.Condition{heading})

	toTenant  = mutation.Where("to a tenant", mutation.Any(namings...).Holds)
	ofTenant  = mutation.Where("scoped token", func(call *mutation.Call) bool { return recordOf(call, subject(call)).tenant != "" })
	forgeries = mutation.WithAndWithout(mutation.Where("id like an issued one", func(call *mutation.Call) bool {
		start := subject(call)[:len(subject(call))/2]
		return slices.ContainsFunc(issuedTokens(call), func(token string) bool { return strings.HasPrefix(token, start) })
	}))

	knownKey    = mutation.Where("known key", func(call *mutation.Call) bool { return claimedKey(call).Access != "" })
	invalidKeys = mutation.WithAndWithout(knownKey)
	deadKeys    = []mutation.Condition{
		mutation.Where("inactive key", func(call *mutation.Call) bool { return claimedKey(call).Inactive }),
		mutation.Where("expired key", func(call *mutation.Call) bool { return !claimedKey(call).Expires.IsZero() }),
	}
)

// callerHas is the condition of the callers whose user has a certain grant.
func callerHas(name string, grant func(fixtures.Grant) bool) mutation.Condition {
	return mutation.Where(name, func(call *mutation.Call) bool {
		return slices.ContainsFunc(userByID(recordOf(call, caller(call)).user).Roles, grant)
	})
}

var byAdmin = callerHas("an admin", func(g fixtures.Grant) bool { return g.Role == mutation.World.Roles[0].ID })

func sent(name string, holds func(body string) bool) mutation.Condition {
	return mutation.Where(name, func(call *mutation.Call) bool { return holds(call.Sent) })
}

// olderThan is the condition of the calls that have a token of some age in a place.
func olderThan(age time.Duration, place func(*mutation.Call) string) mutation.Condition {
	return mutation.Where("older than "+age.String(), func(call *mutation.Call) bool {
		held := recordOf(call, place(call))
		return held.user != "" && held.age(call) > age
	})
}

var (
	emptyBody = sent("empty body", func(body string) bool { return body == "" })
	cutShort  = mutation.Where("body cut short", func(call *mutation.Call) bool { return call.Node == nil && strings.ContainsAny(call.Sent, "{<") })
)

func isNonASCII(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII })
}
