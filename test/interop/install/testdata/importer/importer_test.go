package importer

import (
	"net/http"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
)

func TestTheFakeAcceptsItsToken(t *testing.T) {
	fake := fakeserver.Start(t)
	token, err := fake.Token("demo", "demo")
	if err != nil {
		t.Fatal(err)
	}
	request, err := http.NewRequest(http.MethodGet, fake.URL+"/v3/auth/catalog", nil)
	if err != nil {
		t.Fatal(err)
	}
	request.Header.Set("X-Auth-Token", token)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		t.Errorf("got %s", response.Status)
	}
}
