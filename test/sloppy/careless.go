package sloppy

import (
	"net/http"
	"slices"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// Careless is a v3 server that lets nobody in who should stay out, and gets the details wrong. It answers every success
// with 200, writes times as a database does, and calls an unknown token a bad request.
func Careless() http.Handler {
	s, routes := newStore(), http.NewServeMux()
	answer := func(w http.ResponseWriter, r *http.Request, id string, of session) {
		w.Header().Set("X-Subject-Token", id)
		reply(w, http.StatusOK, object{"token": s.v3Token(r, of, time.DateTime)})
	}
	routes.HandleFunc("POST /v3/auth/tokens", func(w http.ResponseWriter, r *http.Request) {
		granted, refusal := s.v3Login(r, func(user fixtures.User, password fixtures.Secret) bool { return password == user.Password })
		if refusal != 0 {
			refuse(w, refusal)
			return
		}
		answer(w, r, s.issue(granted), granted)
	})
	onToken := func(w http.ResponseWriter, r *http.Request) {
		id := r.Header.Get("X-Subject-Token")
		caller, callerKnown := s.lookUp(r.Header.Get("X-Auth-Token"))
		subject, subjectKnown := s.lookUp(id)
		trusted := slices.ContainsFunc(s.roles(caller), func(role object) bool { return role["name"] == "admin" || role["name"] == "service" })
		switch {
		case !callerKnown:
			refuse(w, http.StatusUnauthorized)
		case !subjectKnown:
			refuse(w, http.StatusBadRequest)
		case caller.user.ID != subject.user.ID && !trusted:
			refuse(w, http.StatusForbidden)
		case r.Method == http.MethodDelete:
			s.revoke(id)
		default:
			answer(w, r, id, subject)
		}
	}
	routes.HandleFunc("GET /v3/auth/tokens", onToken)
	routes.HandleFunc("DELETE /v3/auth/tokens", onToken)
	return routes
}
