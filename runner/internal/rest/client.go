// Package rest is the runner's own HTTP client, for everything that is not a check: preflight, provisioning and
// controls. It follows no redirect and bounds each reply.
package rest

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/specs/redact"
)

// maxBodyBytes leaves room for the list of all users of a large cloud.
const maxBodyBytes = 32 << 20

// Client sends JSON requests.
type Client struct {
	Transport http.RoundTripper
	Secrets   *redact.Redactor
}

// Request is one call. Body, unless nil, is sent as JSON.
type Request struct {
	Method string
	URL    string
	Header http.Header
	Body   any
}

// Do sends the request. Any complete reply is a success, whatever its status.
func (c Client) Do(ctx context.Context, request Request) (Reply, error) {
	prepared, err := request.prepare(ctx)
	if err != nil {
		return Reply{}, err
	}
	response, err := c.Transport.RoundTrip(prepared)
	if err != nil {
		return Reply{}, c.explain(request.URL, err)
	}
	defer response.Body.Close()
	body, err := readBody(response)
	if err != nil {
		return Reply{}, c.explain(request.URL, err)
	}
	if len(body) > maxBodyBytes {
		return Reply{}, fmt.Errorf("%s sent a reply of more than %d MiB; check that it is the identity service",
			request.URL, maxBodyBytes>>20)
	}
	return Reply{Status: response.StatusCode, Header: response.Header, Body: body, request: request, secrets: c.Secrets}, nil
}

// readBody unpacks gzip although none was asked for, so that it is the checks that report it, and not the set-up.
func readBody(response *http.Response) ([]byte, error) {
	body, err := io.ReadAll(io.LimitReader(response.Body, maxBodyBytes+1))
	if err != nil || len(body) == 0 || !strings.EqualFold(response.Header.Get("Content-Encoding"), "gzip") {
		return body, err
	}
	unpacked, err := gzip.NewReader(bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(io.LimitReader(unpacked, maxBodyBytes+1))
}

func (r Request) prepare(ctx context.Context) (*http.Request, error) {
	var body []byte
	if r.Body != nil {
		var err error
		if body, err = json.Marshal(r.Body); err != nil {
			return nil, err
		}
	}
	request, err := http.NewRequestWithContext(ctx, r.Method, r.URL, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	if r.Header != nil {
		request.Header = r.Header.Clone()
	}
	request.Header.Set("Accept", "application/json")
	request.Header.Set("Accept-Encoding", "identity")
	request.Header.Set("User-Agent", "keystone-conformance")
	if r.Body != nil {
		request.Header.Set("Content-Type", "application/json")
	}
	return request, nil
}
