package reports

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
	"github.com/keystone-conformance/keystone-conformance/internal/textfile"
)

const maxReportSize = 256 * textfile.MiB

// WriteJSON writes report.json.
func (r *Report) WriteJSON(w io.Writer) error { return writeJSON(w, r) }

// writeJSON leaves aliases such as <token-1> legible, and escapes what would act on a terminal.
func writeJSON[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(hiddenEscaper{w})
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// hiddenEscaper takes whole JSON values, and passes them on with their hidden characters escaped.
type hiddenEscaper struct{ next io.Writer }

func (e hiddenEscaper) Write(value []byte) (int, error) {
	isHidden := func(r rune) bool { return r > '~' && plaintext.Hidden(r) } // the encoder has escaped those below a space
	var escaped []byte
	rest := value
	for at := bytes.IndexFunc(rest, isHidden); at >= 0; at = bytes.IndexFunc(rest, isHidden) {
		hidden, size := utf8.DecodeRune(rest[at:])
		escaped, rest = append(escaped, rest[:at]...), rest[at+size:]
		for _, unit := range utf16.AppendRune(nil, hidden) {
			escaped = fmt.Appendf(escaped, `\u%04x`, unit)
		}
	}
	for _, part := range [][]byte{escaped, rest} {
		if _, err := e.next.Write(part); err != nil {
			return 0, err
		}
	}
	return len(value), nil
}

// Read opens a report.json. It ignores keys that a later release has added within the same version.
func Read(path string) (*Report, error) {
	text, err := textfile.Read(path, maxReportSize)
	if err != nil {
		return nil, err
	}
	var report Report
	err = json.Unmarshal(text, &report)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, textfile.Errorf(path, bytes.Count(text[:syntax.Offset], []byte("\n"))+1, "not valid JSON: %v", err)
	}
	switch {
	case report.Version > FormatVersion:
		return nil, textfile.Errorf(path, 0, "version %d is newer than this program, which reads version %d; upgrade it", report.Version, FormatVersion)
	case err != nil:
		return nil, textfile.Errorf(path, 0, "not a report: %v", err)
	case report.Version < 1 || report.Verdict == "" || report.Results == nil:
		return nil, textfile.Errorf(path, 0, `not a report: it needs "version", "verdict" and "results"`)
	}
	seen := map[RequirementID]bool{}
	for i, result := range report.Results {
		switch {
		case !idSyntax.MatchString(result.id()) || !slices.Contains(statuses, result.Status):
			return nil, textfile.Errorf(path, 0, `not a report: result %d needs a valid "id" and "status"`, i+1)
		case seen[result.ID]:
			return nil, textfile.Errorf(path, 0, "not a report: it has two results for %s", result.ID)
		}
		seen[result.ID] = true
	}
	return &report, nil
}
