package check

import (
	"fmt"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/onsi/gomega/matchers"
	"github.com/onsi/gomega/types"
)

// expectation says in a phrase what a matcher wants. Gomega's own messages run expected and actual together, and
// cut the middle out of long strings, where the redactor could no longer recognise a token.
func expectation(matcher types.GomegaMatcher, actual any) string {
	switch matcher := matcher.(type) {
	case described:
		return matcher.expected
	case *matchers.EqualMatcher:
		return phrase(matcher.Expected)
	case *matchers.BeEmptyMatcher:
		return "nothing"
	case *matchers.BeElementOfMatcher:
		return "one of " + phraseElements(matcher.Elements)
	case *matchers.ConsistOfMatcher:
		return "exactly " + phraseElements(matcher.Elements)
	case *matchers.ContainElementsMatcher:
		return "at least " + phraseElements(matcher.Elements)
	case *matchers.ContainElementMatcher:
		return "a list with " + phrase(matcher.Element)
	case *matchers.BeTemporallyMatcher:
		return "a time " + matcher.Comparator + " " + phrase(matcher.CompareTo)
	}
	return cutExpectation(matcher.FailureMessage(actual))
}

func negatedExpectation(matcher types.GomegaMatcher, actual any) string {
	switch matcher := matcher.(type) {
	case *matchers.BeEmptyMatcher:
		return "a value"
	case *matchers.ContainElementMatcher:
		return "a list without " + phrase(matcher.Element)
	case described, *matchers.EqualMatcher, *matchers.BeElementOfMatcher:
		return "anything but " + expectation(matcher, actual)
	}
	return cutExpectation(matcher.NegatedFailureMessage(actual))
}

var (
	expectationInMessage = regexp.MustCompile(`(?ms)^(not )?to .*`)
	goTypeLabel          = regexp.MustCompile(`<[^<>\s][^<>]*>: `)
)

// cutExpectation takes the "to have prefix …" part out of a Gomega message.
func cutExpectation(message string) string {
	if found := expectationInMessage.FindString(message); found != "" {
		message = found
	}
	return strings.Join(strings.Fields(goTypeLabel.ReplaceAllString(message, "")), " ")
}

// phraseElements follows Gomega in taking one slice for a list of elements.
func phraseElements(elements []any) string {
	if len(elements) == 1 && reflect.ValueOf(elements[0]).Kind() == reflect.Slice {
		return phrase(elements[0])
	}
	return phrase(elements)
}

func phrase(value any) string {
	switch value := value.(type) {
	case time.Time:
		if value.IsZero() {
			return "no time"
		}
		return value.UTC().Format(time.RFC3339Nano)
	case fmt.Stringer:
		return value.String()
	case types.GomegaMatcher:
		return expectation(value, "")
	}
	switch reflected := reflect.ValueOf(value); reflected.Kind() {
	case reflect.String:
		if reflected.Len() == 0 {
			return "nothing"
		}
		return strconv.Quote(reflected.String())
	case reflect.Slice:
		items := make([]string, reflected.Len())
		for i := range items {
			items[i] = phrase(reflected.Index(i).Interface())
		}
		return "[" + strings.Join(items, ", ") + "]"
	default:
		return fmt.Sprintf("%+v", value)
	}
}
