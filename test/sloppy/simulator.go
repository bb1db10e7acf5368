package sloppy

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// Simulator is a v3 server that was written to get a client past its login. It accepts any password, sends "" for
// password_expires_at, and has no route but those to issue and validate a token.
func Simulator() http.Handler {
	s, routes := newStore(), http.NewServeMux()
	answer := func(w http.ResponseWriter, r *http.Request, status int, id string, of session) {
		token := s.v3Token(r, of, v3Time)
		token["user"].(object)["password_expires_at"] = ""
		w.Header().Set("X-Subject-Token", id)
		reply(w, status, object{"token": token})
	}
	routes.HandleFunc("POST /v3/auth/tokens", func(w http.ResponseWriter, r *http.Request) {
		granted, refusal := s.v3Login(r, func(fixtures.User, fixtures.Secret) bool { return true })
		if refusal != 0 {
			refuse(w, refusal)
			return
		}
		answer(w, r, http.StatusCreated, s.issue(granted), granted)
	})
	routes.HandleFunc("GET /v3/auth/tokens", func(w http.ResponseWriter, r *http.Request) {
		id := r.Header.Get("X-Subject-Token")
		if _, known := s.lookUp(r.Header.Get("X-Auth-Token")); !known {
			refuse(w, http.StatusUnauthorized)
		} else if subject, known := s.lookUp(id); !known {
			refuse(w, http.StatusNotFound)
		} else {
			answer(w, r, http.StatusOK, id, subject)
		}
	})
	return routes
}
