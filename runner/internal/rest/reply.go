package rest

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/specs/redact"
)

const maxQuotedRunes = 160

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
	if message := r.faultMessage(); message != "" {
		text += " " + r.Quote(message)
	}
	return text
}

// Quote makes text from the server fit in a message: free of secrets, short, and on one line.
func (r Reply) Quote(text string) string {
	return fmt.Sprintf("%.*q", maxQuotedRunes, r.secrets.Text(text))
}

// faultMessage reads both the v3 fault and the named faults of v2.0.
func (r Reply) faultMessage() string {
	var faults map[string]struct{ Message string }
	if json.Unmarshal(r.Body, &faults) == nil && len(faults) == 1 {
		for _, fault := range faults {
			return fault.Message
		}
	}
	return ""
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

// StatusOf returns the status of the reply behind an error, or zero if there was none.
func StatusOf(err error) int {
	if failure, ok := errors.AsType[*StatusError](err); ok {
		return failure.Reply.Status
	}
	return 0
}
