package check

import (
	"testing"

	"github.com/onsi/gomega"
)

func TestAListIsFaultedForWhatItLacks(t *testing.T) {
	for want, wanted := range map[string][]string{
		`a list with "c"`:            {"a", "b", "c"},
		`a list with "c" and 1 more`: {"c", "a", "d"},
		`at least ["a", "a"]`:        {"a", "a"},
	} {
		if got := expectation(gomega.ContainElements(wanted), []string{"a", "b"}); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
