package reports

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"strconv"
)

// cause is one thing for the server's author to fix. Each case that went wrong belongs to exactly one.
type cause struct {
	// Results went wrong in the same way, and hold only the cases that did. The first has the evidence.
	Results []Result
	// Blocked were not checked, in whole or in part, because of them.
	Blocked []Result
	// reach says how widespread the cause is. It counts requirements, or replies where the checks read past the flaw.
	reach int
}

// causeStatuses and impacts are in the order that causes are ranked.
var (
	causeStatuses = []Status{Failed, Error, Warned, Known}
	impacts       = []Impact{ImpactAccess, ImpactClients}
)

func (i Impact) rank() int {
	if at := slices.Index(impacts, i); at >= 0 {
		return at
	}
	return len(impacts)
}

func (i Impact) describe() string {
	return map[Impact]string{ImpactAccess: "lets a stranger in", ImpactClients: "breaks clients"}[i]
}

// causes returns the distinct causes of what went wrong, the worst first.
func (r *Report) causes() (causes []cause) {
	blocked := r.blockedByRoot()
	for _, alike := range groupBy(r.symptoms(), func(s symptom) string { return s.key }) {
		var c cause
		for _, s := range alike.items {
			c.Results = append(c.Results, s.Result)
			if s.rank == 0 {
				c.Blocked = append(c.Blocked, blocked[s.ID]...)
			}
		}
		c.Results, c.Blocked = joinCases(c.Results), joinCases(c.Blocked)
		c.reach = max(len(c.Results)+len(c.Blocked), r.repliesLike(c.Evidence()))
		causes = append(causes, c)
	}
	slices.SortStableFunc(causes, func(a, b cause) int {
		return cmp.Or(byHarm(a.Lead(), b.Lead()), cmp.Compare(a.optionalFeatures(), b.optionalFeatures()), cmp.Compare(b.reach, a.reach))
	})
	return causes
}

// repliesLike counts the replies with the case's flaw, if it is one that only a single requirement answers for: a
// violation of a schema, or one success status in place of another.
func (r *Report) repliesLike(c Case) (replies int) {
	for _, violation := range c.Violations {
		if found := replyCount.FindStringSubmatch(violation); found != nil {
			n, _ := strconv.Atoi(found[1])
			replies = max(replies, n)
		}
	}
	wrong, found := c.wrongStatus()
	if !found || wrong.Response.Status >= http.StatusMultipleChoices || !expectsSuccess.MatchString(c.Expected) {
		return replies
	}
	route := wrong.Request.route()
	for _, result := range r.Results {
		for _, other := range result.Cases {
			replies += len(filter(other.Exchanges, func(x Exchange) bool {
				return x.Response != nil && x.Response.Status == wrong.Response.Status && x.Request.route() == route
			}))
		}
	}
	return replies
}

// optionalFeatures counts those that a client must use to meet the cause.
func (c cause) optionalFeatures() int { return len(slices.Compact(c.Lead().featuresOf(c.Evidence()))) }

// joinCases leaves one result for each requirement.
func joinCases(results []Result) []Result {
	return transform(groupBy(results, Result.id), func(same group[string, Result]) Result {
		joined := same.items[0]
		joined.Cases = slices.Concat(transform(same.items, func(r Result) []Case { return r.Cases })...)
		return joined
	})
}

func byHarm(a, b Result) int {
	return cmp.Or(
		cmp.Compare(slices.Index(causeStatuses, a.Status), slices.Index(causeStatuses, b.Status)),
		cmp.Compare(a.worstCase().Impact.rank(), b.worstCase().Impact.rank()))
}

// Lead returns the requirement that stands for the cause.
func (c cause) Lead() Result { return c.Results[0] }

// Evidence returns the one case that is shown for the cause.
func (c cause) Evidence() Case { return c.Lead().worstCase() }

// Harm names the cause's impact, if it has one.
func (c cause) Harm() string { return c.Evidence().Impact.describe() }

// Extent counts what the cause touched, as in "3 requirements (7 checks), and blocks 12 more".
func (c cause) Extent() string {
	checks := 0
	for _, result := range c.Results {
		checks += len(result.Cases)
	}
	extent := fmt.Sprintf("%s (%s)", plural(len(c.Results), "requirement"), plural(checks, "check"))
	if len(c.Blocked) > 0 {
		extent += fmt.Sprintf(", and blocks %d more", len(c.Blocked))
	}
	return extent
}
