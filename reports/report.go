package reports

import (
	"cmp"
	"slices"
	"time"
)

// FormatVersion is the version of report.json that this package writes.
const FormatVersion = 1

// Run describes how results came about. Its text must hold no secrets.
type Run struct {
	ToolVersion string    `json:"tool_version"`
	Target      Target    `json:"target"`
	Started     time.Time `json:"started"`
	Seconds     float64   `json:"seconds"`
	// Command is the shell line that repeats the run.
	Command string `json:"command"`
	// Settings are those that bear on the verdict, such as a declared token lifetime.
	Settings []Setting `json:"settings,omitempty"`
	Notes    []string  `json:"notes,omitempty"`
	// DeclaredFeatures holds the optional features that the target was declared to have, or to lack.
	DeclaredFeatures map[Feature]bool `json:"declared_features,omitempty"`
	// Strict makes any verdict but conformant fail the run.
	Strict bool `json:"strict"`
	// Partial says that only some requirements of the profiles were selected.
	Partial bool `json:"partial"`
	// Unfinished says why the run stopped early, and is empty if it did not.
	Unfinished string `json:"unfinished,omitempty"`
	// ContainerLog is the output of a target that was started from an image. New keeps it unless the run succeeded.
	ContainerLog string `json:"container_log,omitempty"`
}

// Target is the server that was judged.
type Target struct {
	URL string `json:"url,omitempty"`
	// Description says what the URL does not, as in "the bundled fake" or the name of an image.
	Description    string `json:"description,omitempty"`
	Vendor         string `json:"vendor,omitempty"`
	Product        string `json:"product,omitempty"`
	ProductVersion string `json:"product_version,omitempty"`
}

// Setting is a choice that a run was made with.
type Setting struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Result is what became of one requirement.
type Result struct {
	Requirement
	Status Status `json:"status"`
	// Reason says in one line why the requirement did not pass.
	Reason string `json:"reason"`
	// BlockedBy names the requirement whose failure kept a skipped one from being checked.
	BlockedBy RequirementID `json:"blocked_by,omitempty"`
	Cases     []Case        `json:"cases,omitempty"`
}

// Report is a judged run.
type Report struct {
	Version int     `json:"version"`
	Verdict Verdict `json:"verdict"`
	// ExitStatus is 0 if nothing failed, 1 if something did, and 2 if the run could not be carried out in full.
	ExitStatus int `json:"exit_status"`
	Run
	Profiles      []ProfileVerdict `json:"profiles"`
	KnownFailures []KnownFailure   `json:"known_failures,omitempty"`
	Results       []Result         `json:"results"`
}

// NewResult gives a requirement the worst status of its cases. With no cases, it was not reached and is skipped.
func NewResult(requirement Requirement, cases []Case) Result {
	if len(cases) == 0 {
		return Result{Requirement: requirement, Status: Skipped, Reason: NotReached}
	}
	// Cases arrive in any order, and two runs should give the same report.
	cases = slices.SortedStableFunc(slices.Values(cases), func(a, b Case) int { return cmp.Compare(a.Name, b.Name) })
	for i, c := range cases {
		if !slices.Contains(caseStatuses, c.Status) {
			cases[i].Status, cases[i].Reason = Error, "the check ended without a valid status"
		}
	}
	worst := slices.MinFunc(cases, worstFirst)
	result := Result{Requirement: requirement, Status: worst.Status, Cases: cases}
	if worst.Status != Passed {
		result.Reason = worst.Reason
	}
	if i := slices.IndexFunc(cases, Case.blocked); i >= 0 && worst.Status == Skipped {
		result.Reason, result.BlockedBy = cases[i].Reason, cases[i].BlockedBy
	}
	return result
}

// NotReached is the reason for skipping a check that the run never got to.
const NotReached = "the run ended before this check"

// caseStatuses runs from worst to best. Unsupported is last, so that it stands only when no case passed.
var caseStatuses = []Status{Failed, Error, Warned, Skipped, Passed, Unsupported}

func worstFirst(a, b Case) int {
	return cmp.Or(
		cmp.Compare(slices.Index(caseStatuses, a.Status), slices.Index(caseStatuses, b.Status)),
		cmp.Compare(a.Impact.rank(), b.Impact.rank()))
}

// New judges a run. It takes one result for every selected requirement, reached or not; known may be nil.
func New(run Run, results []Result, known *KnownFailures) *Report {
	report := &Report{Version: FormatVersion, Run: run, Profiles: []ProfileVerdict{}, Results: append([]Result{}, results...)}
	report.Started = run.Started.UTC().Truncate(time.Second)
	slices.SortStableFunc(report.Results, func(a, b Result) int { return compareProfiles(a.Profile, b.Profile) })
	report.KnownFailures = known.apply(report.Results)
	for _, profile := range groupBy(report.Results, Result.profile) {
		report.Profiles = append(report.Profiles, judge(run, profile.key, profile.items))
	}
	report.Verdict = overallVerdict(report.Profiles)
	report.ExitStatus, _ = report.outcome()
	if report.ExitStatus == exitOK {
		report.ContainerLog = ""
	}
	return report
}

func compareProfiles(a, b Profile) int {
	return cmp.Compare(slices.Index(Profiles(), a), slices.Index(Profiles(), b))
}

func (r Requirement) profile() Profile  { return r.Profile }
func (r Requirement) operation() string { return r.Operation }

// with returns the results that have one of the statuses.
func (r *Report) with(statuses ...Status) []Result {
	return filter(r.Results, func(result Result) bool { return slices.Contains(statuses, result.Status) })
}

func (r *Report) of(profile Profile) []Result {
	return filter(r.Results, func(result Result) bool { return result.Profile == profile })
}

// name is the vendor's name for the server, if it gave one.
func (t Target) name() string { return joinPresent(" ", t.Vendor, t.Product, t.ProductVersion) }

func (t Target) location() string { return joinPresent(", ", t.Description, t.URL) }
