package openstackv3

import (
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// When a login or a use of its token fails, the plainest login of each kind that it is built on is tried. If one of
// those fails too, the check is blocked by the requirement on that kind.

// plainLogin is the account's or the administrator's login of one kind.
type plainLogin struct {
	// issuedBy judges the login, and validatedBy the validation of its token, where that tells anything.
	issuedBy, validatedBy reports.RequirementID
	login                 func(*check.C) v3.Login
}

func expectPlainLoginsWork(c *check.C, like v3.Login) {
	for _, plain := range plainLogins(c, like) {
		c.Given(plain.issuedBy, func() { cachedToken(c, plain.login(c)) })
	}
}

func expectPlainTokensValidate(c *check.C, like v3.Login) {
	expectWorks(c, validate)
	for _, plain := range plainLogins(c, like) {
		if reply := cachedLogin(c, plain.login(c)); plain.validatedBy != "" && !reply.IsFault() {
			c.Given(plain.validatedBy, func() { expectValid(c, expectIssued(reply).id) })
		}
	}
}

func plainLogins(c *check.C, like v3.Login) (plain []plainLogin) {
	if !c.Has(check.Password) {
		return []plainLogin{{tokenInHeaderRule, validationRule, accountLogin}}
	}
	identity := like.Identity
	if identity.Password != nil {
		// The token of a scoped login owes nothing to that of an unscoped one.
		plain = append(plain, plainPasswordLogin(identity.Password.User.Ref, like.Scope == nil))
	}
	if identity.Token != nil {
		plain = append(plain, plainLogin{tokenMethodRule, tokenMethodRule, tokenLogin})
	}
	if credential := identity.ApplicationCredential; credential != nil {
		plain = append(plain, plainLogin{credentialLoginRule, credentialLoginRule, plainCredential.login})
		if credential.User != nil {
			plain = append(plain, plainPasswordLogin(*credential.User, false))
		}
	}
	if like.Scope != nil {
		plain = append(plain, plainScopedLogins(c, *like.Scope)...)
	}
	return plain
}

func plainPasswordLogin(like v3.Ref, unscoped bool) plainLogin {
	plain := plainLogin{issuedBy: passwordRule, login: func(c *check.C) v3.Login {
		return v3.AsUserNamed(c.Account(), legalNaming(c, like))
	}}
	if unscoped {
		plain.validatedBy = keepsScopeRule
	}
	return plain
}

func plainScopedLogins(c *check.C, like v3.Scope) (plain []plainLogin) {
	if like.Project != nil && c.Has(check.AccountProject) {
		naming := legalNaming(c, *like.Project)
		plain = append(plain, plainLogin{namingRule(c, naming, projectRule), validationRule, func(c *check.C) v3.Login {
			return unscopedLogin(c).ToProjectNamed(c.AccountProject(), naming)
		}})
	}
	if like.Domain != nil && c.Has(check.World) {
		domain, naming := c.Domain(check.DefaultDomain), v3.ByNameAndDomainName
		ref := v3.Ref{Name: domain.Name}
		if like.Domain.ID != "" {
			ref, naming = v3.Ref{ID: domain.ID}, v3.ByID
		}
		plain = append(plain, plainLogin{namingRule(c, naming, domainRule), keepsScopeRule, func(c *check.C) v3.Login {
			return unscopedLogin(c).To(v3.Scope{Domain: &ref})
		}})
	}
	if like.System != nil {
		plain = append(plain, plainLogin{systemLoginRule, systemLoginRule, func(c *check.C) v3.Login { return systemLogin(c, c.User(check.Admin)) }})
	}
	return plain
}

// legalNaming is that of a reference, unless it is one that no server has to take.
func legalNaming(c *check.C, ref v3.Ref) v3.Naming {
	if naming := ref.Naming(); naming.Name != v3.ByNameAlone.Name {
		return naming
	}
	return userNaming(c)
}

// namingRule is the requirement on naming users, if the server refuses even a user who is named in that way.
func namingRule(c *check.C, naming v3.Naming, otherwise reports.RequirementID) reports.RequirementID {
	if cachedLogin(c, v3.AsUserNamed(c.Account(), naming)).IsFault() {
		return passwordRule
	}
	return otherwise
}
