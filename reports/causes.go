package reports

import (
	"cmp"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// cause is one thing for the server's author to fix. Each requirement that went wrong belongs to exactly one.
type cause struct {
	// Results went wrong in the same way. The first has the evidence.
	Results []Result
	// Blocked were not checked, in whole or in part, because of them.
	Blocked []Result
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
	for _, alike := range groupBy(r.with(causeStatuses...), Result.causeKey) {
		c := cause{Results: slices.SortedStableFunc(slices.Values(alike.items), byImpact)}
		for _, result := range c.Results {
			c.Blocked = append(c.Blocked, blocked[result.ID]...)
		}
		c.Blocked = transform(groupBy(c.Blocked, Result.id), func(same group[string, Result]) Result { return same.items[0] })
		causes = append(causes, c)
	}
	slices.SortStableFunc(causes, func(a, b cause) int {
		return cmp.Or(
			cmp.Compare(slices.Index(causeStatuses, a.Lead().Status), slices.Index(causeStatuses, b.Lead().Status)),
			byImpact(a.Lead(), b.Lead()),
			cmp.Compare(len(b.Results)+len(b.Blocked), len(a.Results)+len(a.Blocked)))
	})
	return causes
}

func byImpact(a, b Result) int {
	return cmp.Compare(a.worstCase().Impact.rank(), b.worstCase().Impact.rank())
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
		checks += len(filter(result.Cases, Case.faulty))
	}
	extent := fmt.Sprintf("%s (%s)", plural(len(c.Results), "requirement"), plural(checks, "check"))
	if len(c.Blocked) > 0 {
		extent += fmt.Sprintf(", and blocks %d more", len(c.Blocked))
	}
	return extent
}

// causeKey is the same for requirements that evidently went wrong for one reason.
func (r Result) causeKey() string {
	c := r.worstCase()
	key := c.wrongStatus(r.Operation)
	switch {
	case key != "":
	case len(c.Violations) > 0:
		key = strings.Join(slices.Sorted(slices.Values(transform(c.Violations, withoutIncidentals))), "\n")
	default:
		key = withoutIncidentals(c.Reason)
	}
	return string(r.Status) + " " + key
}

var (
	actualStatus   = regexp.MustCompile(`^(?:status )?(\d{3})\b`)
	expectsSuccess = regexp.MustCompile(`\b2\d\d\b[^:]*$`)
	idSegment      = regexp.MustCompile(`/(\d+|<[^/]*|[^/]{20,})`)
)

// wrongStatus names the route and its status if the status is what the case objects to, and is otherwise empty.
func (c Case) wrongStatus(operation string) string {
	culprit, actual := c.culprit(), actualStatus.FindStringSubmatch(c.Actual)
	if culprit < 0 || actual == nil {
		return ""
	}
	x := c.Exchanges[culprit]
	if x.Response == nil || strconv.Itoa(x.Response.Status) != actual[1] {
		return ""
	}
	key := x.Request.route() + " " + actual[1]
	switch status := x.Response.Status; {
	case status == http.StatusNotFound, status == http.StatusMethodNotAllowed, status >= http.StatusInternalServerError:
		return key // The route is missing or broken, whatever was asked of it.
	case expectsSuccess.MatchString(c.Expected):
		return key + " for a success"
	case status < http.StatusMultipleChoices:
		// To accept an expired token and to accept a revoked one are two faults, though the route is the same.
		return key + " in " + operation
	default:
		return key + " for another refusal"
	}
}

// route is the same for requests that one handler would serve.
func (r Request) route() string {
	path := r.URL
	if parsed, err := url.Parse(r.URL); err == nil {
		path = parsed.Path
	}
	return strings.Replace(r.Method, http.MethodHead, http.MethodGet, 1) + " " + idSegment.ReplaceAllString(path, "/*")
}

var (
	// incidental matches what differs between two failures with one cause: aliases, generated names and ids, and times.
	incidental = regexp.MustCompile(`<[a-z]+-\d+>|[0-9a-f-]{32,}|conformance-unknown-\w+|(\d{4}-\d\d-\d\d[T ])?\d\d:\d\d:\d\d[\d.]*`)
	replyCount = regexp.MustCompile(` \(\d+ repl(y|ies)\)`)
)

func withoutIncidentals(text string) string {
	return incidental.ReplaceAllString(replyCount.ReplaceAllString(text, ""), "*")
}
