package openstackv3

import (
	"net/http"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

const receiptHeader = "Openstack-Auth-Receipt"

var receipts = &check.Feature{Name: "auth-receipts", TriedThrough: admin.Feature, Absent: func(c *check.C) string {
	c.NeedFeature(totp)
	reply := twoFactorUser(c).passwordAlone()
	c.Given(multiFactorRule, func() { reply.ExpectStatus(http.StatusUnauthorized) })
	if reply.Header.Get(receiptHeader) == "" && !reply.Node.At("receipt").Exists() {
		return "a login with one of two factors is refused without a receipt"
	}
	return ""
}}

func describeReceipts(s *check.Suite) {
	s.Describe("a receipt for the first of two factors", func() {
		rule := s.May(receipts, "openstack-v3.receipt.login",
			"A receipt names the user, the factor given and those required, and with the other factor it gives a token.", keystone22And27, check.World)
		rule.It("password first", func(c *check.C) {
			user := newTOTPUser(c).requiringBoth()
			receipt := user.expectReceipt(user.passwordAlone(), "password")
			expectIssued(user.sendWithReceipt(user.withPasscode, receipt)).expectUser(user.User).expectMethods(bothFactors...)
		})
		rule.It("passcode first", func(c *check.C) {
			user := newTOTPUser(c).requiringBoth()
			receipt := user.expectReceipt(user.send(user.withPasscode), "totp")
			expectIssued(sendFactors(c, passwordLogin(c, user.User), receipt)).expectUser(user.User).expectMethods(bothFactors...)
		})

		rule = s.May(receipts, "openstack-v3.receipt.limits",
			"A receipt stands for one factor that its own user has given, and is no token.", keystone22And27, check.World)
		rule.It("a wrong password", func(c *check.C) {
			refusal := sendFactors(c, passwordLogin(c, twoFactorUser(c).User).WithPassword(check.UnknownID()), "")
			refusal.ExpectHeader(receiptHeader).GuardsAccess().To(BeEmpty())
		})
		rule.It("the same factor again", func(c *check.C) {
			user := twoFactorUser(c)
			expectRefused(sendFactors(c, passwordLogin(c, user.User), user.receipt()), http.StatusUnauthorized)
		})
		rule.It("altered", func(c *check.C) {
			user := twoFactorUser(c)
			expectRefused(user.sendWithReceipt(user.withPasscode, string(check.Token(user.receipt()).Altered())), loginRefusals...)
		})
		rule.It("another user's", func(c *check.C) {
			receipt, other := twoFactorUser(c).receipt(), newTOTPUser(c).requiringBoth()
			expectRefused(other.sendWithReceipt(other.withPasscode, receipt), loginRefusals...)
		})
		rule.It("as a token", func(c *check.C) {
			receipt := check.Token(twoFactorUser(c).receipt())
			expectInvalid(c, receipt)
			expectRefused(sendLogin(c, v3.WithToken(receipt)), loginRefusals...)
		})

		s.May(receipts, "openstack-v3.receipt.expiry", "An expired receipt is refused.", keystone22And27, check.Clock, check.World).
			Specify(func(c *check.C) {
				user := newTOTPUser(c).requiringBoth()
				first := user.passwordAlone()
				c.Given(receiptRule, func() { first.ExpectTime("receipt.expires_at").To(check.Be("a time", Not(BeZero()))) })
				expires := first.At("receipt.expires_at").Time()
				if expires.After(logIn(c, expiringLogin(c)).expectExpiry()) {
					c.Skip("the server's receipts last longer than its tokens, which is all that the suite waits")
				}
				c.WaitPast(expires)
				expectRefused(user.sendWithReceipt(user.withPasscode, first.Header.Get(receiptHeader)), loginRefusals...)
			})
	})
}

// expectReceipt asserts that a reply is the receipt for one factor of the user, and returns its id.
func (u totpUser) expectReceipt(reply *check.Reply, given string) string {
	reply.ExpectHeader(receiptHeader).NotTo(BeEmpty())
	expectNamed(reply, "receipt.user", u.ID, u.Name)
	expectNamed(reply, "receipt.user.domain", u.Domain.ID, u.Domain.Name)
	reply.Expect("receipt.methods", texts(reply.All("receipt.methods"))).To(ConsistOf(given))
	var required [][]string
	for _, rule := range reply.All("required_auth_methods") {
		required = append(required, distinct(texts(rule.Items())))
	}
	reply.Expect("required_auth_methods", required).To(Equal([][]string{bothFactors}))
	return reply.Header.Get(receiptHeader)
}

// passwordAlone returns the reply to the user's login with the first factor, which other checks share.
func (u totpUser) passwordAlone() *check.Reply {
	return u.c.SendCached(receiptRequest(passwordLogin(u.c, u.User)), check.KeepAny)
}

func (u totpUser) receipt() string {
	reply := u.passwordAlone()
	u.c.Given(receiptRule, func() { reply.ExpectHeader(receiptHeader).NotTo(BeEmpty()) })
	return reply.Header.Get(receiptHeader)
}

// receiptRequest is a login whose refusal may be a receipt, and so is not held to the schema of faults.
func receiptRequest(login v3.Login) check.Request { return loginRequest(login).AnyFault() }

// sendFactors logs in, with a receipt unless that is empty.
func sendFactors(c *check.C, login v3.Login, receipt string) *check.Reply {
	request := receiptRequest(login)
	if receipt != "" {
		request = request.With(receiptHeader, receipt)
	}
	return assumingPlainLoginsWork(c.Send(request), login)
}
