package fakeserver

import "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"

// Quirk is something that a real server has done, and that has broken a real client. All are off by default.
type Quirk string

// The quirks.
const (
	// LowercaseHeaders spells X-Subject-Token and the other X- headers in lower case.
	LowercaseHeaders = Quirk(web.LowercaseHeaders)
	// JSONCharset adds "; charset=UTF-8" to the Content-Type.
	JSONCharset = Quirk(web.JSONCharset)
	// LongTokens issues tokens of 4,700 bytes.
	LongTokens = Quirk(web.LongTokens)
	// NanosecondTimes gives times nine fractional digits.
	NanosecondTimes = Quirk(web.NanosecondTimes)
	// V2ExpiresFraction gives v2.0's "expires" a fraction where it has none, and takes it away where it has one.
	V2ExpiresFraction = Quirk(web.V2ExpiresFraction)
	// V2ExpiresOffset writes v2.0's "expires" with an offset in place of Z.
	V2ExpiresOffset = Quirk(web.V2ExpiresOffset)
	// RegionIDOnly leaves "region" out of v3 endpoints, in the OpenStack dialect.
	RegionIDOnly = Quirk(web.RegionIDOnly)
	// NullRegion makes every endpoint's region null.
	NullRegion = Quirk(web.NullRegion)
	// EmptyService adds a service with no endpoints to the catalog.
	EmptyService = Quirk(web.EmptyService)
	// NamelessService leaves the services' names out of the catalog.
	NamelessService = Quirk(web.NamelessService)
	// ExtraKeys adds a vendor's key to token bodies.
	ExtraKeys = Quirk(web.ExtraKeys)
	// SwiftNoContent answers a Swift v1 login with 204.
	SwiftNoContent = Quirk(web.SwiftNoContent)
	// CaseSensitiveNames matches names only exactly, as Keystone does on PostgreSQL and SQLite.
	CaseSensitiveNames = Quirk(web.CaseSensitiveNames)
	// V2ErrorFaults sends v2.0's faults as Kilo did, under "error" and always in JSON, in the OpenStack dialect.
	V2ErrorFaults = Quirk(web.V2ErrorFaults)
	// ZonelessTimes writes a token's times in UTC without saying so.
	ZonelessTimes = Quirk(web.ZonelessTimes)
)

// SetQuirks switches these quirks on, and all others off.
func (f *Fake) SetQuirks(quirks ...Quirk) error { return f.control.Site.SetQuirks(webQuirks(quirks)) }

func webQuirks(quirks []Quirk) []web.Quirk {
	converted := make([]web.Quirk, len(quirks))
	for i, quirk := range quirks {
		converted[i] = web.Quirk(quirk)
	}
	return converted
}
