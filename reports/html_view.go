package reports

import (
	"cmp"
	"fmt"
	"slices"
)

// pageView is what the HTML template shows.
type pageView struct {
	*Report
	Title, Location, Extent, Outcome string
	Counts                           Counts
	Columns                          []Status
	Stale                            []string
	Sections                         []profileView
	Operations                       []string
	Findings                         []findingView
	OmittedFindings                  int
}

type profileView struct {
	ProfileVerdict
	MustsPassed, Musts int
	Bar                []barSegment
	Operations         []operationView
}

type barSegment struct {
	Status       Status
	Start, Width string
}

type operationView struct {
	Name    string
	Counts  Counts
	Results []Result
}

// findingView is one cause, with the first of the requirements that it affects.
type findingView struct {
	Status  Status
	Reason  string
	Results []Result
	Omitted int
}

const (
	pageFindings   = 30
	pageFindingIDs = 6
)

func newPageView(r *Report) pageView {
	view := pageView{
		Report:   r,
		Title:    cmp.Or(r.Target.name(), r.Target.Description, r.Target.URL, "Unnamed server"),
		Location: r.Target.location(),
		Extent:   r.extent(),
		Counts:   count(r.Results),
		Stale:    r.staleEntries(),
		Sections: transform(r.Profiles, func(p ProfileVerdict) profileView { return newProfileView(p, r.of(p.Profile)) }),
	}
	view.Columns = filter(statuses, func(s Status) bool { return s == Passed || s == Failed || view.Counts[s] > 0 })
	_, view.Outcome = r.outcome()
	view.Operations = slices.Compact(slices.Sorted(slices.Values(transform(r.Results, Result.operation))))
	var findings []findingView
	for _, status := range []Status{Failed, Error, Known, Warned, Skipped} {
		for _, alike := range byCause(r.with(status)) {
			shown, omitted := head(alike, pageFindingIDs)
			findings = append(findings, findingView{status, alike[0].Reason, shown, omitted})
		}
	}
	view.Findings, view.OmittedFindings = head(findings, pageFindings)
	return view
}

func newProfileView(verdict ProfileVerdict, results []Result) profileView {
	view := profileView{ProfileVerdict: verdict}
	musts := count(filter(results, func(r Result) bool { return r.Level == Must && r.Status != Unsupported }))
	view.MustsPassed = musts[Passed]
	percent := func(n int) string { return fmt.Sprintf("%.2f%%", 100*float64(n)/float64(len(results))) }
	before := 0
	for _, status := range statuses {
		view.Musts += musts[status]
		if n := verdict.Counts[status]; n > 0 {
			view.Bar = append(view.Bar, barSegment{status, percent(before), percent(n)})
			before += n
		}
	}
	for _, operation := range groupBy(results, Result.operation) {
		view.Operations = append(view.Operations, operationView{operation.key, count(operation.items), operation.items})
	}
	return view
}
