package check

import (
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/onsi/gomega/types"

	"github.com/keystone-conformance/keystone-conformance/reports"
)

// Assertion is a value that waits for a Gomega matcher. A mismatch ends the case, with expected and actual apart.
type Assertion struct {
	what    string
	actual  any
	culprit *Reply

	guardsAccess bool
}

// passed forgets the flawed values that were read for the assertion, since they did no harm.
func (a Assertion) passed() { a.culprit.session.running.flawRead = nil }

// Expect asserts on a value that was read from the reply. What names it in a failure, as in "the token's roles".
func (r *Reply) Expect(what string, actual any) Assertion {
	return Assertion{what: what, actual: actual, culprit: r}
}

// ExpectText asserts on the text at a path in the body, which is empty where the path leads nowhere.
func (r *Reply) ExpectText(path string) Assertion { return r.Expect(path, r.At(path).Text()) }

// ExpectTime asserts on the time at a path in the body.
func (r *Reply) ExpectTime(path string) Assertion { return r.Expect(path, r.At(path).Time()) }

// ExpectHeader asserts on a header, which is empty when absent.
func (r *Reply) ExpectHeader(name string) Assertion {
	return r.Expect("the header "+name, r.Header.Get(name))
}

// ExpectAbsent asserts that the body has nothing at any of the paths.
func (r *Reply) ExpectAbsent(paths ...string) {
	for _, path := range paths {
		if node := r.At(path); node.Exists() {
			panic(r.Expect(path, node).failure("absent"))
		}
	}
	r.session.running.flawRead = nil
}

// ExpectStatus asserts that the status is one of those given.
func (r *Reply) ExpectStatus(statuses ...int) *Reply { return r.ExpectStatusOf(r.Route(), statuses...) }

// ExpectStatusOf is ExpectStatus for a request that a failure should name by more than its route.
func (r *Reply) ExpectStatusOf(what string, statuses ...int) *Reply {
	if !slices.Contains(statuses, r.Status) {
		phrases := make([]string, len(statuses))
		for i, status := range statuses {
			phrases[i] = httpStatus(status).String()
		}
		end := r.Expect("the status of "+what, httpStatus(r.Status)).failure(strings.Join(phrases, " or "))
		// The path is left out of the subject, since it may hold a token.
		end.subject, end.wantedStatuses, end.flaw = r.request.Method+" "+end.actual, statuses, nil
		panic(end)
	}
	return r
}

type httpStatus int

func (s httpStatus) String() string {
	return strings.TrimSpace(fmt.Sprintf("%d %s", int(s), http.StatusText(int(s))))
}

// To asserts that the value matches.
func (a Assertion) To(matcher types.GomegaMatcher) {
	if !a.matches(matcher) {
		panic(a.failure(expectation(matcher, a.actual)))
	}
	a.passed()
}

// NotTo asserts that the value does not match.
func (a Assertion) NotTo(matcher types.GomegaMatcher) {
	if a.matches(matcher) {
		panic(a.failure(negatedExpectation(matcher, a.actual)))
	}
	a.passed()
}

func (a Assertion) matches(matcher types.GomegaMatcher) bool {
	matched, err := matcher.Match(a.actual)
	if err != nil {
		panic(outcome{status: reports.Error, reason: fmt.Sprintf("%s could not be compared: %v", a.what, err), culprit: a.culprit})
	}
	return matched
}

func (a Assertion) failure(expected string) outcome {
	actual := phrase(a.actual)
	return outcome{
		status:   reports.Failed,
		reason:   fmt.Sprintf("%s: expected %s, got %s", a.what, expected, actual),
		expected: a.what + ": " + expected,
		actual:   actual,
		culprit:  a.culprit,
		subject:  a.what,
		flaw:     a.culprit.session.running.flawRead,

		guardsAccess: a.guardsAccess,
	}
}
