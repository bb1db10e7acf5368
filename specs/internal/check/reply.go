package check

import (
	"fmt"
	"mime"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

// Reply is the answer to a request, already held to the request's contract.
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
	violations []string
}

// IsFault reports whether the status is an error.
func (r *Reply) IsFault() bool { return r.Status >= http.StatusBadRequest }

// Fault returns the name and content of the object or element that holds a fault's code.
func (r *Reply) Fault() raw.Member {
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

func (r *Reply) inspect() []string {
	schema := r.schema()
	if schema == 0 {
		return nil
	}
	if coding := r.Header.Get("Content-Encoding"); coding != "" && !strings.EqualFold(coding, "identity") {
		return []string{fmt.Sprintf("the body has the Content-Encoding %q, and should have none", coding)}
	}
	var violations []string
	if contentType := r.Header.Get("Content-Type"); !isMediaType(contentType, r.Format) {
		violations = append(violations, fmt.Sprintf("Content-Type is %q, not %s", contentType, string(r.Format)))
	}
	if r.Format == XML {
		violations = append(violations, schema.CheckXML(r.Body)...)
	} else {
		violations = append(violations, schema.CheckJSON(r.Body)...)
	}
	if code := r.Fault().At("code"); r.IsFault() && code.Exists() && code.Text() != strconv.Itoa(r.Status) {
		violations = append(violations, fmt.Sprintf("the fault's code is %s, but the status is %d", code, r.Status))
	}
	if inspect := r.request.ReplyShape.Inspect; inspect != nil {
		violations = append(violations, inspect(r)...)
	}
	return violations
}

func isMediaType(contentType string, format Format) bool {
	mediaType, _, err := mime.ParseMediaType(contentType)
	return err == nil && (mediaType == string(format) ||
		strings.HasSuffix(mediaType, "+"+format.subtype()) ||
		format == XML && mediaType == "text/xml")
}
