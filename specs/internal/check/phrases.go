package check

import (
	"fmt"
	"reflect"
	"regexp"
	"slices"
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
		return "one of " + phrase(spread(matcher.Elements))
	case *matchers.ConsistOfMatcher:
		return "exactly " + phrase(spread(matcher.Elements))
	case *matchers.ContainElementsMatcher:
		return firstMissing(matcher.Elements, actual)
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

// firstMissing names one element that a list lacks, since in a long list of wanted ones it would be lost.
func firstMissing(elements []any, actual any) string {
	missing := slices.DeleteFunc(spread(elements), func(element any) bool {
		found, _ := (&matchers.ContainElementMatcher{Element: element}).Match(actual)
		return found
	})
	switch len(missing) {
	case 0: // One is there, but not as often as it is wanted.
		return "at least " + phrase(spread(elements))
	case 1:
		return "a list with " + phrase(missing[0])
	default:
		return fmt.Sprintf("a list with %s and %d more", phrase(missing[0]), len(missing)-1)
	}
}

// spread follows Gomega in taking one slice for a list of elements. It returns a copy.
func spread(elements []any) (all []any) {
	if len(elements) != 1 || reflect.ValueOf(elements[0]).Kind() != reflect.Slice {
		return slices.Clone(elements)
	}
	for _, element := range reflect.ValueOf(elements[0]).Seq2() {
		all = append(all, element.Interface())
	}
	return all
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
