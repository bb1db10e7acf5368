package sloppy

import (
	"encoding/json"
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

const v3Time = "2006-01-02T15:04:05.000000Z"

// reference names a user or a project, by id or by name and domain.
type reference struct {
	ID       fixtures.ID
	Name     string
	Password fixtures.Secret
	Domain   struct {
		ID   fixtures.ID
		Name string
	}
}

func (r reference) matches(id fixtures.ID, name string, domain fixtures.Domain) bool {
	return r.ID == id || r.ID == "" && r.Name == name && (r.Domain.ID == domain.ID || r.Domain.Name == domain.Name)
}

type v3Request struct {
	Auth struct {
		Identity struct {
			Methods  []string
			Password struct{ User reference }
			Token    struct{ ID string }
		}
		Scope *struct{ Project reference }
	}
}

// v3Login returns the session that a request asks for, or else the status to refuse it with.
func (s *store) v3Login(r *http.Request, accepts func(user fixtures.User, password fixtures.Secret) bool) (granted session, refusal int) {
	var request v3Request
	if json.NewDecoder(r.Body).Decode(&request) != nil || len(request.Auth.Identity.Methods) == 0 {
		return granted, http.StatusBadRequest
	}
	var ok bool
	switch identity := request.Auth.Identity; strings.Join(identity.Methods, " ") {
	case "password":
		given := identity.Password.User
		user, found := find(s.Users, func(u fixtures.User) bool { return given.matches(u.ID, u.Name, s.domain(u.Domain)) })
		granted, ok = newSession(user, "password"), found && !user.Disabled && !s.domain(user.Domain).Disabled && accepts(user, given.Password)
	case "token":
		granted, ok = s.lookUp(identity.Token.ID)
		granted.project, granted.methods = fixtures.Project{}, []string{"token", "password"}
	}
	if scope := request.Auth.Scope; ok && scope != nil {
		granted.project, _ = find(s.Projects, func(p fixtures.Project) bool { return scope.Project.matches(p.ID, p.Name, s.domain(p.Domain)) })
		ok = s.mayUse(granted)
	}
	if !ok {
		return session{}, http.StatusUnauthorized
	}
	return granted, 0
}

// v3Token writes the session's times in the given layout.
func (s *store) v3Token(r *http.Request, of session, layout string) object {
	inDomain := func(id fixtures.ID, name string, domain fixtures.ID) object {
		return object{"id": id, "name": name, "domain": object{"id": domain, "name": s.domain(domain).Name}}
	}
	token := object{
		"methods": of.methods, "audit_ids": []string{of.auditID}, "user": inDomain(of.user.ID, of.user.Name, of.user.Domain),
		"issued_at": of.issued.Format(layout), "expires_at": of.expires.Format(layout),
	}
	if of.project.ID != "" {
		endpoint := object{"id": "1001", "interface": "public", "region": "RegionOne", "region_id": "RegionOne", "url": "http://" + r.Host + "/v3"}
		token["project"], token["roles"] = inDomain(of.project.ID, of.project.Name, of.project.Domain), s.roles(of)
		token["catalog"] = []object{{"id": "100", "type": "identity", "name": "Identity", "endpoints": []object{endpoint}}}
	}
	return token
}
