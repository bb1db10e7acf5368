package sloppy

import (
	"encoding/json"
	"net/http"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// NamesOnly is a v2.0 server that finds a tenant by its name alone. It also lets a disabled user in, answers a body
// that it cannot read with 500, and knows nothing of XML or of discovery.
func NamesOnly() http.Handler {
	s, routes := newStore(), http.NewServeMux()
	routes.HandleFunc("POST /v2.0/tokens", func(w http.ResponseWriter, r *http.Request) {
		var request struct {
			Auth struct {
				PasswordCredentials  struct{ Username, Password string }
				TenantName, TenantID string
			}
		}
		if err := json.NewDecoder(r.Body).Decode(&request); err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
			return
		}
		auth := request.Auth
		user, ok := find(s.Users, func(u fixtures.User) bool {
			return u.Domain == fixtures.DefaultDomain && u.Name == auth.PasswordCredentials.Username && string(u.Password) == auth.PasswordCredentials.Password
		})
		granted := newSession(user, "password")
		granted.project, _ = find(s.Projects, func(p fixtures.Project) bool { return p.Name == auth.TenantName })
		if !ok || auth.TenantName+auth.TenantID != "" && !s.mayUse(granted) {
			refuse(w, http.StatusUnauthorized)
			return
		}
		reply(w, http.StatusOK, s.v2Access(r, s.issue(granted), granted))
	})
	routes.HandleFunc("GET /v2.0/tokens/{id}", func(w http.ResponseWriter, r *http.Request) {
		caller, callerKnown := s.lookUp(r.Header.Get("X-Auth-Token"))
		subject, subjectKnown := s.lookUp(r.PathValue("id"))
		switch tenant := fixtures.ID(r.FormValue("belongsTo")); {
		case !callerKnown:
			refuse(w, http.StatusUnauthorized)
		case caller.user.Name != "conformance-admin":
			refuse(w, http.StatusForbidden)
		case !subjectKnown, tenant != "" && tenant != subject.project.ID:
			refuse(w, http.StatusNotFound)
		default:
			reply(w, http.StatusOK, s.v2Access(r, r.PathValue("id"), subject))
		}
	})
	return routes
}

func (s *store) v2Access(r *http.Request, id string, of session) object {
	token, catalog := object{"id": id, "expires": of.expires.Format(time.RFC3339)}, []object{}
	if of.project.ID != "" {
		token["tenant"] = object{"id": of.project.ID, "name": of.project.Name}
		endpoint := object{"region": "RegionOne", "publicURL": "http://" + r.Host + "/v2.0"}
		catalog = append(catalog, object{"type": "identity", "name": "Identity", "endpoints": []object{endpoint}})
	}
	user := object{"id": of.user.ID, "name": of.user.Name, "roles": s.roles(of)}
	return object{"access": object{"token": token, "user": user, "serviceCatalog": catalog}}
}
