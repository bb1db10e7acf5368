package reports

import (
	"net/http"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
)

// curlSets lists the headers that curl must work out itself, since replacing an alias changes the request.
var curlSets = []string{"Content-Length", "Transfer-Encoding", "Accept-Encoding", "Connection"}

// curl returns a shell line that sends the request again, once its aliases are replaced by the secrets.
func (r Request) curl() string {
	words := []string{"curl", "--include", "--globoff", "--path-as-is"}
	switch r.Method {
	case http.MethodHead:
		words = append(words, "--head")
	default:
		words = append(words, "-X", r.Method)
	}
	words = append(words, "--url", r.URL)
	for _, header := range r.curlHeaders() {
		words = append(words, "-H", header)
	}
	switch {
	case r.Body == "" || r.Method == http.MethodHead:
	case strings.Contains(r.Body, "\x00"): // No argument can hold a NUL.
		escaped := strings.NewReplacer(`\`, `\\`, "\x00", `\0000`).Replace(r.Body)
		return plaintext.ShellCommand("printf", "%b", escaped) + " | " + plaintext.ShellCommand(append(words, "--data-binary", "@-")...)
	default:
		words = append(words, "--data-raw", r.Body)
	}
	return plaintext.ShellCommand(words...)
}

func (r Request) curlHeaders() (lines []string) {
	sent := map[string]bool{}
	for _, h := range r.Headers {
		name := http.CanonicalHeaderKey(h.Name)
		sent[name] = true
		switch {
		case slices.Contains(curlSets, name), strings.HasPrefix(name, "@"): // curl would read "@name" as a file.
		case h.Value == "":
			lines = append(lines, h.Name+";")
		default:
			lines = append(lines, h.Name+": "+h.Value)
		}
	}
	// A name with nothing after its colon stops curl from adding a header that the suite did not send.
	if !sent["Accept"] {
		lines = append(lines, "Accept:")
	}
	if !sent["Content-Type"] && r.Body != "" {
		lines = append(lines, "Content-Type:")
	}
	return lines
}
