package suggest_test

import (
	"testing"

	"github.com/keystone-conformance/keystone-conformance/internal/suggest"
)

func TestClosest(t *testing.T) {
	candidates := []string{"", "r", "id", "name", "projects", "project", "public_url"}
	for word, want := range map[string]string{
		"namee": "name", "NAME": "name", "projct": "project", "publicURL": "public_url", "colour": "", "x": "",
	} {
		if got, ok := suggest.Closest(word, candidates); got != want || ok != (want != "") {
			t.Errorf("%q: got %q, %t; want %q", word, got, ok, want)
		}
	}
}
