package openstackv3

import (
	"net/http"
	"time"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

func describeCredentialLimits(s *check.Suite) {
	s.Describe("what an application credential cannot reach", func() {
		rule := s.May(applicationCredentials, "openstack-v3.application-credential.owner-only",
			"A user who is named beside a credential's id is ignored or refused, and never logged in.", keystone22And27, check.World).GuardsAccess()
		for _, naming := range []v3.Naming{v3.ByID, v3.ByNameAndDomainName} {
			rule.It(naming.Name, func(c *check.C) {
				login := plainCredential.login(c)
				c.Given(credentialLoginRule, func() { cachedToken(c, login) })
				// The other user has a role on the credential's project, as the victim of such a login must.
				other := c.User(check.DefaultProjectUser)
				login.Identity.ApplicationCredential.User = new(naming.Ref(other.ID, other.Name, other.Domain))
				if reply := sendLogin(c, login); reply.IsFault() {
					reply.ExpectStatus(http.StatusBadRequest, http.StatusUnauthorized, http.StatusForbidden, http.StatusNotFound)
				} else {
					reply.ExpectText("token.user.id").NotTo(Equal(other.ID))
					expectValid(c, expectToken(reply)).ExpectText("token.user.id").NotTo(Equal(other.ID))
				}
			})
		}

		rule = s.May(applicationCredentials, "openstack-v3.application-credential.no-system",
			"An application credential does not reach the system scope, even if its owner has a role there.", keystone22And27, check.World)
		rule.It("in its login", func(c *check.C) {
			login := credentialOfSystemUser(c)
			expectRefused(sendLogin(c, login.To(wholeSystem)), forbiddenOrUnauthorized...)
		})
		rule.It("by re-scoping", func(c *check.C) {
			t := cachedToken(c, credentialOfSystemUser(c))
			expectRefused(sendLogin(c, v3.WithToken(t.id).To(wholeSystem)), forbiddenOrUnauthorized...)
		})

		s.May(applicationCredentials, "openstack-v3.application-credential.expiry",
			"A token does not outlast its application credential, and an expired credential does not log in.", keystone22And27, check.World).GuardsAccess().
			Specify(expectCredentialExpires)
	})
}

// credentialOfSystemUser returns the working login of a credential whose owner has its role on the system too.
func credentialOfSystemUser(c *check.C) v3.Login {
	c.NeedFeature(systemScope)
	return check.Once(c, "credential of a system user", func() v3.Login {
		user := newScenario(c, onSharedProject)
		user.grantOn(admin.System)
		login := v3.WithApplicationCredential(user.api.NewApplicationCredential(user.user, user.ownToken(), admin.ApplicationCredential{}))
		c.Given(credentialLoginRule, func() { cachedToken(c, login) })
		return login
	})
}

func expectCredentialExpires(c *check.C) {
	after := outlast(c, expiringCredential)
	after.expectTokenEnded()
	after.expectLoginRefused()
	// A service that caches the token goes by this.
	if login := after.issued; login.At("token.expires_at").Time().After(c.Now().Add(time.Second)) {
		login.ExpectTime("token.expires_at").To(check.Be("no later than the credential's", BeTemporally("<=", c.Now())))
	}
}
