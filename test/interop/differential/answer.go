package differential

import (
	"cmp"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"
)

// answer is a response without what two correct servers may differ in: generated ids and secrets, the time of day,
// message texts and the order of lists.
type answer struct {
	Status  int
	Headers map[string]string
	Body    any
}

const receiptHeader = "Openstack-Auth-Receipt"

var significantHeaders = []string{
	"Allow", "Content-Type", "Location", "Vary", "WWW-Authenticate", "X-Openstack-Request-Id", "X-Subject-Token", receiptHeader,
}

var (
	idPattern = regexp.MustCompile(`\b([0-9a-f]{32}){1,2}(-public|-internal|-admin)?\b`)
	// clockPattern leaves out the years from 2090, which only scripts write and both servers must give back.
	clockPattern = regexp.MustCompile(`^20[0-8]\d-\d\d-\d\dT`)
	uuidPattern  = regexp.MustCompile(`[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}`)
	digitPattern = regexp.MustCompile(`\d`)
)

// generatedSecretLength is more than any secret that a script chooses.
const generatedSecretLength = 32

func (s *session) normalise(response *http.Response, body any) answer {
	headers := map[string]string{}
	for _, name := range significantHeaders {
		value := response.Header.Get(name)
		switch {
		case value == "":
			continue
		case name == "Allow":
			value = strings.Join(slices.Sorted(strings.SplitSeq(value, ", ")), ", ")
		case name == "X-Openstack-Request-Id":
			value = uuidPattern.ReplaceAllString(value, "<uuid>")
		case name == "X-Subject-Token", name == receiptHeader:
			value = cmp.Or(s.names[value], "<token>")
		}
		headers[name] = s.normaliseText("", value)
	}
	return answer{Status: response.StatusCode, Headers: headers, Body: s.normaliseValue("", body)}
}

func (s *session) normaliseValue(key string, value any) any {
	switch value := value.(type) {
	case string:
		return s.normaliseText(key, value)
	case []any:
		list := make([]any, len(value))
		for i, element := range value {
			list[i] = s.normaliseValue(key, element)
		}
		slices.SortFunc(list, func(a, b any) int { return cmp.Compare(fmt.Sprint(a), fmt.Sprint(b)) })
		return list
	case map[string]any:
		object := make(map[string]any, len(value))
		for key, member := range value {
			object[s.normaliseText("", key)] = s.normaliseValue(key, member)
		}
		return object
	}
	return value
}

func (s *session) normaliseText(key, text string) string {
	switch {
	case key == "message" && text != "":
		return "<message>"
	case key == "audit_ids", key == "audit_id", key == "oauth_verifier", key == "secret" && len(text) >= generatedSecretLength:
		return fmt.Sprintf("<%d random characters>", len(text))
	case clockPattern.MatchString(text):
		return digitPattern.ReplaceAllString(text, "0")
	}
	return idPattern.ReplaceAllStringFunc(strings.ReplaceAll(text, s.url, "<url>"), func(id string) string {
		return cmp.Or(s.names[id], "<id>")
	})
}
