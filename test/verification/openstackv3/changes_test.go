package openstackv3

import (
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/test/verification/mutation"
	"github.com/keystone-conformance/keystone-conformance/test/verification/tree"
)

// tokenKind tells a kind of token by its body.
type tokenKind struct {
	name string
	is   func(body *tree.Node) bool
}

const trustInToken = "token.OS-TRUST:trust"

func hasMethod(body *tree.Node, method string) bool {
	return slices.ContainsFunc(body.Select("token.methods.*"), func(m *tree.Node) bool { return m.Text == method })
}

var (
	anyToken        = tokenKind{"a token", func(*tree.Node) bool { return true }}
	unscopedToken   = tokenKind{"an unscoped token", func(b *tree.Node) bool { return !b.Has("token.roles") }}
	domainToken     = tokenKind{"a domain token", func(b *tree.Node) bool { return b.Has("token.domain") }}
	systemToken     = tokenKind{"a system token", func(b *tree.Node) bool { return b.Has("token.system") }}
	rescopedToken   = tokenKind{"a re-scoped token", func(b *tree.Node) bool { return hasMethod(b, "token") }}
	credentialToken = tokenKind{"an application credential's token", func(b *tree.Node) bool { return b.Has("token.application_credential") }}
	ec2Token        = tokenKind{"an EC2 key's token", func(b *tree.Node) bool { return hasMethod(b, "ec2credential") }}
	trustToken      = tokenKind{"a trust's token", func(b *tree.Node) bool { return b.Has(trustInToken) }}
	trusteeToken    = tokenKind{"a trustee's own token", func(b *tree.Node) bool { return b.Get(trustInToken+".impersonation") == "false" }}
	trustorToken    = tokenKind{"an impersonating token", func(b *tree.Node) bool { return b.Get(trustInToken+".impersonation") == "true" }}

	specialTokens = []tokenKind{unscopedToken, domainToken, systemToken, rescopedToken, credentialToken, ec2Token, trusteeToken}

	// The kinds that depend on each thing that can change.
	tokensOnProject = []tokenKind{anyToken, rescopedToken, credentialToken, ec2Token, trusteeToken}
	tokensOfProject = slices.Concat(tokensOnProject, []tokenKind{trustorToken})
	tokensOfUser    = slices.Concat(tokensOfProject, []tokenKind{unscopedToken, domainToken, systemToken})
	tokensWithRole  = slices.Concat(tokensOnProject, []tokenKind{domainToken, systemToken})
)

// edit changes the responses that show a token of the kind.
func (k tokenKind) edit(edit func(*mutation.Response)) mutation.Bug {
	return mutation.OnSuccess(func(r *mutation.Response) {
		if r.Has("token") && k.is(r.Node) {
			edit(r)
		}
	})
}

// tokenUse is a place where a token is presented.
type tokenUse struct {
	where mutation.Condition
	place string
}

var (
	asSubject = tokenUse{validation, subjectHeader}
	inHead    = tokenUse{head, subjectHeader}
	otherUses = []tokenUse{
		inHead,
		{named("as the caller", validation), callerHeader},
		{named("in a login", login), tokenID},
		{mutation.Where("in v2.0", func(c *mutation.Call) bool { return strings.HasPrefix(c.Path, "/v2.0/tokens/") }), "/v2.0/tokens/"},
	}
)

// outlives remembers each token of a kind that it validates. Once the change has come, it takes those for valid in one
// use, whatever the fake says.
func outlives(change mutation.Condition, kind tokenKind, use tokenUse) mutation.Bug {
	return func(c *mutation.Call) *mutation.Response {
		if change.Holds(c) {
			c.Memory["changed"] = "yes"
		}
		if c.Memory["changed"] == "" {
			r := c.Forward()
			if validation.Holds(c) && r.OK() && kind.is(r.Node) {
				c.Memory[c.TokenIn(subjectHeader)] = r.Body()
			}
			return r
		}
		body, known := c.Memory[c.TokenIn(use.place)]
		if !known || !use.where.Holds(c) {
			return c.Forward()
		}
		live, _ := c.Fake.Token("conformance-member", "conformance-alpha")
		c.PutToken(use.place, live)
		r := c.Forward()
		if use.place == subjectHeader {
			r.SetBody(body)
		}
		return r
	}
}

func addOutlives(m *mutation.Mutants, id reports.RequirementID, change mutation.Condition, kinds ...tokenKind) {
	for _, kind := range kinds {
		m.Add(id, fmt.Sprintf("lets %s outlive a change [%s]", kind.name, change.Name), outlives(change, kind, asSubject))
	}
}

// repeatsLogins answers a login as it did the first time.
func repeatsLogins(c *mutation.Call) *mutation.Response {
	key, r := "login "+c.Get("credentials.access")+c.Get(credential+".id")+c.Get(trustID), c.Forward()
	if c.Method != http.MethodPost || key == "login " || isAdminAPI.Holds(c) {
		return r
	}
	if body, seen := c.Memory[key]; seen {
		r.Status = http.StatusCreated
		r.Header.Set(subjectHeader, c.AdminToken())
		r.SetBody(body)
	} else if r.OK() {
		c.Memory[key] = r.Body()
	}
	return r
}

