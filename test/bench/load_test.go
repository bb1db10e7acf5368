package main

import (
	"strings"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
)

// A refusal is quicker than a login, so counting one would flatter the fake.
func TestLoadCountsOnlyWhatTheFakeAccepted(t *testing.T) {
	fake := fakeserver.Start(t, fakeserver.WithWorld(worldOf(1)))
	tokens, err := issueTokens(fake.Fake, 1, 1)
	if err != nil {
		t.Fatal(err)
	}
	for request, wantErr := range map[string]bool{
		string(loginRequest(userName(0))):             false,
		string(validateRequest(tokens[0], tokens[0])): false,
		string(loginRequest("nobody")):                true,
	} {
		fake.ClearRequests()
		for err = nil; err == nil && fake.Count("", "") == 0; { // on a busy machine a turn can end before it has begun
			_, err = load{strings.TrimPrefix(fake.URL, "http://"), [][]byte{[]byte(request)}}.rate(20 * time.Millisecond)()
		}
		if (err != nil) != wantErr {
			t.Errorf("%.20q: got %v", request, err)
		}
	}
}
