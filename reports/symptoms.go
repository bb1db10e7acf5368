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

// symptom is one way in which a requirement went wrong. Its result holds only the cases that went wrong in that way.
type symptom struct {
	Result
	// key is the same for symptoms that evidently have one cause. A warning may share it with a failure.
	key string
	// rank is 0 for the worst symptom of its requirement, which answers for what the requirement blocked.
	rank int
	// aside counts the requirement's cases that a broken route did not touch. With none, it is about that route.
	aside int
}

// symptoms returns those of the whole run. Of two with one key, the first explains their cause better.
func (r *Report) symptoms() []symptom {
	all := slices.Concat(transform(r.with(causeStatuses...), Result.symptoms)...)
	slices.SortStableFunc(all, func(a, b symptom) int {
		return cmp.Or(byHarm(a.Result, b.Result), cmp.Compare(a.rank, b.rank), cmp.Compare(a.aside, b.aside))
	})
	// Two rules that object to the same reply to the same request have one cause, whatever each wanted instead.
	keys := map[string]string{}
	for i, s := range all {
		c := s.worstCase()
		if x, found := c.wrongStatus(); found {
			same := fmt.Sprintln(s.Status == Known, c.Impact, x.Request.line(), x.Request.credentials(), x.Request.Body, x.Response.Status)
			keys[same] = cmp.Or(keys[same], s.key)
			all[i].key = keys[same]
		}
	}
	return all
}

// symptoms splits a result, so that its worst fault does not hide another. Only a wrong status or a malformed body is
// told apart for sure; any other case stays with the worst.
func (r Result) symptoms() (symptoms []symptom) {
	worst := r.worstCase()
	worstKey := cmp.Or(r.causeOf(worst), withoutIncidentals(worst.Reason))
	cases := r.faultyCases()
	if len(cases) == 0 {
		cases = []Case{worst}
	}
	for i, alike := range groupBy(cases, func(c Case) string { return cmp.Or(r.causeOf(c), worstKey) }) {
		first := alike.items[0]
		s := symptom{Result: Result{Requirement: r.Requirement, Status: first.Status, Reason: first.Reason, Cases: alike.items}, key: alike.key, rank: i}
		if r.Status == Known {
			s.Status = Known
		}
		if s.Status == Known || s.Status == Error {
			s.key += " " + string(s.Status)
		}
		if x, found := first.wrongStatus(); found && routeIsBroken(x.Response.Status) {
			s.aside = len(r.Cases) - len(alike.items)
		}
		symptoms = append(symptoms, s)
	}
	return symptoms
}

var (
	actualStatus   = regexp.MustCompile(`^(?:status )?(\d{3})\b`)
	expectsSuccess = regexp.MustCompile(`\b2\d\d\b[^:]*$`)
	idSegment      = regexp.MustCompile(`/(\d+|<[^/]*|[^/]{20,})`)
)

// causeOf returns a key for a case that objects to a status or to a body's shape, and nothing for any other.
func (r Result) causeOf(c Case) string {
	x, found := c.wrongStatus()
	if !found {
		return strings.Join(slices.Sorted(slices.Values(transform(c.Violations, withoutIncidentals))), "\n")
	}
	status := x.Response.Status
	key, succeeded := fmt.Sprint(x.Request.route(), " ", status), status < http.StatusMultipleChoices
	switch wanted := expectsSuccess.MatchString(c.Expected); {
	case routeIsBroken(status):
		return key
	case wanted && succeeded:
		return key + " for another success"
	case wanted:
		// To refuse a token in a login and to refuse the system scope are two faults, though the route is the same.
		return key + " for a success of " + string(cmp.Or(c.Feature, r.Feature))
	case succeeded:
		// So are to accept an expired token and to accept a revoked one.
		return key + " in " + r.Operation + " " + string(c.Impact)
	default:
		return key + " for another refusal"
	}
}

// routeIsBroken reports whether a wrong status says that the route is missing or broken, whatever was asked of it.
func routeIsBroken(status int) bool {
	return status == http.StatusNotFound || status == http.StatusMethodNotAllowed || status >= http.StatusInternalServerError
}

// wrongStatus returns the exchange whose status the case objects to, if that is what it objects to.
func (c Case) wrongStatus() (x Exchange, found bool) {
	culprit, actual := c.culprit(), actualStatus.FindStringSubmatch(c.Actual)
	if culprit < 0 || actual == nil {
		return x, false
	}
	x = c.Exchanges[culprit]
	return x, x.Response != nil && strconv.Itoa(x.Response.Status) == actual[1]
}

// route is the same for requests that one handler would serve.
func (r Request) route() string {
	path := r.URL
	if parsed, err := url.Parse(r.URL); err == nil {
		path = parsed.Path
	}
	return strings.Replace(r.Method, http.MethodHead, http.MethodGet, 1) + " " + idSegment.ReplaceAllString(strings.TrimSuffix(path, "/"), "/*")
}

var (
	// incidental matches what differs between two failures with one cause: aliases, generated names and ids, and times.
	incidental = regexp.MustCompile(`<[a-z]+-\d+>|[0-9a-f-]{32,}|conformance-unknown-\w+|(\d{4}-\d\d-\d\d[T ])?\d\d:\d\d:\d\d[\d.]*`)
	replyCount = regexp.MustCompile(` \((\d+) repl(?:y|ies)\)`)
)

func withoutIncidentals(text string) string {
	return incidental.ReplaceAllString(replyCount.ReplaceAllString(text, ""), "*")
}
