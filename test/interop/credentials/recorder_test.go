//go:build interop

package credentials

import (
	"encoding/json"
	"fmt"
	"net/http"
	"regexp"
	"sync"
)

// login is what a client asked of the server, in the terms of v3.
type login struct {
	// Folder is the path before the version.
	Folder   string
	Identity struct {
		Methods               []string
		Password, TOTP, Token *entity
		ApplicationCredential *entity `json:"application_credential"`
	}
	Scope scope
}

type entity struct {
	ID, Name, Password, Passcode, Secret string
	Domain, User                         *entity
}

type scope struct {
	Project, Domain *entity
	// Other is any other scope, as JSON.
	Other string
}

func (s *scope) UnmarshalJSON(data []byte) error {
	var known struct{ Project, Domain *entity }
	if json.Unmarshal(data, &known) == nil && (known.Project != nil || known.Domain != nil) {
		*s = scope{Project: known.Project, Domain: known.Domain}
		return nil
	}
	var other any
	err := json.Unmarshal(data, &other)
	s.Other = fmt.Sprint(other)
	return err
}

// recorder serves v2.0 and v3 below any folder, and refuses every login. Like Keystone today, it lists v3 alone.
type recorder struct {
	mu     sync.Mutex
	logins []login
}

var route = regexp.MustCompile(`^(.*?)(/v3|/v2\.0)?(/auth/tokens|/tokens)?/?$`)

func (rec *recorder) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	parts := route.FindStringSubmatch(r.URL.Path)
	folder, asked := parts[1], parts[2]
	w.Header().Set("Content-Type", "application/json")
	if r.Method == http.MethodPost {
		rec.record(r, folder, asked)
		http.Error(w, `{"error": {"code": 401, "message": "recorded"}}`, http.StatusUnauthorized)
		return
	}
	root := "http://" + r.Host + folder
	if r.TLS != nil {
		root = "https://" + r.Host + folder
	}
	version := func(path string) string {
		return fmt.Sprintf(`{"id": %q, "status": "stable", "links": [{"rel": "self", "href": %q}]}`, path[1:], root+path)
	}
	if asked == "" {
		fmt.Fprintf(w, `{"versions": {"values": [%s]}}`, version("/v3"))
	} else {
		fmt.Fprintf(w, `{"version": %s}`, version(asked))
	}
}

func (rec *recorder) record(r *http.Request, folder, version string) {
	var body struct {
		Auth struct {
			login
			v2Login
		}
	}
	_ = json.NewDecoder(r.Body).Decode(&body) // a value of the wrong type stays empty, and shows as a difference
	seen := body.Auth.login
	if version == "/v2.0" {
		seen = body.Auth.inV3()
	}
	seen.Folder = folder
	rec.mu.Lock()
	defer rec.mu.Unlock()
	rec.logins = append(rec.logins, seen)
}

// take returns the logins since it was last called.
func (rec *recorder) take() (logins []login) {
	rec.mu.Lock()
	defer rec.mu.Unlock()
	logins, rec.logins = rec.logins, nil
	return logins
}

type v2Login struct {
	PasswordCredentials  struct{ Username, UserID, Password string }
	Token                *entity
	TenantID, TenantName string
}

func (v2 v2Login) inV3() (v3 login) {
	inDefault := func(id, name string) *entity {
		if id != "" {
			return &entity{ID: id}
		}
		return &entity{Name: name, Domain: &entity{ID: "default"}}
	}
	if v2.Token != nil {
		v3.Identity.Methods, v3.Identity.Token = []string{"token"}, v2.Token
	} else {
		user := inDefault(v2.PasswordCredentials.UserID, v2.PasswordCredentials.Username)
		user.Password = v2.PasswordCredentials.Password
		v3.Identity.Methods, v3.Identity.Password = []string{"password"}, &entity{User: user}
	}
	if v2.TenantID+v2.TenantName != "" {
		v3.Scope.Project = inDefault(v2.TenantID, v2.TenantName)
	}
	return v3
}