func addChangeMutants(m *mutation.Mutants) {
	const prefix = "openstack-v3.change."
	m.Add("openstack-v3.admin-api.throwaways", "cannot create a user", mutation.Refuses(http.StatusInternalServerError).Only(adminCall("", http.MethodPost, "/users")))

	addOutlives(m, prefix+"password", passwordChangedByUser, tokensOfUser...)
	addOutlives(m, prefix+"password", passwordChangedByAdmin, tokensOfUser...)
	m.Add(prefix+"password", "still takes the old password", letsIn.Only(byPassword))

	addOutlives(m, prefix+"user-disabled", disabling("user"), tokensOfUser...)
	m.Add(prefix+"user-disabled", "revives tokens when the user is enabled",
		outlives(mutation.Where("", func(c *mutation.Call) bool { return c.Get("user.enabled") == "true" }), anyToken, asSubject))
	m.Add(prefix+"user-disabled", "lets a disabled user's key or credential log in", repeatsLogins).OncePer(mutation.BodyHas("credentials"), mutation.BodyHas(credential))

	addOutlives(m, prefix+"user-deleted", deletion("user"), tokensOfUser...)
	for _, use := range otherUses {
		m.Add(prefix+"user-deleted", "takes a deleted user's token ["+use.where.Name+"]", outlives(deletion("user"), anyToken, use))
	}
	for _, kind := range specialTokens {
		m.Add(prefix+"user-deleted", "lets HEAD take "+kind.name, outlives(deletion("user"), kind, inHead))
	}

	addOutlives(m, prefix+"project", disabling("project"), tokensOfProject...)
	addOutlives(m, prefix+"project", deletion("project"), tokensOfProject...)
	m.Add(prefix+"project", "lets an EC2 key of a disabled project log in", mutation.Bug(repeatsLogins).Only(mutation.BodyHas("credentials")))
	addOutlives(m, prefix+"domain", userDomainDisabled, tokensOfUser...)
	addOutlives(m, prefix+"domain", projectDomainDisabled, tokensOfProject...)

	addOutlives(m, prefix+"role", oneGrantWithdrawn, tokensOnProject...)
	addOutlives(m, prefix+"role", inheritedGrantWithdrawn, tokensOnProject...)
	addOutlives(m, prefix+"role", domainGrantWithdrawn, domainToken)
	addOutlives(m, prefix+"role", systemGrantWithdrawn, systemToken)
	for _, loss := range []mutation.Condition{lastGrantWithdrawn, deletion("role"), implicationDeleted} {
		addOutlives(m, prefix+"role", loss, tokensWithRole...)
	}
	m.Add(prefix+"role", "keeps a lost role for the next login", repeatsLogins).OncePer(mutation.BodyHas("credentials"), mutation.BodyHas(credential))
	for _, loss := range []mutation.Condition{groupLeft, deletion("group"), groupGrantWithdrawn} {
		addOutlives(m, prefix+"group", loss, tokensWithRole...)
	}

	addOutlives(m, prefix+"application-credential", credentialDeleted, anyToken)
	m.Add(prefix+"application-credential", "lets a deleted credential log in", repeatsLogins)
	m.Add(prefix+"ec2-key", "lets a deleted key log in", repeatsLogins)
	addOutlives(m, prefix+"trust", trustDeleted, anyToken)
	m.Add(prefix+"trust", "lets a deleted trust log in", repeatsLogins)
}

func addBystanderMutants(m *mutation.Mutants) {
	endsAll := mutation.After(func(c *mutation.Call, _ *mutation.Response) { c.Fake.RevokeAll() })
	m.Add("openstack-v3.change.spares-others", "ends every token", endsAll).
		OncePer(disabling("user"), deletion("project"), oneGrantWithdrawn, groupLeft, credentialDeleted)
	m.Add("openstack-v3.change.harmless", "ends every token when a project is updated", endsAll.Only(adminCall("", http.MethodPatch, "/projects/*")))
}

func addLifetimeMutants(m *mutation.Mutants) {
	wasValidated := mutation.Where("", func(c *mutation.Call) bool { return head.Holds(c) && len(c.Memory) > 0 })
	for _, kind := range specialTokens {
		m.Add("openstack-v3.expiry.any-kind", "never lets "+kind.name+" expire", outlives(wasValidated, kind, asSubject))
	}
	for name, isSame := range map[string]func(issued, sent string) bool{
		"padding": func(issued, sent string) bool { return sent == issued+"==" },
		"case":    func(issued, sent string) bool { return sent == strings.ToUpper(issued) },
		"spare bits": func(issued, sent string) bool {
			return len(sent) == len(issued) && sent[:len(sent)-1] == issued[:len(issued)-1]
		},
	} {
		m.Add("openstack-v3.revoke.any-spelling", "remembers a revocation by the token's text ["+name+"]", mutation.Chain(mutation.RecordsTokens,
			mutation.Before(func(c *mutation.Call) {
				for issued := range c.Memory {
					if sent := c.TokenIn(subjectHeader); issued != "" && sent != issued && isSame(issued, sent) {
						c.PutToken(subjectHeader, c.AdminToken())
					}
				}
			})))
	}
	m.Add("openstack-v3.rescope.audit-chain", "names the parent, and not the first token", mutation.After(func(c *mutation.Call, r *mutation.Response) {
		r.Set("token.audit_ids.1", c.LookUp(c.Get(tokenID)).Get("token.audit_ids.0"))
	}).Only(byToken))
}
