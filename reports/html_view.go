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
	// Causes are shown, and MoreCauses are folded.
	Causes, MoreCauses []causeView
	Skips              [][]Result
	Evidence           string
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
	Results []resultView
}

type resultView struct {
	Result
	// Explanation is what a browser without scripts shows of a failure.
	Explanation string
}

type causeView struct {
	cause
	Rank int
}

const (
	unfoldedCauses = 12
	// explanationsSize is roughly what all the explanations of a page may take, however much went wrong.
	explanationsSize = 600 << 10
)

func newPageView(r *Report) (pageView, error) {
	d := explanationDetail(len(r.with(causeStatuses...)))
	view := pageView{
		Report:   r,
		Title:    cmp.Or(r.Target.name(), r.Target.Description, r.Target.URL, "Unnamed server"),
		Location: r.Target.location(),
		Extent:   r.extent(),
		Counts:   count(r.Results),
		Stale:    r.staleEntries(),
		Sections: transform(r.Profiles, func(p ProfileVerdict) profileView { return newProfileView(p, r.of(p.Profile), d) }),
		Skips:    r.skips(),
	}
	view.Columns = filter(statuses, func(s Status) bool { return s == Passed || s == Failed || view.Counts[s] > 0 })
	_, view.Outcome = r.outcome()
	view.Operations = slices.Compact(slices.Sorted(slices.Values(transform(r.Results, Result.operation))))
	for i, c := range r.causes() {
		if i < unfoldedCauses {
			view.Causes = append(view.Causes, causeView{c, i + 1})
		} else {
			view.MoreCauses = append(view.MoreCauses, causeView{c, i + 1})
		}
	}
	var err error
	view.Evidence, err = packEvidence(r.Results)
	return view, err
}

// explanationDetail shows less of each failure when there are very many.
func explanationDetail(failures int) detail {
	const usualSize, textsInOne = 12 << 10, 6
	if failures*usualSize <= explanationsSize {
		return brief
	}
	return detail{failures: 1, violations: 10, steps: 2, lines: brief.lines, characters: min(brief.characters, explanationsSize/failures/textsInOne)}
}

func newProfileView(verdict ProfileVerdict, results []Result, d detail) profileView {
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
		shown := transform(operation.items, func(result Result) resultView {
			if !slices.Contains(causeStatuses, result.Status) {
				return resultView{Result: result}
			}
			return resultView{result, result.explain(d)}
		})
		view.Operations = append(view.Operations, operationView{operation.key, count(operation.items), shown})
	}
	return view
}
