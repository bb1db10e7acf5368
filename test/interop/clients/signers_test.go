//go:build interop

package clients

import (
	"encoding/json"
	"fmt"
	"net/http"
	"testing"
)

// querySigners make the signatures that every API takes.
var querySigners = []string{"boto 1", "boto 2", "keystoneclient 0", "keystoneclient 1", "keystoneclient 2"}

func TestEC2Signers(t *testing.T) {
	keys := sign(t, accessKey)
	for _, signer := range append([]string{"boto 4"}, querySigners...) {
		on(t, v3Servers, signer, func(t *testing.T, c *cloud) {
			answer := keys.forward(t, signer, c.v3()+"/ec2tokens", "credentials", c.serviceToken)
			c.checkSignedIn(t, signer, answer.header.Get("X-Subject-Token"))
		})
	}
}

func TestEC2SignersOnV2(t *testing.T) {
	checkSigners := func(t *testing.T, c *cloud, access, route string) {
		keys := sign(t, access)
		for _, signer := range querySigners {
			body, err := keys.forward(t, signer, c.v2()+route, "ec2Credentials", "").token()
			check(t, err)
			c.checkSignedIn(t, signer, body.Access.Token.ID)
		}
	}
	on(t, []server{openStackFake}, "ec2tokens", func(t *testing.T, c *cloud) { checkSigners(t, c, accessKey, "/ec2tokens") })
	on(t, []server{hpFake}, "ec2tokens", func(t *testing.T, c *cloud) {
		checkSigners(t, c, c.projectID+":"+accessKey, "/HP-IDM/v1.0/ec2tokens")
	})
}

func TestS3Signer(t *testing.T) {
	keys := sign(t, accessKey)
	on(t, v3Servers, "boto", func(t *testing.T, c *cloud) {
		body, err := keys.forward(t, "boto S3", c.v3()+"/s3tokens", "credentials", c.serviceToken).token()
		check(t, err)
		if body.Token.User.Name != userName || body.Token.Project.ID != c.projectID {
			t.Errorf("the request was signed by %+v, want %s in project %s", body.Token, userName, c.projectID)
		}
	})
}

func (c *cloud) checkSignedIn(t *testing.T, signer, token string) {
	t.Helper()
	if projectID, err := c.store.validate(token); projectID != c.projectID {
		t.Errorf("%s got a token for project %q (%v), want %s", signer, projectID, err, c.projectID)
	}
}

// signatures holds each signer's credentials, made with the right secret and with a wrong one.
type signatures struct{ right, wrong map[string]json.RawMessage }

func sign(t *testing.T, access string) (s signatures) {
	t.Helper()
	check(t, json.Unmarshal([]byte(run(t, nil, python, "testdata/sign.py", access, secretKey)), &s.right))
	check(t, json.Unmarshal([]byte(run(t, nil, python, "testdata/sign.py", access, "wrong")), &s.wrong))
	return s
}

// forward does a gateway's part. It expects a 401 for the wrong secret, and returns the 200 for the right one.
func (s signatures) forward(t *testing.T, signer, url, root, serviceToken string) reply {
	t.Helper()
	header := http.Header{"Content-Type": {"application/json"}}
	if serviceToken != "" {
		header.Set("X-Auth-Token", serviceToken)
	}
	post := func(credentials json.RawMessage, want int) reply {
		t.Helper()
		answer, err := send(http.MethodPost, url, header, fmt.Appendf(nil, `{%q: %s}`, root, credentials))
		check(t, err)
		if answer.status != want {
			t.Fatalf("%s: got %d, want %d\nsent %s\nreceived %s", signer, answer.status, want, credentials, answer.body)
		}
		return answer
	}
	post(s.wrong[signer], http.StatusUnauthorized)
	return post(s.right[signer], http.StatusOK)
}
