package rest

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"html"
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/keystone-conformance/keystone-conformance/specs/redact"
)

const maxQuotedRunes = 300

// Reply is a complete response.
type Reply struct {
	Status int
	Header http.Header
	Body   []byte

	request Request
	secrets *redact.Redactor
}

// OK reports whether the status is 2xx.
func (r Reply) OK() bool { return r.Status/100 == 2 }

// IsWebPage reports whether the reply is HTML.
func (r Reply) IsWebPage() bool {
	return !json.Valid(r.Body) && (strings.Contains(strings.ToLower(r.Header.Get("Content-Type")), "html") ||
		strings.HasPrefix(http.DetectContentType(r.Body), "text/html"))
}

// String says what was asked and what came back, with the server's own message if it sent one.
func (r Reply) String() string {
	text := fmt.Sprintf("%s %s answered %d", r.request.Method, r.request.URL, r.Status)
	if message := r.Complaint(); message != "" {
		text += " " + r.Quote(message)
	}
	return text
}

// Quote makes text from the server fit in a message: free of secrets, short, and on one line.
func (r Reply) Quote(text string) string {
	return fmt.Sprintf("%.*q", maxQuotedRunes, r.secrets.Text(text))
}

// messageElement matches the message of an XML fault, or the title of a web server's error page.
var messageElement = regexp.MustCompile(`(?is)<(?:\w+:)?(?:message|title)>(.*?)</`)

// Complaint is what an error reply says is wrong, in the server's words: the message of a v3 or v2.0 fault in JSON or
// XML, the title of a web page, or plain text. It may hold secrets.
func (r Reply) Complaint() string {
	if r.OK() {
		return ""
	}
	if json.Valid(r.Body) {
		return jsonComplaint(r.Body)
	}
	text := strings.TrimSpace(string(r.Body))
	if match := messageElement.FindStringSubmatch(text); match != nil {
		return strings.TrimSpace(html.UnescapeString(match[1]))
	}
	if strings.HasPrefix(text, "<") || !utf8.ValidString(text) {
		return ""
	}
	return text
}

func jsonComplaint(body []byte) string {
	// What has another type stays empty.
	var (
		flat   struct{ Message, Error string }
		faults map[string]struct{ Message string }
	)
	_, _ = json.Unmarshal(body, &flat), json.Unmarshal(body, &faults)
	for _, name := range slices.Sorted(maps.Keys(faults)) {
		if message := faults[name].Message; message != "" {
			return message
		}
	}
	return cmp.Or(flat.Message, flat.Error)
}

// Err returns a *StatusError unless the status is 2xx.
func (r Reply) Err() error {
	if r.OK() {
		return nil
	}
	return &StatusError{r}
}

// StatusError is a reply whose status is not 2xx.
type StatusError struct{ Reply Reply }

func (e *StatusError) Error() string { return e.Reply.String() }

// ReplyOf returns the reply behind an error, which is zero if there was none.
func ReplyOf(err error) Reply {
	if failure, ok := errors.AsType[*StatusError](err); ok {
		return failure.Reply
	}
	return Reply{}
}

// StatusOf returns the status of the reply behind an error, or zero if there was none.
func StatusOf(err error) int { return ReplyOf(err).Status }

// IsNoRoute reports whether a status says that the server has no such route. A server that lacks a whole version
// of the API may answer 300, with the versions that it has.
func IsNoRoute(status int) bool {
	switch status {
	case http.StatusMultipleChoices, http.StatusNotFound, http.StatusMethodNotAllowed, http.StatusGone, http.StatusNotImplemented:
		return true
	}
	return false
}
