package hpv2

import (
	"net/http"
	"slices"
	"strings"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// apiCall is a request about the account's token for its tenant.
type apiCall struct {
	name string
	// formats is empty for an operation that has only JSON.
	formats []v2.Formats
	request func(*check.C, v2.Formats) check.Request
}

var (
	loginCall   = apiCall{name: "login", formats: v2.BothFormats, request: func(c *check.C, f v2.Formats) check.Request { return loginRequest(f, scopedLogin(c)) }}
	rescopeCall = apiCall{name: "re-scope", formats: v2.BothFormats, request: func(c *check.C, f v2.Formats) check.Request {
		return loginRequest(f, rescopeLogin(c).To(c.AccountProject()))
	}}
	swiftCall = apiCall{name: "Swift", formats: v2.BothFormats, request: func(c *check.C, f v2.Formats) check.Request {
		return usualSwiftPath(c).accountRequest(c, f)
	}}
	validateCall = apiCall{name: "validation", formats: v2.BothFormats, request: func(c *check.C, f v2.Formats) check.Request {
		return validateIn(f).request(scopedToken(c))
	}}
	refreshCall = apiCall{name: "refresh", formats: v2.BothFormats, request: func(c *check.C, f v2.Formats) check.Request {
		return refreshRequest(f, scopedToken(c))
	}}
	ec2Call    = apiCall{name: "EC2", request: func(c *check.C, _ v2.Formats) check.Request { return ec2Request(accountSigned(c, usualScheme(c))) }}
	revokeCall = apiCall{name: "revocation", formats: v2.BothFormats, request: func(c *check.C, f v2.Formats) check.Request {
		return revokeRequest(f, scopedToken(c))
	}}

	// The document shows no catalog in the replies to these.
	callsWithoutCatalog = []apiCall{swiftCall, validateCall, refreshCall, ec2Call}
	callsWithBody       = append([]apiCall{loginCall, rescopeCall}, callsWithoutCatalog...)
)

// formattedCall is an apiCall in one of its formats.
type formattedCall struct {
	name    string
	request func(*check.C) check.Request
}

func inEachFormat(calls ...apiCall) []formattedCall {
	var formatted []formattedCall
	for _, call := range calls {
		add := func(name string, f v2.Formats) {
			formatted = append(formatted, formattedCall{name: name, request: func(c *check.C) check.Request { return call.request(c, f) }})
		}
		if len(call.formats) == 0 {
			add(call.name, v2.JSON)
		}
		for _, f := range call.formats {
			add(call.name+", "+f.String(), f)
		}
	}
	return formatted
}

func expectSuccess(c *check.C, request check.Request) answer {
	return send(c, request).expectSuccess()
}

func describeReplies(s *check.Suite) {
	s.Describe("the reply to any operation", func() {
		noCache := s.Should("hp-v2.reply.no-cache", "A reply forbids caching, with Cache-Control and Pragma.", everySection, check.World)
		for _, call := range inEachFormat(append(callsWithBody, revokeCall)...) {
			noCache.It(call.name, func(c *check.C) { expectNoCache(expectSuccess(c, call.request(c))) })
		}
		noCache.It("refusal", func(c *check.C) {
			expectNoCache(expectLoginRefused(c, v2.JSON, accountLogin(c), asUser(c, c.UnknownUser()), http.StatusUnauthorized))
		})

		inJSON := s.Must("hp-v2.reply.json-by-default", "A request that accepts any format is answered in JSON.", everySection, check.World)
		for _, call := range callsWithoutCatalog {
			for _, choice := range check.AcceptChoices {
				inJSON.It(call.name+", "+choice.Name, func(c *check.C) {
					hp.ExpectJSON(expectSuccess(c, choice.Apply(call.request(c, v2.JSON))).Reply)
				})
			}
		}
		for _, choice := range check.AcceptChoices {
			inJSON.It("refused revocation, "+choice.Name, func(c *check.C) {
				dead := revokedToken(c, accountLogin(c))
				hp.ExpectJSON(send(c, choice.Apply(revokeRequest(v2.JSON, dead).As(scopedToken(c)))).expectRefused(http.StatusNotFound).Reply)
			})
		}

		rule := s.Should("hp-v2.reply.no-gzip",
			"A reply is not compressed, even for a client that accepts gzip.", everySection, check.World)
		for _, call := range inEachFormat(callsWithBody...) {
			rule.It(call.name, func(c *check.C) {
				reply := expectSuccess(c, call.request(c).With("Accept-Encoding", "gzip,deflate"))
				reply.ExpectHeader("Content-Encoding").To(BeElementOf("", "identity"))
			})
		}

		rule = s.Must("hp-v2.reply.optional-catalog",
			"A reply that need not have a catalog has either none or the tenant's.", catalogSections, check.World)
		for _, call := range inEachFormat(callsWithoutCatalog...) {
			rule.It(call.name, func(c *check.C) {
				if t := expectSuccess(c, call.request(c)); len(t.Endpoints()) > 0 {
					catalog{t, c, c.AccountProject()}.expectListed().expectURLs(anyService)
				}
			})
		}

		rule = s.Must("hp-v2.reply.only-granted-roles",
			"No reply lists a role that the user lacks on the token's tenant.", everySection, check.World).GuardsAccess()
		for _, call := range callsWithBody {
			rule.It(call.name, func(c *check.C) {
				t, granted := expectSuccess(c, call.request(c, v2.JSON)), idsOf(grantedRoles(c, c.Account(), c.AccountProject()))
				extra := slices.DeleteFunc(roleIDsIn(c, t, c.Account()), func(id string) bool { return slices.Contains(granted, id) })
				t.Expect("the roles that were not granted", extra).To(BeEmpty())
			})
		}

		s.Must("hp-v2.reply.escaped-xml",
			"An XML reply escapes the ampersands and angle brackets in a name, also where a fault repeats one.", everySection, check.World).
			It("Swift", func(c *check.C) {
				expectNameEscaped(c, usualSwiftPath(c).userRequest(v2.XML, c.User(check.EmailUser), c.Project(check.MarkupProject)))
			}).
			It("validation", func(c *check.C) {
				expectNameEscaped(c, validateIn(v2.XML).request(tokenOf(c, check.EmailUser, check.MarkupProject)))
			}).
			It("refresh", func(c *check.C) {
				expectNameEscaped(c, refreshRequest(v2.XML, tokenOf(c, check.EmailUser, check.MarkupProject)))
			}).
			It("fault", func(c *check.C) {
				user, tenant := c.UnknownUser(), v2.UnknownTenant()
				user.Name, tenant.Name = user.Name+"&<", tenant.Name+"&<"
				for _, login := range []loginBody{asUser(c, user), accountLogin(c).ToNamed(tenant, v2.ByName)} {
					hp.ExpectWellFormed(send(c, loginRequest(v2.XML, login)).Reply)
				}
			})

		rule = s.Should("hp-v2.reply.unauthorized",
			"The fault that comes with a 401 is named unauthorized.", document.Section("Validate Token and EC2 Signature, Examples"), check.Password)
		for _, f := range v2.BothFormats {
			rule.It(f.String(), func(c *check.C) {
				refusal := expectLoginRefused(c, f, accountLogin(c), asUser(c, c.UnknownUser()), http.StatusUnauthorized)
				refusal.Expect("the fault's name", refusal.Fault().Name).To(Equal("unauthorized"))
			})
		}
	})
}

func expectNoCache(reply answer) {
	cacheControl := strings.Join(reply.Header.Values("Cache-Control"), ", ")
	reply.Expect("the header Cache-Control", cacheControl).To(check.Be("no-cache or no-store", MatchRegexp(`(?i)no-(cache|store)`)))
	reply.ExpectHeader("Pragma").To(check.BeNamed("no-cache"))
}

func expectNameEscaped(c *check.C, request check.Request) {
	if t := expectSuccess(c, request); t.Status != http.StatusNoContent {
		hp.ExpectWellFormed(t.Reply)
		t.expectTenant(c.Project(check.MarkupProject))
	}
}
