package check

import (
	"fmt"
	"strings"
	"time"

	"github.com/onsi/gomega"
	"github.com/onsi/gomega/types"
)

// described is a matcher with our own words for what it wants.
type described struct {
	types.GomegaMatcher
	expected string
}

// Be gives a matcher the phrase that a failure shows as expected.
func Be(expected string, matcher types.GomegaMatcher) types.GomegaMatcher {
	return described{matcher, expected}
}

// BeNamed matches a name in any case, since some back ends fold it.
func BeNamed(name string) types.GomegaMatcher {
	return Be(phrase(name), gomega.Satisfy(func(actual string) bool { return strings.EqualFold(actual, name) }))
}

// BeSameInstant matches the same time in any notation. Servers may keep whole seconds only, so it allows for that.
func BeSameInstant(instant time.Time) types.GomegaMatcher {
	return Be(phrase(instant), gomega.BeTemporally("~", instant, time.Second-time.Nanosecond))
}

// BeAfterReply matches the time that lies offset after the reply, by the target's clock. On top of tolerance it
// allows for the Date header's whole seconds and for the time that the request took.
func BeAfterReply(reply *Reply, offset, tolerance time.Duration) types.GomegaMatcher {
	instant := reply.Date.Add(offset)
	tolerance += time.Second + reply.elapsed
	return Be(fmt.Sprintf("%s, give or take %s", phrase(instant), tolerance.Round(time.Second)),
		gomega.BeTemporally("~", instant, tolerance))
}

// HaveAtMostMicroseconds matches the text of a time with no more than six fractional digits.
func HaveAtMostMicroseconds() types.GomegaMatcher {
	return Be("a time with at most six fractional digits", gomega.MatchRegexp(`^[^.]+(\.\d{1,6}(\D.*)?)?$`))
}
