package check

import (
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

// Reply is the answer to a request, already held to the request's ReplyShape.
type Reply struct {
	Status int
	Header http.Header
	Body   []byte
	// Format is the one that the request asked for, and Node the body read as that.
	Format Format
	raw.Node
	// Date is the reply's Date header, or the local time if that is missing.
	Date time.Time

	request Request
	url     string
	sent    time.Time
	elapsed time.Duration
	// waits is how often time had been made to pass when the request was sent.
	waits      int
	err        error
	violations []violation
	// learned is set once the redactor knows the secrets of the exchange.
	learned bool
	// controls run if an assertion on the reply fails.
	controls []func(*C)
	// session and number are set once the reply is in a case's evidence.
	session *Session
	number  int
}

// Case returns the case that is reading the reply, for a helper that is given only the reply.
func (r *Reply) Case() *C { return r.session.running }

// IsFault reports whether the status is an error.
func (r *Reply) IsFault() bool { return r.Status >= http.StatusBadRequest }

// Route is the method and path of the request, without its query.
func (r *Reply) Route() string {
	path, _, _ := strings.Cut(r.request.Path, "?")
	return r.request.Method + " " + path
}

func (r *Reply) isBusy() bool {
	return r.Status == http.StatusTooManyRequests || r.Status == http.StatusServiceUnavailable
}

// brokeDown reports whether the server, or a worker behind a proxy, crashed on the request.
func (r *Reply) brokeDown() bool {
	return r.Status == http.StatusInternalServerError || r.Status == http.StatusBadGateway ||
		errors.Is(r.err, io.EOF) || errors.Is(r.err, syscall.ECONNRESET)
}

// Fault returns the name and content of the object or element that holds a fault's code.
func (r *Reply) Fault() raw.Member {
	r.noteRead("", r.Node, true)
	for _, member := range r.Members() {
		if member.At("code").Exists() {
			return member
		}
	}
	return raw.Member{}
}

func (r *Reply) schema() schemas.Schema {
	switch {
	case r.request.Method == http.MethodHead || r.Status == http.StatusNoContent:
		return 0
	case r.IsFault():
		return r.request.ReplyShape.Fault
	}
	return r.request.ReplyShape.Success
}

func (r *Reply) inspect() (violations []violation) {
	schema, shape := r.schema(), r.request.ReplyShape
	if schema == 0 {
		return nil
	}
	if coding := r.Header.Get("Content-Encoding"); coding != "" && !strings.EqualFold(coding, "identity") {
		return []violation{{text: fmt.Sprintf("the body has the Content-Encoding %q, and should have none", coding), path: []string{}}}
	}
	if contentType := r.Header.Get("Content-Type"); !isMediaType(contentType, r.Format) {
		violations = append(violations, violation{text: fmt.Sprintf("Content-Type is %q, not %s", contentType, string(r.Format))})
	}
	var messages []string
	if r.Format == XML {
		messages = schema.CheckXML(r.Body)
	} else {
		messages = schema.CheckJSON(r.Body)
	}
	if code := r.Fault().At("code"); r.IsFault() && code.Exists() && code.Text() != strconv.Itoa(r.Status) {
		messages = append(messages, fmt.Sprintf("the fault's code is %s, but the status is %d", code, r.Status))
	}
	if shape.Inspect != nil {
		messages = append(messages, shape.Inspect(r)...)
	}
	for _, message := range messages {
		violations = append(violations, bodyViolation(schema, message))
	}
	for i, v := range violations {
		violations[i].tolerated = shape.Tolerated != nil && shape.Tolerated(r, v.text)
	}
	return violations
}

func isMediaType(contentType string, format Format) bool {
	mediaType, _, err := mime.ParseMediaType(contentType)
	return err == nil && (mediaType == string(format) ||
		strings.HasSuffix(mediaType, "+"+format.subtype()) ||
		format == XML && mediaType == "text/xml")
}
