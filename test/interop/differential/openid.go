package differential

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// exchangeClaims replaces a request's Oidc- headers with a bearer token that has those claims.
func (s *session) exchangeClaims(request *http.Request) error {
	claims := map[string]string{}
	for header := range request.Header {
		if claim, ok := strings.CutPrefix(header, "Oidc-"); ok {
			claims[strings.ToLower(claim)] = request.Header.Get(header)
			request.Header.Del(header)
		}
	}
	if len(claims) == 0 {
		return nil
	}
	// Keystone gets no REMOTE_USER from a script, so the fake must not either.
	claims["preferred_username"] = ""
	name := fmt.Sprint("line-", s.sent)
	err := s.fake.Seed(&fixtures.World{
		OpenIDClients:  []fixtures.OpenIDClient{{ID: fixtures.ID(name)}},
		OpenIDAccounts: []fixtures.OpenIDAccount{{Name: name, Password: "pw", Claims: claims}},
	})
	if err != nil {
		return err
	}
	response, err := client.PostForm(s.url+"/_openid/token", url.Values{
		"grant_type": {"password"}, "client_id": {name}, "username": {name}, "password": {"pw"},
	})
	if err != nil {
		return err
	}
	defer response.Body.Close()
	var granted struct {
		AccessToken string `json:"access_token"`
	}
	err = json.NewDecoder(response.Body).Decode(&granted)
	request.Header.Set("Authorization", "Bearer "+granted.AccessToken)
	return err
}
