package openstackv3

import (
	"fmt"
	"net/http"
	"time"

	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

const (
	totpUser      = "auth.identity.totp.user"
	receiptHeader = "Openstack-Auth-Receipt"
)

var (
	byPasscode    = mutation.BodyHas(totpUser)
	passcodeAlone = named("passcode alone", byPasscode, mutation.Not(byPassword))
	bothFactors   = named("both factors", byPasscode, byPassword)
	withReceipt   = mutation.Not(mutation.WithoutHeader(receiptHeader))
)

func addTOTPMutants(m *mutation.Mutants) {
	m.Add("openstack-v3.totp.login", "refuses a good passcode", mutation.Refuses(http.StatusUnauthorized)).OncePer(passcodeAlone, bothFactors, mutation.BodyHas(totpUser+".name"))
	m.Add("openstack-v3.totp.login", "takes a passcode for a password", mutation.Sets("token.methods.0", "password").Only(passcodeAlone))
	m.Add("openstack-v3.totp.login", "keeps one secret for each user", mutation.After(func(c *mutation.Call, r *mutation.Response) {
		if earlier := c.Memory["secret"]; earlier != "" {
			asAdmin(c, http.MethodDelete, "/v3/credentials/"+earlier)
		}
		c.Memory["secret"] = r.Get("credential.id")
	}).Only(mutation.BodyHas("credential.blob")))
	m.Add("openstack-v3.totp.previous", "takes only the current passcode", mutation.Bug(func(c *mutation.Call) *mutation.Response {
		now := c.Fake.Now()
		defer c.Fake.Freeze(now)
		c.Fake.Freeze(now.Add(30 * time.Second)) // which puts the previous passcode out of the fake's reach
		r := c.Forward()
		r.Header.Set("Date", now.UTC().Format(http.TimeFormat))
		return r
	}).Only(byPasscode))
	oneUser := mutation.Where("of one user", func(c *mutation.Call) bool { return c.Get(user+".id") == c.Get(totpUser+".id") })
	m.Add("openstack-v3.totp.refused", "lets the password make up for the passcode", letsIn.Only(bothFactors)).OncePer(mutation.WithAndWithout(oneUser)...)
	m.Add("openstack-v3.totp.refused", "takes old passcodes", mutation.Bug(func(c *mutation.Call) *mutation.Response {
		now := c.Fake.Now()
		defer c.Fake.Freeze(now)
		return mutation.AcceptsAsIf(func(c *mutation.Call) { c.Fake.Freeze(now.Add(-time.Hour)) })(c)
	}).Only(byPasscode))
	m.Add("openstack-v3.totp.refused", "keeps a deleted secret", doesNothing.Only(deletion("credential")))

	twoMethods := mutation.BodyHas("auth.identity.methods.1")
	m.Add("openstack-v3.multi-factor.enforced", "ignores the rule", letsIn).OncePer(
		named("password alone", byPassword, mutation.Not(twoMethods)), named("password twice", twoMethods, mutation.Not(byPasscode)), passcodeAlone)
	m.Add("openstack-v3.multi-factor.enforced", "ignores the rule in v2.0", mutation.AcceptsAsIf(func(c *mutation.Call) {
		member := userCalled("conformance-member")
		c.SetJSON("auth.passwordCredentials", fmt.Sprintf(`{"username":%q,"password":%q}`, member.Name, string(member.Password)))
	}).Only(mutation.BodyHas("auth.passwordCredentials")))
	m.Add("openstack-v3.multi-factor.met", "goes by the first rule alone", mutation.Ignores("user.options.multi_factor_auth_rules.1"))
	m.Add("openstack-v3.multi-factor.met", "asks for both factors again", mutation.Refuses(http.StatusUnauthorized).Only(byToken))
	const switchedOn = "user.options.multi_factor_auth_enabled"
	m.Add("openstack-v3.multi-factor.met", "applies rules that are switched off",
		mutation.Before(func(c *mutation.Call) { c.SetJSON(switchedOn, "true") }).Only(mutation.BodyHas(switchedOn)))
}

func addReceiptMutants(m *mutation.Mutants) {
	const prefix = "openstack-v3.receipt."
	recordsReceipts := mutation.After(func(c *mutation.Call, r *mutation.Response) { c.Memory[r.Header.Get(receiptHeader)] = "issued" })
	wasIssued := func(header string) mutation.Condition {
		return mutation.Where("one that it issued", func(c *mutation.Call) bool { return c.Header.Get(header) != "" && c.Memory[c.Header.Get(header)] != "" })
	}
	m.Add(prefix+"login", "does not read a receipt", mutation.Before(func(c *mutation.Call) { c.Header.Del(receiptHeader) })).OncePer(byPassword, byPasscode)
	m.Add(prefix+"limits", "gives a receipt for a wrong password", mutation.After(func(_ *mutation.Call, r *mutation.Response) {
		if r.Has("error") {
			r.Header.Set(receiptHeader, "receipt-for-nothing")
		}
	}))
	m.Add(prefix+"limits", "counts a factor twice", letsIn.Only(withReceipt, byPassword))
	for _, receipt := range mutation.WithAndWithout(wasIssued(receiptHeader)) {
		m.Add(prefix+"limits", "takes any receipt ["+receipt.Name+"]", mutation.Chain(recordsReceipts, letsIn.Only(withReceipt, byPasscode, receipt)))
	}
	m.Add(prefix+"limits", "takes a receipt for a token", mutation.Chain(recordsReceipts,
		mutation.Before(func(c *mutation.Call) { c.PutToken(subjectHeader, c.AdminToken()) }).Only(wasIssued(subjectHeader))))
	m.Add(prefix+"expiry", "lets no receipt expire", letsIn.Only(withReceipt))
}
