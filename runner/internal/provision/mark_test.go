package provision

import (
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/admin"
)

func TestOnlyTheWholeMarkClaimsAResource(t *testing.T) {
	mark, other := NewMark(), NewMark()
	name := "conformance-member" + mark.Suffix()
	for resource, want := range map[admin.Resource]bool{
		{Name: name, Description: mark.description()}:            true,
		{ID: fixtures.ID(name), Description: mark.description()}: true, // a region
		{Name: name}: false,
		{Name: name, Description: other.description()}:                  false,
		{Name: name, Description: mark.description() + " Keep this."}:   false,
		{Name: "conformance-member", Description: mark.description()}:   false,
		{Name: "kept" + mark.Suffix(), Description: mark.description()}: false,
	} {
		if got, ours := markOf(resource); ours != want || ours && got != mark {
			t.Errorf("%+v: read %+v, ours %t, want %t", resource, got, ours, want)
		}
	}
}
