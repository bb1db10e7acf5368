package reports

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"encoding/json"
	"errors"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/internal/bodylimit"
	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
)

// pageEvidence is every case and exchange of a run, for page/evidence.js to show when a requirement is opened. As
// markup it would be fifty times the size. Its text is ready to show: hidden characters are spelled out.
type pageEvidence struct {
	Cases map[RequirementID][]pageCase `json:"cases"`
	// Exchanges has each exchange once, however many cases share it.
	Exchanges []pageExchange `json:"exchanges"`

	positions map[pageExchange]int
	bodies    map[string]string // as they are shown, by what was sent
}

type pageCase struct {
	Name       string   `json:"name"`
	Status     Status   `json:"status"`
	Reason     string   `json:"reason"`
	Expected   string   `json:"expected"`
	Actual     string   `json:"actual"`
	Violations []string `json:"violations"`
	// Exchanges holds positions in pageEvidence.Exchanges. Culprit is a position in this list, or -1.
	Exchanges []int `json:"exchanges"`
	Culprit   int   `json:"culprit"`
}

type pageExchange struct {
	Note    string `json:"note"`
	Line    string `json:"line"`
	Outcome string `json:"outcome"`
	Request string `json:"request"`
	Reply   string `json:"reply"`
	// Curl is given only for what led up to a failure. Cut says that it lacks the end of the body.
	Curl string `json:"curl"`
	Cut  bool   `json:"cut"`
}

// packEvidence returns the evidence as JSON, compressed with gzip and encoded in the base64 of URLs.
func packEvidence(results []Result) (string, error) {
	evidence := pageEvidence{Cases: map[RequirementID][]pageCase{}, positions: map[pageExchange]int{}, bodies: map[string]string{}}
	for _, result := range results {
		evidence.Cases[result.ID] = transform(orderCases(result.Cases), evidence.addCase)
	}
	var packed bytes.Buffer
	zipper := gzip.NewWriter(&packed)
	encoder := json.NewEncoder(zipper)
	encoder.SetEscapeHTML(false)
	err := errors.Join(encoder.Encode(evidence), zipper.Close())
	return base64.RawURLEncoding.EncodeToString(packed.Bytes()), err
}

func (e *pageEvidence) addCase(c Case) pageCase {
	shown := pageCase{
		Name: plaintext.Block(c.Name), Status: c.Status, Reason: plaintext.Block(c.Reason),
		Expected: plaintext.Block(c.Expected), Actual: plaintext.Block(c.Actual), Violations: transform(c.Violations, plaintext.Block),
		Exchanges: make([]int, len(c.Exchanges)), Culprit: c.culprit(),
	}
	for i, x := range c.Exchanges {
		shown.Exchanges[i] = e.addExchange(x, i <= shown.Culprit)
	}
	return shown
}

func (e *pageEvidence) addExchange(x Exchange, withCurl bool) (position int) {
	shown := pageExchange{
		Note: plaintext.Block(x.Note), Line: plaintext.Line(x.Request.line()), Outcome: plaintext.Line(x.outcome()),
		Request: e.message(x.Request.Message),
	}
	if x.Response != nil {
		shown.Reply = e.message(x.Response.Message)
	}
	if withCurl {
		shown.Curl, shown.Cut = x.Request.curl(), x.Request.OmittedBytes > 0
	}
	position, seen := e.positions[shown]
	if !seen {
		position = len(e.Exchanges)
		e.positions[shown], e.Exchanges = position, append(e.Exchanges, shown)
	}
	return position
}

func (e *pageEvidence) message(m Message) string {
	body, seen := e.bodies[m.Body]
	if !seen {
		body = m.readableBody()
		e.bodies[m.Body] = body
	}
	return joinPresent("\n", joinPresent("\n\n", m.headerText(), body), m.omission())
}

// readableBody indents JSON, and leaves anything else as it came.
func (m Message) readableBody() string {
	// The limit keeps indenting linear: a body of nothing but brackets would grow with the square of its size.
	const maxDepth = 16
	var indented bytes.Buffer
	if bodylimit.JSONNestsDeeper(m.Body, maxDepth) || json.Indent(&indented, []byte(m.Body), "", "\t") != nil {
		return plaintext.Block(m.Body)
	}
	return plaintext.Block(strings.TrimSpace(indented.String()))
}
