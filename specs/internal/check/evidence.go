package check

import (
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/redact"
)

// Limits on what a case keeps, which bound the size of a report whatever the server sends.
const (
	maxCulpritBody = 32 << 10
	maxOtherBody   = 6 << 10
	maxPhrase      = 2 << 10
	maxReason      = 300
	maxHeaders     = 64
	maxViolations  = 100
)

// evidence turns a finished case into its result. It runs last, when every secret of the case is known.
func (c *C) evidence(end outcome) reports.Case {
	writer := evidenceWriter{c.session.target.Redactor}
	for _, step := range c.steps {
		learner(writer).exchange(step.Reply)
	}
	result := reports.Case{
		Status:    end.status,
		BlockedBy: end.blockedBy,
		Impact:    c.impact(end),
		Feature:   c.feature,
		Reason:    strings.Join(strings.Fields(writer.phrase(end.reason, maxReason)), " "),
		Expected:  writer.phrase(end.expected, maxPhrase),
		Actual:    writer.phrase(end.actual, maxPhrase),
	}
	for _, step := range c.steps {
		result.Exchanges = append(result.Exchanges, writer.exchange(step, step.Reply == end.culprit))
	}
	for _, violation := range end.violations {
		result.Violations = append(result.Violations, writer.phrase(violation, maxReason))
	}
	if _, declared := c.session.target.Features[c.feature]; c.feature != "" && !declared && end.status == reports.Failed && result.Impact == reports.ImpactClients {
		result.Reason += fmt.Sprintf(" (if the server does not offer %s, say so with --feature %[1]s=false)", c.feature)
	}
	return result
}

// evidenceWriter writes down text that came from outside: redacted, valid UTF-8 and bounded.
type evidenceWriter struct{ redactor *redact.Redactor }

func (s evidenceWriter) exchange(reply step, culprit bool) reports.Exchange {
	limit := maxOtherBody
	if culprit {
		limit = maxCulpritBody
	}
	exchange := reports.Exchange{
		Note:    s.phrase(reply.note, maxReason),
		Culprit: culprit,
		Request: reports.Request{
			Method:  reply.request.Method,
			URL:     s.phrase(reply.url, maxPhrase),
			Message: s.message(reply.request.header, reply.request.Body, limit),
		},
	}
	if reply.Status != 0 {
		exchange.Response = &reports.Response{Status: reply.Status, Message: s.message(reply.Header, string(reply.Body), limit)}
	}
	if reply.err != nil {
		exchange.Error = s.phrase(reply.err.Error(), maxReason)
	}
	return exchange
}

func (s evidenceWriter) message(header http.Header, body string, limit int) reports.Message {
	var message reports.Message
	for _, name := range slices.Sorted(maps.Keys(header)) {
		for _, value := range header[name] {
			if len(message.Headers) < maxHeaders {
				value = s.redactor.Field(name, value)
				message.Headers = append(message.Headers, reports.Header{Name: s.phrase(name, maxReason), Value: s.phrase(value, maxPhrase)})
			}
		}
	}
	if strings.ContainsRune(body, 0) {
		// UTF-16 would show a secret to the reader and hide it from the redactor.
		message.Body = fmt.Sprintf("(%d bytes that are not UTF-8 text)", len(body))
		return message
	}
	message.Body, message.OmittedBytes = s.cut(body, limit)
	return message
}

func (s evidenceWriter) phrase(text string, limit int) string {
	kept, omitted := s.cut(text, limit)
	if omitted > 0 {
		kept += "…"
	}
	return kept
}

// cut redacts before it shortens, so that no secret is left in half. The copy lets go of a large body.
func (s evidenceWriter) cut(text string, limit int) (kept string, omitted int) {
	text = s.redactor.Text(text)
	kept = strings.Clone(text[:min(len(text), limit)])
	return strings.ToValidUTF8(kept, "\uFFFD"), len(text) - len(kept)
}
