package openstackv3

import (
	"net/http"
	"slices"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
)

func validationRules(s *check.Suite) {
	s.Must("openstack-v3.validate.same-body",
		"GET answers 200 with the body that the login returned.", validateSection).
		Specify(func(c *check.C) {
			t := shared(c, asAccount(c))
			// A server that stamps the body anew is found out only once the clock has moved.
			c.Pause(t.Date.Add(2 * time.Second))
			expectSameToken(get.succeed(c, examiner(c), t.id), t)
		})

	check.Each(s.Must("openstack-v3.validate.keeps-scope",
		"Validation shows the subject's own scope, roles and catalog, whatever the caller's are.", validateSection, check.World),
		scopes, func(c *check.C, s scope) {
			expectValidates(c, shared(c, s.Value(c)))
		})

	s.Must("openstack-v3.validate.subject-header",
		"GET returns the subject token in X-Subject-Token.", validateSection).
		Specify(func(c *check.C) {
			t := notExaminer(c)
			get.succeed(c, examiner(c), t.id).ExpectHeader(subjectHeader).To(Equal(string(t.id)))
		})

	s.Must("openstack-v3.validate.head",
		"HEAD answers 200 or 204 for a valid token, which stays valid.", checkSection).
		Specify(func(c *check.C) {
			t := shared(c, asAccount(c))
			head.succeed(c, examiner(c), t.id)
			expectAlive(c, t.id)
		})

	s.Should("openstack-v3.validate.head-like-get",
		"HEAD answers as GET does: 200, with the subject token in X-Subject-Token.", keystone22).
		Specify(func(c *check.C) {
			t := notExaminer(c)
			head.send(c, examiner(c), t.id).ExpectStatus(http.StatusOK).ExpectHeader(subjectHeader).To(Equal(string(t.id)))
		})

	check.Each(s.Must("openstack-v3.validate.json-by-default",
		"A validation that accepts any format is answered in JSON.", keystone22),
		check.AcceptChoices, func(c *check.C, choice check.HeaderChoice) {
			t := shared(c, asAccount(c))
			expectSameToken(c.Send(choice.Apply(get.request(examiner(c), t.id))).ExpectStatus(http.StatusOK), t)
		})

	check.Cross(s.Must("openstack-v3.validate.dead-subject",
		"A subject token that is not valid is answered with 404.", tokenSections),
		verbs, deadTokens, func(c *check.C, v verb, dead deadToken) {
			control(c, v)
			expectNotFound(c, v, dead.Value(c))
		})

	check.Each(s.Must("openstack-v3.validate.subject-required",
		"Without X-Subject-Token the answer is 400 or 404, or 403 to an ordinary caller. The caller's token is not taken for the subject.",
		tokenSections),
		verbs, func(c *check.C, v verb) {
			control(c, v)
			caller := examiner(c)
			if v.method == http.MethodDelete {
				// A server that gets this wrong revokes the caller's token.
				caller = disposable(c, asExaminer(c)).id
			}
			refusals := []int{http.StatusBadRequest, http.StatusNotFound}
			if !c.Has(check.World) {
				// Keystone's policy refuses an ordinary caller before it misses the header.
				refusals = append(refusals, http.StatusForbidden)
			}
			c.Send(v.request(caller, "").Without(subjectHeader)).ExpectStatus(refusals...)
			expectUnharmed(c, v, caller)
		})
}

// expectNotFound applies the verb to a dead token. GET is sent with ?nocatalog too, as services send it.
func expectNotFound(c *check.C, v verb, dead check.Token) {
	ask := v.request(examiner(c), dead)
	c.Send(ask).ExpectStatus(http.StatusNotFound)
	if v.method == http.MethodGet {
		c.Send(ask.RawQuery("nocatalog")).ExpectStatus(http.StatusNotFound)
	}
}

// documentedFields are those that must not differ between a login and a validation. A vendor's own may.
var documentedFields = []string{
	"methods", "audit_ids", "is_domain", "roles", "catalog", "system", "application_credential.id", "application_credential.name",
	"application_credential.restricted", "user.id", "user.name", "user.domain.id", "user.domain.name",
	"project.id", "project.name", "project.domain.id", "project.domain.name", "domain.id", "domain.name",
}

// documented leaves a vendor's own keys out of roles, a catalog or a system scope.
func documented(node raw.Node) raw.Node {
	return node.Keeping("id", "name", "type", "endpoints", "interface", "region", "region_id", "url", "all")
}

// expectValidates asserts that a token validates as what it was issued as.
func expectValidates(c *check.C, t token, except ...string) {
	validation := get.succeed(c, examiner(c), t.id)
	expectSameToken(validation, t, except...)
	validation.ExpectHeader(subjectHeader).To(Equal(string(t.id)))
}

// expectSameToken asserts that a validation shows what the login did, in any order.
func expectSameToken(validation *check.Reply, login token, except ...string) {
	for _, field := range documentedFields {
		if path := "token." + field; !slices.Contains(except, field) {
			want := documented(login.At(path)).String()
			validation.Expect(path, documented(validation.At(path))).To(check.Be(want+", as at login", WithTransform(raw.Node.String, Equal(want))))
		}
	}
	for _, path := range []string{"token.issued_at", "token.expires_at"} {
		validation.ExpectTime(path).To(check.BeSameInstant(login.At(path).Time()))
	}
}
