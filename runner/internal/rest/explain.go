package rest

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"strings"
	"syscall"

	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/transport"
)

// explain turns the failure of a connection into its cause and what to do about it.
func (c Client) explain(url string, err error) error {
	if errors.Is(err, context.Canceled) {
		return err
	}
	said := plaintext.Shorten(c.Secrets.Text(err.Error()), maxCauseRunes) // it may quote a malformed reply
	return &connectionError{fmt.Sprintf("cannot reach %s: %s; %s", url, said, remedy(err)), err}
}

const maxCauseRunes = 300

type connectionError struct {
	text  string
	cause error
}

func (e *connectionError) Error() string { return e.text }
func (e *connectionError) Unwrap() error { return e.cause }

func remedy(err error) string {
	switch {
	case is[*net.DNSError](err):
		return "check the host name"
	case errors.Is(err, syscall.ECONNREFUSED):
		return "check the host and port, and that the server is running"
	case is[*transport.TimeoutError](err):
		return "check that the server is healthy, or raise --timeout"
	case is[*tls.CertificateVerificationError](err):
		return "pass its CA with --cacert and use the name on its certificate, or skip the check with --insecure"
	case is[tls.RecordHeaderError](err):
		return "the server does not speak TLS, so try http://"
	case strings.Contains(err.Error(), "remote error: tls:"): // the type of an alert is not exported
		return "if the server wants a client certificate, pass one that it trusts with --cert and --key"
	default:
		return "check the URL's scheme and port, any proxy in between, and the server's log"
	}
}

func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}
