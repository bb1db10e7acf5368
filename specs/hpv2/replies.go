package hpv2

import (
	"net/http"
	"slices"
	"strings"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/ec2"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
)

// operation is a request about the account's token for its tenant.
type operation = check.Row[func(*check.C) check.Request]

func homeToken(c *check.C) check.Token { return logIn(c, atHome(c)).ID }

var (
	// The document shows no catalog in the replies to these.
	withoutCatalog = slices.Concat(
		inBothFormats("Swift", swiftPaths[0].atHome),
		inBothFormats("validation", func(c *check.C, f v2.Formats) check.Request { return getIn(f).request(homeToken(c)) }),
		inBothFormats("refresh", func(c *check.C, f v2.Formats) check.Request { return refreshRequest(f, homeToken(c)) }),
		check.Table(check.Named("EC2", func(c *check.C) check.Request { return ec2Request(genuine(c, ec2.V2SHA256)) })),
	)
	withBody = slices.Concat(
		inBothFormats("login", func(c *check.C, f v2.Formats) check.Request { return post(f, atHome(c)) }),
		inBothFormats("re-scope", func(c *check.C, f v2.Formats) check.Request { return post(f, exchange(c).To(c.AccountProject())) }),
		withoutCatalog,
	)
	revocations = inBothFormats("revocation", func(c *check.C, f v2.Formats) check.Request { return revokeRequest(f, homeToken(c)) })
)

// answeredInJSON has a request of each operation but the login, whose own rule covers it.
var answeredInJSON = check.Table(
	check.Named("Swift", func(c *check.C) check.Request { return swiftPaths[0].atHome(c, v2.JSON) }),
	check.Named("validation", func(c *check.C) check.Request { return get.request(homeToken(c)) }),
	check.Named("refresh", func(c *check.C) check.Request { return refreshRequest(v2.JSON, homeToken(c)) }),
	check.Named("EC2", func(c *check.C) check.Request { return ec2Request(genuine(c, ec2.V2SHA256)) }),
)

func succeed(c *check.C, request check.Request) *check.Reply {
	return c.Send(request).ExpectStatus(http.StatusOK, http.StatusNoContent)
}

func replyRules(s *check.Suite) {
	noCache := s.Should("hp-v2.reply.no-cache", "A reply forbids caching, with Cache-Control and Pragma.", everySection, check.World)
	check.Each(noCache, slices.Concat(withBody, revocations), func(c *check.C, o operation) { expectNoCache(succeed(c, o.Value(c))) })
	noCache.It("refusal", func(c *check.C) {
		expectNoCache(refuseLogin(c, v2.JSON, v2.AsUser(c.UnknownUser()), asAccount(c), http.StatusUnauthorized))
	})

	inJSON := s.Must("hp-v2.reply.json-by-default", "A request that accepts any format is answered in JSON.", everySection, check.World)
	check.Cross(inJSON, answeredInJSON, check.AcceptChoices, func(c *check.C, o operation, choice check.HeaderChoice) {
		succeed(c, choice.Apply(o.Value(c)))
	})
	for _, choice := range check.AcceptChoices {
		inJSON.It("refused revocation, "+choice.Name, func(c *check.C) {
			dead := revoked(c, asAccount(c))
			v2.ExpectRefused(c.Send(choice.Apply(revokeRequest(v2.JSON, dead).As(homeToken(c)))), http.StatusNotFound)
		})
	}

	check.Each(s.Should("hp-v2.reply.no-gzip",
		"A reply is not compressed, even for a client that accepts gzip.", everySection, check.World),
		withBody, func(c *check.C, o operation) {
			reply := succeed(c, o.Value(c).With("Accept-Encoding", "gzip,deflate"))
			reply.ExpectHeader("Content-Encoding").To(BeElementOf("", "identity"))
		})

	check.Each(s.Must("hp-v2.reply.optional-catalog",
		"A reply that need not have a catalog has either none or the tenant's.", catalogSections, check.World),
		withoutCatalog, func(c *check.C, o operation) {
			if t := (v2.Access{Reply: succeed(c, o.Value(c))}); len(t.Endpoints()) > 0 {
				catalog{t, c, c.AccountProject()}.expect(anyService, urls)
			}
		})

	check.Each(s.Should("hp-v2.reply.unauthorized",
		"The fault that comes with a 401 is named unauthorized.", document.Section("Validate Token and EC2 Signature, Examples"), check.Password),
		v2.BothFormats, func(c *check.C, f v2.Formats) {
			refusal := refuseLogin(c, f, v2.AsUser(c.UnknownUser()), asAccount(c), http.StatusUnauthorized)
			refusal.Expect("the fault's name", refusal.Fault().Name).To(Equal("unauthorized"))
		})
}

func expectNoCache(reply *check.Reply) {
	cacheControl := strings.Join(reply.Header.Values("Cache-Control"), ", ")
	reply.Expect("the header Cache-Control", cacheControl).To(check.Be("no-cache or no-store", MatchRegexp(`(?i)no-(cache|store)`)))
	reply.ExpectHeader("Pragma").To(check.BeNamed("no-cache"))
}
