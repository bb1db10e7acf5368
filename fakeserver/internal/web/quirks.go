package web

import (
	"fmt"
	"slices"
	"strings"
)

// Quirk is a departure from the usual reply that some real server has made.
type Quirk string

// Quirks that the toolkit applies to every route.
const (
	LowercaseHeaders   Quirk = "lowercase-headers"
	JSONCharset        Quirk = "json-charset"
	LongTokens         Quirk = "long-tokens"
	CaseSensitiveNames Quirk = "case-sensitive-names"
)

// Quirks that each API applies to its own bodies.
const (
	NanosecondTimes   Quirk = "nanosecond-times"
	V2ExpiresFraction Quirk = "v2-expires-fraction"
	V2ExpiresOffset   Quirk = "v2-expires-offset"
	RegionIDOnly      Quirk = "region-id-only"
	NullRegion        Quirk = "null-region"
	EmptyService      Quirk = "empty-service"
	NamelessService   Quirk = "nameless-service"
	ExtraKeys         Quirk = "extra-keys"
	SwiftNoContent    Quirk = "swift-204"
	V2ErrorFaults     Quirk = "v2-error-faults"
	ZonelessTimes     Quirk = "zoneless-times"
)

// Quirks lists them all.
var Quirks = []Quirk{
	LowercaseHeaders, JSONCharset, LongTokens, NanosecondTimes, V2ExpiresFraction, V2ExpiresOffset, RegionIDOnly,
	NullRegion, EmptyService, NamelessService, ExtraKeys, SwiftNoContent, CaseSensitiveNames, V2ErrorFaults, ZonelessTimes,
}

// ExtraKey is the key that ExtraKeys adds, and EmptyServiceName the id, name and type of what EmptyService adds.
const (
	ExtraKey         = "VENDOR-EXT:note"
	EmptyServiceName = "empty"
)

// SetQuirks switches these quirks on and all others off.
func (s *Site) SetQuirks(quirks []Quirk) error {
	for _, quirk := range quirks {
		if !slices.Contains(Quirks, quirk) {
			return fmt.Errorf("unknown quirk %q: choose from %s", quirk, Quirks)
		}
	}
	s.quirks.Store(new(slices.Clone(quirks)))
	s.Store.PadTokens(slices.Contains(quirks, LongTokens))
	s.Store.MatchCase(slices.Contains(quirks, CaseSensitiveNames))
	return nil
}

// Quirks returns the quirks that are on. Do not change the result.
func (s *Site) Quirks() []Quirk {
	if quirks := s.quirks.Load(); quirks != nil {
		return *quirks
	}
	return nil
}

// Quirk reports whether a quirk is on.
func (x *Exchange) Quirk(quirk Quirk) bool { return slices.Contains(x.site.Quirks(), quirk) }

func (x *Exchange) applyHeaderQuirks() {
	header := x.Header()
	if x.Quirk(JSONCharset) && header.Get("Content-Type") == JSONType {
		header.Set("Content-Type", JSONType+"; charset=UTF-8")
	}
	if !x.Quirk(LowercaseHeaders) {
		return
	}
	// net/http would add its own copy of a standard header that it cannot find.
	for name, values := range header {
		if strings.HasPrefix(name, "X-") {
			delete(header, name)
			header[strings.ToLower(name)] = values
		}
	}
}
