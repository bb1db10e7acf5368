package check

import (
	"fmt"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// Feature is an optional part of an API.
type Feature struct {
	Name reports.Feature
	// Absent asks the server, and says how it showed that it lacks the feature. It returns nothing for any other
	// answer, a wrong one included, so that a broken feature fails.
	Absent func(*C) string
	// TriedThrough is another feature, without which the suite cannot tell whether the server has this one.
	TriedThrough *Feature
}

// NeedFeature ends the case as unsupported if the server lacks the feature.
func (c *C) NeedFeature(feature *Feature) {
	offered, declared := c.session.target.Features[feature.Name]
	if !declared && feature.TriedThrough != nil {
		c.NeedFeature(feature.TriedThrough)
	}
	defer func() { c.feature = feature.Name }() // last, since the probe may ask for another
	switch {
	case declared && !offered:
		c.unsupported(fmt.Sprintf("%s: declared absent in the target's features", feature.Name))
	case !declared:
		how := feature.Absent(c)
		c.flawRead = nil
		if how != "" {
			c.unsupported(fmt.Sprintf("%s: %s", feature.Name, how))
		}
	}
}

// Offers reports whether the server has a feature, for a spec that can do with or without it. It asks once a run.
func (c *C) Offers(feature *Feature) bool {
	if offered, declared := c.session.target.Features[feature.Name]; declared {
		return offered
	}
	return Once(c, "offers "+string(feature.Name), func() bool {
		return (feature.TriedThrough == nil || c.Offers(feature.TriedThrough)) && feature.Absent(c) == ""
	})
}

// EndUnlessDeclared ends the case as unsupported because the server lacks a part of a feature, unless the operator
// has declared that it has the feature.
func (c *C) EndUnlessDeclared(feature *Feature, how string) {
	if !c.session.target.Features[feature.Name] {
		c.unsupported(fmt.Sprintf("%s: %s", feature.Name, how))
	}
}

// Throwaways says how to mark what a spec creates on the target. It is nil where the suite may create nothing.
func (c *C) Throwaways() *target.Throwaways { return c.session.target.Throwaways }
