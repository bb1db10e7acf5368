package admin

import (
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// AsDomainAdmin returns the API as a throwaway administrator of a throwaway domain uses it. Keystone checks the caller's
// token in every request, and a domain token takes it a quarter less time than a project token. A call that is refused is
// repeated as conformance-admin, who also stands in where a domain's administrator cannot validate every token.
func (a *API) AsDomainAdmin(domain check.Domain) *API {
	login := check.Once(a.c, "administrator of "+domain.ID, func() *v3.Login { return a.newDomainAdmin(domain) })
	if login == nil {
		return a
	}
	return &API{c: a.c, domainAdmin: login, fallback: a}
}

// newDomainAdmin returns the administrator's login, or nil if it is of no use.
func (a *API) newDomainAdmin(domain check.Domain) *v3.Login {
	role, found := a.adminRole()
	if !found {
		return nil
	}
	user := a.NewUser(domain)
	if a.Try(http.MethodPut, Grant{Role: role, To: User(user), On: Domain(domain)}.Path(), "").IsFault() {
		return nil
	}
	login := v3.AsUserNamed(user, v3.ByID).To(v3.Scope{Domain: &v3.Ref{ID: domain.ID}})
	caller := check.Token(a.sendLogin(login).Header.Get(subjectHeader))
	if caller == "" {
		return nil
	}
	// A refusal to validate would pass for a token that has ended. So the subject is the one most likely to be refused.
	validation := check.Request{Method: http.MethodGet, Path: v3.TokensPath}.Accepting(check.JSON).As(caller)
	if a.c.Send(validation.With(subjectHeader, string(a.Token()))).Status != http.StatusOK {
		return nil
	}
	return &login
}

func (a *API) adminRole() (role fixtures.Role, found bool) {
	for _, held := range a.logIn(v3.ByID).Node.All("token.roles") {
		if strings.EqualFold(held.At("name").Text(), "admin") {
			return fixtures.Role{ID: fixtures.ID(held.At("id").Text())}, true
		}
	}
	return role, false
}
