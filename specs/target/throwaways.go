package target

import (
	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/internal/newuser"
	"github.com/keystone-conformance/keystone-conformance/reports"
)

// AdminAPI is the optional feature whose specs create throwaways.
const AdminAPI reports.Feature = "admin-api"

// ThrowawayPrefix starts the name of every throwaway.
const ThrowawayPrefix = "conformance-tmp-"

// Throwaways says how the specs mark the resources that they create through the v3 admin API. Whoever builds the
// Target finds them by that mark and removes them, so a spec need not.
//
// Domains, projects, users, groups, roles, services and regions carry the mark. Anything else, such as a grant, a
// credential, a trust or an endpoint, must belong to one of those, and goes with it.
type Throwaways struct {
	// NameSuffix ends each name.
	NameSuffix string
	// Description is the whole description of each.
	Description string
	// NewPassword makes passwords that the server's policy takes. Nil means a form that nearly every policy does.
	NewPassword func() fixtures.Secret
}

// Password returns a new password for a throwaway user.
func (t Throwaways) Password() fixtures.Secret {
	if t.NewPassword == nil {
		return newuser.Password()
	}
	return t.NewPassword()
}

// Name returns the name for a throwaway. The label tells it from others of its kind.
func (t Throwaways) Name(label string) string { return ThrowawayPrefix + label + t.NameSuffix }

// RegionID is the id of the throwaway region, of which any others must be children. Regions cannot be looked up by
// name, so on a server that cuts its lists short only a known id finds one.
func (t Throwaways) RegionID() string { return t.Name("region") }
