package cli

import (
	"bytes"
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"strconv"

	"github.com/keystone-conformance/keystone-conformance/internal/textfile"
)

var statusLine = regexp.MustCompile(`^HTTP/\d(?:\.\d)? +(\d{3})\b`)

// withoutHeaders returns the body of what `curl -i` saved, and any other file as it is. Several blocks of headers may
// come first: a proxy's, a 100 Continue, and one for each redirect. They turn into blank lines, so that a line number in
// a violation is that of the file. net/http cannot read this: the version may be "2", and the length and chunking that
// the headers give no longer hold.
func withoutHeaders(saved []byte) ([]byte, error) {
	rest := saved
	if text, err := textfile.Decode("", saved); err == nil { // PowerShell saves UTF-16
		rest = text
	}
	status, lines, inHeaders := 0, 0, false
	for ; len(rest) > 0; lines++ {
		line, after, _ := bytes.Cut(rest, []byte("\n"))
		line = bytes.TrimSpace(line)
		if found := statusLine.FindSubmatch(line); found != nil {
			status, _ = strconv.Atoi(string(found[1]))
			inHeaders = true
		} else if len(line) == 0 {
			inHeaders = false
		} else if !inHeaders || line[0] == '{' || line[0] == '<' {
			break
		}
		rest = after
	}
	switch {
	case status == 0:
		return saved, nil
	case status > http.StatusMultipleChoices && status < http.StatusBadRequest:
		return nil, fmt.Errorf("the reply is a redirect (%d); save it again with curl -L", status)
	case len(rest) == 0:
		return nil, fmt.Errorf("the reply (%d) has headers and no body", status)
	case bytes.HasPrefix(rest, []byte("\x1f\x8b")):
		return nil, errors.New("the body is compressed; save it again with curl --compressed")
	}
	return append(bytes.Repeat([]byte("\n"), lines), bytes.TrimPrefix(rest, []byte("\ufeff"))...), nil
}
