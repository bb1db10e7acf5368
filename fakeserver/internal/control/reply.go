package control

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

var (
	errInjected      = errors.New("injected fault")
	errReplyReplaced = fmt.Errorf("%w after the request was carried out", errInjected)
)

// reply returns what a fault with a status sends.
func (f Fault) reply() (*web.Fault, error) {
	header, err := f.ownHeader()
	if err != nil {
		return nil, err
	}
	reply := &web.Fault{Status: f.Status, Message: "The server did not carry out the request.", Cause: errInjected, Header: header}
	if f.LoseReply {
		reply.Message, reply.Cause = "The server did not answer the request.", errReplyReplaced
	}
	if header["Retry-After"] == nil && (f.RetryAfter > 0 || f.Status == http.StatusTooManyRequests) {
		header.Set("Retry-After", strconv.Itoa(max(1, int(math.Ceil(f.RetryAfter.Seconds())))))
	}
	if f.Body != "" || f.Status < http.StatusBadRequest || header["Content-Length"] != nil {
		reply.Body = append([]byte{}, f.Body...)
	}
	if f.Body != "" && header["Content-Type"] == nil {
		header.Set("Content-Type", guessType(reply.Body))
	}
	return reply, nil
}

// ownHeader returns a copy of the fault's headers. It refuses what net/http would drop or alter in silence.
func (f Fault) ownHeader() (http.Header, error) {
	header := http.Header{}
	if f.Header == nil {
		return header, nil
	}
	for name, values := range *f.Header {
		if name == "" || strings.ContainsFunc(name, isSeparator) {
			return nil, fmt.Errorf("%q cannot be the name of a header", name)
		}
		for _, value := range values {
			if strings.ContainsFunc(value, func(r rune) bool { return r != '\t' && unicode.IsControl(r) }) {
				return nil, fmt.Errorf("the header %s holds a line break or another control character", name)
			}
			header.Add(name, value)
		}
	}
	length := header["Content-Length"]
	if header["Transfer-Encoding"] != nil || length != nil && !slices.Equal(length, []string{strconv.Itoa(len(f.Body))}) {
		return nil, errors.New("a fault cannot have a Transfer-Encoding, or a Content-Length other than that of its body")
	}
	return header, nil
}

func isSeparator(r rune) bool {
	return r <= ' ' || r > '~' || strings.ContainsRune(`"(),/:;<=>?@[\]{}`, r)
}

func guessType(body []byte) string {
	if json.Valid(body) {
		return web.JSONType
	}
	return http.DetectContentType(body)
}
