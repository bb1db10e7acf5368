// Package check is what the specs are written in: the declaration of requirements, a raw HTTP client that validates
// every reply, assertions, and the users and controls of the target.
package check

import (
	"runtime"
	"strings"

	"github.com/onsi/ginkgo/v2/types"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

// Citation says where a requirement comes from.
type Citation string

// Document is the title of an API document.
type Document string

// Section cites a section of the document.
func (d Document) Section(heading string) Citation { return Citation(string(d) + ", " + heading) }

// Suite collects requirements in the order that they are declared. It holds a tree like Ginkgo's own, which
// specs.Register hands to Ginkgo and a Session runs without it.
type Suite struct {
	Requirements []*Requirement

	profile, operation *Container
	byID               map[reports.RequirementID]*Requirement
	shapeJudges        map[shapeOf]*Requirement
}

// Container is a Ginkgo container: a profile, or some requirements of one operation.
type Container struct {
	Text     string
	Location types.CodeLocation

	sharesWaits bool
	// waitersNeed is a user that the world must have for the waits to be shared.
	waitersNeed UserName
}

// Requirement is a rule of a profile, together with the cases that check it.
type Requirement struct {
	reports.Requirement
	// InProfile and InOperation are the containers around the requirement.
	InProfile, InOperation *Container
	Location               types.CodeLocation
	Cases                  []*Case

	suite        *Suite
	feature      *Feature
	shapes       []schemas.Schema
	guardsAccess bool
}

// Case is one check of a requirement, and becomes one Ginkgo spec.
type Case struct {
	Requirement *Requirement
	// Name is empty when the requirement has no other case.
	Name     string
	Location types.CodeLocation

	body func(*C)
	// setUp is the start of the body, if that may run ahead.
	setUp func(*C) (rest func())
	needs []reports.Need
}

// NewSuite returns an empty suite.
func NewSuite() *Suite {
	return &Suite{byID: map[reports.RequirementID]*Requirement{}, shapeJudges: map[shapeOf]*Requirement{}}
}

// Profile declares the requirements of a profile.
func (s *Suite) Profile(profile reports.Profile, declare func()) {
	s.profile = &Container{Text: string(profile), Location: types.NewCodeLocation(1)}
	declare()
	s.profile = nil
}

// Describe declares requirements that belong together. Their ids must all name the same operation.
func (s *Suite) Describe(text string, declare func()) {
	s.operation = &Container{Text: text, Location: locationInProfile()}
	declare()
	s.operation = nil
}

// locationInProfile is the line of the profile's own declaration that led here. Ginkgo runs containers in the order of
// their locations, so this makes it keep the profile's order, and not that of the file names.
func locationInProfile() (location types.CodeLocation) {
	callers := make([]uintptr, 16)
	frames := runtime.CallersFrames(callers[:runtime.Callers(2, callers)])
	for {
		frame, more := frames.Next()
		if !more || strings.HasSuffix(frame.Function, "check.(*Suite).Profile") {
			return location
		}
		location = types.CodeLocation{FileName: frame.File, LineNumber: frame.Line}
	}
}

// Must declares a requirement that fails a server when broken.
func (s *Suite) Must(id reports.RequirementID, text string, source Citation, needs ...reports.Need) *Requirement {
	return s.declare(reports.Must, id, text, source, needs)
}

// Should declares a requirement that draws a warning when broken.
func (s *Suite) Should(id reports.RequirementID, text string, source Citation, needs ...reports.Need) *Requirement {
	return s.declare(reports.Should, id, text, source, needs)
}

// May declares a requirement of an optional feature: unsupported where the feature is absent, failed where it is wrong.
func (s *Suite) May(feature *Feature, id reports.RequirementID, text string, source Citation, needs ...reports.Need) *Requirement {
	return s.declare(reports.May, id, text, source, needs).OfFeature(feature)
}

func (s *Suite) declare(level reports.Level, id reports.RequirementID, text string, source Citation, needs []reports.Need) *Requirement {
	profile, rest, _ := strings.Cut(string(id), ".")
	operation, _, _ := strings.Cut(rest, ".")
	location := types.NewCodeLocation(2)
	requirement := &Requirement{
		Requirement: reports.Requirement{
			ID: id, Profile: reports.Profile(profile), Operation: operation,
			Level: level, Text: text, Citation: string(source), Needs: needs,
			File: pathInRepository(location.FileName), Line: location.LineNumber,
		},
		InProfile: s.profile, InOperation: s.operation, Location: location, suite: s,
	}
	s.byID[id] = requirement
	s.Requirements = append(s.Requirements, requirement)
	return requirement
}

// pathInRepository drops the part of a spec's path that depends on where it was built.
func pathInRepository(file string) string { return file[strings.LastIndex(file, "/specs/")+1:] }

// OfFeature ties the requirement to an optional feature, without which it is unsupported.
func (r *Requirement) OfFeature(feature *Feature) *Requirement {
	r.feature, r.Feature = feature, feature.Name
	return r
}

// RequireIfOffered keeps the profile incomplete while the server offers the requirement's feature and it goes untried.
func (r *Requirement) RequireIfOffered() *Requirement {
	r.RequiredIfOffered = true
	return r
}

// Specify gives the requirement its only case.
func (r *Requirement) Specify(body func(*C)) { r.add("", body) }

// It adds one of the requirement's cases. The name tells it from the others, as in "HEAD, XML". The needs are
// those that this case has beyond the requirement's.
func (r *Requirement) It(name string, body func(*C), needs ...reports.Need) *Requirement {
	r.add(name, body, needs...)
	return r
}

func (r *Requirement) add(name string, body func(*C), needs ...reports.Need) *Case {
	added := &Case{Requirement: r, Name: name, Location: types.NewCodeLocation(2), body: body, needs: needs}
	r.Cases = append(r.Cases, added)
	return added
}
