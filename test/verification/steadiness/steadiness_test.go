package steadiness

import (
	"testing"

	"github.com/keystone-conformance/keystone-conformance/reports"
)

func TestTwoRunsAgainstOneFake(t *testing.T) {
	for _, profile := range reports.Profiles() {
		t.Run(string(profile), func(t *testing.T) { Repeat(t, profile, 2) })
	}
}
