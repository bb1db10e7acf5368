package v3

import (
	"maps"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

// SendToken replies with a token's header and body.
func SendToken(x *web.Exchange, status int, token *identity.Token) error {
	e := x.Encoder()
	e.Object("", func() {
		e.Object("token", func() {
			writeProof(x, e, token)
			if token.Scope.Kind == identity.Unscoped || x.Query().Has("nocatalog") {
				writeAuthority(e, token)
			} else {
				x.Shared(e, token.View, func() {
					writeAuthority(e, token)
					writeCatalog(x, e, token)
				})
			}
			writeExtraKey(x, e)
		})
	})
	x.SetHeader(subjectHeader, token.ID)
	return x.Send(status, web.JSONType, e.Bytes())
}

func writeProof(x *web.Exchange, e *web.Encoder, token *identity.Token) {
	writeMethods(e, "methods", token.Methods, token.Federation)
	e.Array("audit_ids", func() {
		e.String("", token.AuditID.String())
		if token.AuditChain != (identity.AuditID{}) {
			e.String("", token.AuditChain.String())
		}
	})
	writeTimes(x, e, token.IssuedAt, token.ExpiresAt)
}

func writeMethods(e *web.Encoder, key string, methods identity.Methods, federation *identity.Federation) {
	e.Array(key, func() {
		for name := range methods.Names() {
			if federation != nil && name == identity.OpenIDMethod {
				name = string(federation.Protocol)
			}
			e.String("", name)
		}
	})
}

func writeTimes(x *web.Exchange, e *web.Encoder, issued, expires time.Time) {
	digits := 6
	if x.Quirk(web.NanosecondTimes) {
		digits = 9
	}
	e.Time("issued_at", issued, digits)
	e.Time("expires_at", expires, digits)
}

func writeAuthority(e *web.Encoder, token *identity.Token) {
	writeUser(e, token)
	writeScope(e, token)
	writeDelegation(e, token)
	writeServiceProviders(e, token.ServiceProviders)
}

func writeUser(e *web.Encoder, token *identity.Token) {
	e.Object("user", func() {
		writeUserNames(e, token.User, token.UserDomain)
		if token.Federation.IsEphemeral() {
			writeFederation(e, token.Federation)
		} else {
			e.Null("password_expires_at")
		}
	})
}

func writeUserNames(e *web.Encoder, user *identity.User, domain *identity.Domain) {
	e.String("id", string(user.ID))
	e.String("name", user.Name)
	writeNamed(e, "domain", domain.ID, domain.Name)
}

func writeScope(e *web.Encoder, token *identity.Token) {
	switch token.Scope.Kind {
	case identity.ProjectScope:
		e.Object("project", func() {
			e.String("id", string(token.Project.ID))
			e.String("name", token.Project.Name)
			writeNamed(e, "domain", token.Domain.ID, token.Domain.Name)
		})
		if token.Trust == nil {
			e.Bool("is_domain", false)
		}
	case identity.DomainScope:
		writeNamed(e, "domain", token.Domain.ID, token.Domain.Name)
	case identity.SystemScope:
		e.Object("system", func() { e.Bool("all", true) })
	default:
		return
	}
	e.Array("roles", func() {
		for _, role := range token.Roles {
			if token.Trust == nil && !token.Federation.IsEphemeral() {
				writeNamed(e, "", role.ID, role.Name)
			} else {
				e.Value("", RoleBody(role))
			}
		}
	})
}

// RoleBody is a role in full, without its links, as the admin API and trust-scoped and federated tokens show it.
func RoleBody(role *identity.Role) map[string]any {
	options := identity.Attributes{}
	maps.Copy(options, role.Options)
	body := map[string]any{"description": nil, "domain_id": nil}
	maps.Copy(body, role.Extra)
	body["id"], body["name"], body["options"] = role.ID, role.Name, options
	if role.Domain != "" {
		body["domain_id"] = role.Domain
	}
	return body
}

func writeDelegation(e *web.Encoder, token *identity.Token) {
	if trust := token.Trust; trust != nil {
		e.Object(trustKey, func() {
			e.String("id", string(trust.ID))
			writeID(e, "trustor_user", trust.Trustor)
			writeID(e, "trustee_user", trust.Trustee)
			e.Bool("impersonation", trust.Impersonation)
		})
	}
	if access := token.AccessToken; access != nil {
		e.Object("OS-OAUTH1", func() {
			e.String("access_token_id", string(access.ID))
			e.String("consumer_id", string(access.Consumer))
		})
	}
	if credential := token.ApplicationCredential; credential != nil {
		e.Object("application_credential", func() {
			e.String("id", string(credential.ID))
			e.String("name", credential.Name)
			e.Bool("restricted", !credential.Unrestricted)
			writeAccessRules(e, credential.AccessRules)
		})
	}
}

func writeAccessRules(e *web.Encoder, rules []identity.AccessRule) {
	if len(rules) == 0 {
		return
	}
	e.Array("access_rules", func() {
		for _, rule := range rules {
			e.Object("", func() {
				e.String("id", string(rule.ID))
				e.String("service", rule.Service)
				e.String("method", rule.Method)
				e.String("path", rule.Path)
			})
		}
	})
}

func writeID(e *web.Encoder, key string, id identity.ID) {
	e.Object(key, func() { e.String("id", string(id)) })
}

func writeNamed(e *web.Encoder, key string, id identity.ID, name string) {
	e.Object(key, func() {
		e.String("id", string(id))
		e.String("name", name)
	})
}

func writeExtraKey(x *web.Exchange, e *web.Encoder) {
	if x.Quirk(web.ExtraKeys) {
		e.String(web.ExtraKey, "clients must ignore keys that they do not know")
	}
}
