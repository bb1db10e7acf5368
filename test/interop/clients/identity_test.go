package clients

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"time"
)

var httpClient = &http.Client{Timeout: time.Minute}

type named struct{ ID, Name string }

// tokenBody is what these tests read of a v3 or a v2.0 token.
type tokenBody struct {
	Token struct {
		User, Project named
	}
	Access struct {
		Token struct {
			ID     string
			Tenant named
		}
	}
}

type reply struct {
	status int
	header http.Header
	body   []byte
}

// send makes the requests that are a service's part, not a client's.
func send(method, url string, header http.Header, body []byte) (reply, error) {
	request, err := http.NewRequest(method, url, bytes.NewReader(body))
	if err != nil {
		return reply{}, err
	}
	request.Header = header
	response, err := httpClient.Do(request)
	if err != nil {
		return reply{}, err
	}
	defer response.Body.Close()
	received, err := io.ReadAll(response.Body)
	return reply{response.StatusCode, response.Header, received}, err
}

func (r reply) token() (body tokenBody, err error) {
	if r.status != http.StatusOK {
		return body, fmt.Errorf("the identity server answered %d: %s", r.status, r.body)
	}
	err = json.Unmarshal(r.body, &body)
	return body, err
}

func fetchToken(url string, header http.Header) (tokenBody, error) {
	answer, err := send(http.MethodGet, url, header, nil)
	if err != nil {
		return tokenBody{}, err
	}
	return answer.token()
}

func (c *cloud) validateV3(token string) (projectID string, err error) {
	header := http.Header{"X-Auth-Token": {c.serviceToken}, "X-Subject-Token": {token}}
	body, err := fetchToken(c.v3()+"/auth/tokens?nocatalog", header)
	return body.Token.Project.ID, err
}

func (c *cloud) validateHP(token string) (projectID string, err error) {
	body, err := fetchToken(c.v2()+"/tokens/"+token, http.Header{})
	return body.Access.Token.Tenant.ID, err
}
