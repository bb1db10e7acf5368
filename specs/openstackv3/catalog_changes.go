package openstackv3

import (
	"net/http"
	"strings"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/redact"
)

// throwawayHost is in the URLs of throwaway endpoints, and resolves nowhere.
const throwawayHost = "https://conformance.invalid/"

func describeCatalogChanges(s *check.Suite) {
	s.Describe("a catalog that changes", func() {
		rule := s.May(admin.Feature, "openstack-v3.catalog.disabled",
			"A service or endpoint that is disabled leaves the catalog of new tokens, and of old ones when they are validated.", keystone22And27, check.World)
		for _, kind := range []string{"service", "endpoint"} {
			rule.It(kind, func(c *check.C) {
				c.Alone()
				api, url := admin.Use(c), throwawayHost+check.UnknownID()
				service := api.NewService()
				made := map[string]admin.Resource{"service": service, "endpoint": api.NewEndpoint(service, url)}
				before := logIn(c, accountLogin(c))
				c.Given("openstack-v3.catalog.interfaces", func() { expectThrowawayURLs(before.Reply).To(ContainElement(url)) })
				expectValid(c, before.id)

				api.SetEnabled(made[kind], false)

				expectThrowawayURLs(logIn(c, accountLogin(c)).Reply).NotTo(ContainElement(url))
				expectThrowawayURLs(expectValid(c, before.id)).NotTo(ContainElement(url))
			})
		}

		rule = s.May(admin.Feature, "openstack-v3.catalog.no-placeholder",
			"A token with no project has no endpoint whose URL still asks for the project's id.", keystone22And27, check.World)
		rule.It("domain", func(c *check.C) { expectNoPlaceholder(c, func() token { return logIn(c, domainLogin(c)) }) })
		rule.It("system", func(c *check.C) {
			c.NeedFeature(systemScope)
			expectNoPlaceholder(c, func() token { return logIn(c, systemLogin(c, c.User(check.Admin))) })
		})

		s.May(admin.Feature, "openstack-v3.catalog.no-settings",
			"An endpoint's URL cannot have one of the server's own settings filled in.", keystone22And27, check.World).GuardsAccess().
			Specify(func(c *check.C) {
				api, start := admin.Use(c), throwawayHost+check.UnknownID()
				service := api.NewService()
				for _, setting := range []string{"$(admin_token)s", "$(debug)s"} {
					if reply := api.TryEndpoint(service, start+setting); reply.Status != http.StatusBadRequest {
						api.ExpectDone(reply)
					}
				}
				t := logIn(c, accountLogin(c))
				for _, url := range throwawayURLs(t.Reply) {
					if filled, ours := strings.CutPrefix(url, start); ours && !strings.Contains(filled, "(") {
						c.Hide(redact.Secret, url)
						t.Expect("the endpoint's URL", url).To(check.Be("one with no setting filled in", BeEmpty()))
					}
				}
			})
	})
}

func expectNoPlaceholder(c *check.C, newToken func() token) {
	api := admin.Use(c)
	service := api.NewService()
	for _, placeholder := range []string{"$(project_id)s", "%(tenant_id)s"} {
		api.NewEndpoint(service, throwawayHost+placeholder)
	}
	t := newToken()
	validated := expectValid(c, t.id)
	for _, reply := range []*check.Reply{t.Reply, validated} {
		expectThrowawayURLs(reply).To(check.Be("none with a placeholder", Not(ContainElement(ContainSubstring("_id)s")))))
	}
}

func expectThrowawayURLs(reply *check.Reply) check.Assertion {
	return reply.Expect("the URLs of the throwaway endpoints", throwawayURLs(reply))
}

func throwawayURLs(reply *check.Reply) (urls []string) {
	for _, service := range reply.All("token.catalog") {
		for _, endpoint := range service.All("endpoints") {
			if url := endpoint.At("url").Text(); strings.HasPrefix(url, throwawayHost) {
				urls = append(urls, url)
			}
		}
	}
	return urls
}
