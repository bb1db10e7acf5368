package hpv2

import (
	"net/http"
	"net/url"
	"slices"
	"strings"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/hp"
	v2 "github.com/keystone-conformance/keystone-conformance/specs/internal/v2"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

// swiftPath is one of the places where Swift's login is served.
type swiftPath string

var swiftPaths = []swiftPath{"/v1.0", "/v1.1", "/auth/v1.0", "/auth/v1.1"}

func (p swiftPath) String() string { return string(p) }

func (p swiftPath) request(f v2.Formats, project check.Project, name, secret string) check.Request {
	return request(http.MethodGet, string(p), schemas.HPV2Access).Accepting(f.Reply).
		With("X-Auth-User", project.ID+":"+name).With("X-Auth-Key", secret)
}

func (p swiftPath) userRequest(f v2.Formats, user check.User, project check.Project) check.Request {
	return p.request(f, project, user.Name, user.Password)
}

func (p swiftPath) accountRequest(c *check.C, f v2.Formats) check.Request {
	return p.userRequest(f, c.Account(), c.AccountProject())
}

func isSwiftLogin(request check.Request) bool {
	return slices.Contains(swiftPaths, swiftPath(request.Path))
}

// usualSwiftPath is for the rules that are not about Swift's paths.
func usualSwiftPath(c *check.C) swiftPath {
	return hp.FirstWorking(c, swiftRule, swiftPaths, func(p swiftPath) check.Request { return p.accountRequest(c, v2.JSON) })
}

// expectSwiftIssued returns the token in the header, as the body describes it. Some servers answer 204, which the
// clients take, and then validation describes it.
func expectSwiftIssued(c *check.C, request check.Request) answer {
	t := expectIssued(c, request)
	if t.Status == http.StatusNoContent {
		return describedToken(c, t.ID)
	}
	t.JudgedBy(swiftRule, func() { t.ExpectText(v2.IDPath).To(Equal(string(t.ID))) })
	return t
}

func describeSwift(s *check.Suite) {
	s.Describe("Swift's login", func() {
		rule := s.Must("hp-v2.swift.login",
			"X-Auth-User with tenantId:username, and X-Auth-Key with the password, get a working token for that tenant in X-Auth-Token. "+
				"The body describes the same token.", swiftSection, check.Password, check.AccountProject)
		for _, p := range swiftPaths {
			for _, f := range v2.BothFormats {
				rule.It(p.String()+", "+f.String(), func(c *check.C) {
					for _, project := range ownTenants(c) {
						t := expectToken(c, expectSwiftIssued(c, p.userRequest(f, c.Account(), project)), c.Account(), project)
						t.expectFullLifetime(c)
						expectValidAsIssued(c, t)
					}
				})
			}
		}

		rule = s.Should("hp-v2.swift.status",
			"A login that accepts any format is answered with 200 and a body in JSON.", swiftSection, check.Password, check.AccountProject)
		for _, p := range swiftPaths {
			rule.It(p.String(), func(c *check.C) {
				reply := expectIssued(c, p.accountRequest(c, v2.JSON).With("Accept", "*/*"))
				hp.ExpectJSON(reply.ExpectStatus(http.StatusOK))
			})
		}

		rule = s.Must("hp-v2.swift.awkward-user",
			"The username may be an e-mail address, and the password may have spaces and a colon in it.", swiftSection, check.World)
		for _, p := range swiftPaths {
			rule.It(p.String(), func(c *check.C) {
				user := c.User(check.EmailUser)
				expectSwiftIssued(c, p.userRequest(v2.JSON, user, c.AccountProject())).expectUser(user)
			})
		}

		rule = s.Must("hp-v2.swift.storage-url",
			"X-Storage-Url lists the tenant's public Swift endpoints, with commas between them.", swiftSection, check.World)
		for _, p := range swiftPaths {
			for _, f := range v2.BothFormats {
				rule.It(p.String()+", "+f.String(), func(c *check.C) {
					for _, project := range ownTenants(c) {
						expectStorageURLs(c, expectIssued(c, p.userRequest(f, c.Account(), project)), project)
					}
				})
			}
		}
	})
}

func expectStorageURLs(c *check.C, reply answer, project check.Project) {
	var got, want []string
	for listed := range strings.SplitSeq(strings.Join(reply.Header.Values("X-Storage-Url"), ","), ",") {
		if listed = strings.TrimSpace(listed); !isServersOwn(c, listed) {
			got = append(got, listed)
		}
	}
	for _, endpoint := range hp.Catalog(c, project) {
		if hp.IsSwift(endpoint.Service) {
			want = append(want, endpoint.PublicURL)
		}
	}
	reply.Expect("the header X-Storage-Url", got).To(ConsistOf(want))
}

// isServersOwn reports whether the text is a URL on a host that none of the world's endpoints has.
func isServersOwn(c *check.C, text string) bool {
	parsed, err := url.Parse(text)
	return err == nil && parsed.Host != "" && !slices.ContainsFunc(hp.Templates(c), func(e hp.Endpoint) bool {
		return strings.Contains(e.PublicURL+e.InternalURL+e.AdminURL, "//"+parsed.Host)
	})
}
