package openstackv2

import (
	"regexp"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
)

// advisory is a bug that Keystone shipped, rebuilt from the security advisory or note on it.
type advisory struct {
	id, flaw string
	breaks   reports.RequirementID
	bug      mutation.Bug
}

func addAdvisoryMutants(m *mutation.Mutants) {
	for _, a := range advisories() {
		m.Add("openstack-v2."+a.breaks, a.flaw+" ("+a.id+")", a.bug)
	}
}

func advisories() []advisory {
	acceptsRevoked := mutation.AcceptsToken(subject, "revoked", validation)
	return []advisory{
		{id: "OSSA-2012-010, OSSA-2012-019", flaw: "extends a token by exchanging it", breaks: "token-login.same-expiry", bug: restartsLifetime.Only(exchange)},
		{id: "OSSA-2012-010", flaw: "keeps the tokens of a disabled user", breaks: "change.user", bug: overlooks(userDisabled, validation)},
		{id: "OSSA-2012-010", flaw: "keeps tokens after a new password", breaks: "change.password", bug: overlooks(passwordReset, validation)},
		{id: "OSSA-2012-014", flaw: "keeps a withdrawn role in a token", breaks: "change.role", bug: overlooks(roleWithdrawn, validation)},
		{id: "OSSA-2012-016", flaw: "issues a token for a disabled tenant", breaks: "login.disabled-tenant", bug: mutation.IgnoresDisabledProject},
		{id: "OSSA-2012-018", flaw: "takes the EC2 key of a user who has left the tenant", breaks: "change.role", bug: overlooks(lastRoleWithdrawn, ec2Login)},
		{id: "OSSA-2013-004", flaw: "reads XML that declares entities", breaks: "login.xml-entities", bug: readsDoctype},
		{id: "OSSA-2013-005", flaw: "takes the EC2 key of a disabled user", breaks: "ec2.refused", bug: mutation.IgnoresDisabledUser.Only(ec2Login)},
		{id: "OSSA-2013-005", flaw: "takes the EC2 key of a disabled tenant", breaks: "change.tenant", bug: overlooks(tenantDisabled, ec2Login)},
		{id: "OSSA-2013-005", flaw: "takes the EC2 key of a disabled domain", breaks: "change.domain", bug: ignoresSignature.Only(ec2Login)},
		{id: "OSSA-2013-009, OSSA-2013-025", flaw: "validates a revoked token", breaks: "revoke.ends-token", bug: acceptsRevoked},
		{id: "OSSA-2013-011", flaw: "keeps the tokens of a deleted user", breaks: "change.user", bug: overlooks(userDeleted, validation)},
		{id: "OSSA-2013-014", flaw: "validates an expired token", breaks: "validate.expired", bug: mutation.AcceptsToken(subject, "expired", validation)},
		{id: "OSSA-2013-015", flaw: "takes an empty password", breaks: "login.empty-password", bug: bindsAnonymously},
		{id: "OSSN-0032", flaw: "keeps the tokens of a disabled tenant", breaks: "change.tenant", bug: overlooks(tenantDisabled, validation)},
		{id: "OSSA-2013-032", flaw: "gives a trustee's EC2 key all the trustor's roles", breaks: "trust.not-widened", bug: makesKeysAsOwner},
		{
			id: "OSSA-2014-022", flaw: "scopes a trust to any tenant asked for", breaks: "trust.not-widened",
			bug: scopesAsAsked.Only(withTrustID, mutation.Not(forTrustsTenant)),
		},
		{
			id: "OSSA-2014-026", flaw: "renews a v2.0 token's time of issue in v3", breaks: "cross-version.same-times",
			bug: setsTimeAhead("token.issued_at", 0).Only(v3Validation),
		},
		{
			id: "OSSA-2016-005", flaw: "validates a revoked token that is spelled otherwise", breaks: "revoke.other-spelling",
			bug: acceptsRespelled(func(token string) string { return token + "=" }),
		},
		{id: "OSSA-2016-008", flaw: "loses the start of the audit chain", breaks: "token-login.audit-chain", bug: chainsToSource},
	}
}

var (
	doctype = regexp.MustCompile(`<!DOCTYPE.*\]>`)

	readsDoctype = mutation.Before(func(c *mutation.Call) {
		c.Sent = doctype.ReplaceAllString(c.Sent, "")
		c.SetRawBody(c.Sent)
	}).Only(mutation.Where("a DOCTYPE", func(c *mutation.Call) bool { return doctype.MatchString(c.Sent) }))

	// makesKeysAsOwner forgets that an EC2 key was asked for with a trust's token.
	makesKeysAsOwner = mutation.TrustsAnyone.Only(mutation.Where("a new key", func(c *mutation.Call) bool { return strings.HasSuffix(c.Path, "/OS-EC2") }))

	chainsToSource = mutation.After(func(c *mutation.Call, r *mutation.Response) {
		r.Set(auditIDs+".1", presentedToken(c).Get("token.audit_ids.0"))
	}).Only(exchange)

	scopesAsAsked mutation.Bug = func(c *mutation.Call) *mutation.Response {
		asked := c.Get(tenantID)
		r := letsInAsMember(c)
		r.SetJSON(tenant, `{"id":"`+asked+`","name":"other"}`)
		return r
	}
)
