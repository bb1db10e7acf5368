package web

import (
	"errors"
	"fmt"
	"net/http"
)

// Fault is a refusal on its way to the client. Each API writes it in its own format.
type Fault struct {
	Status int
	// Message is for the client.
	Message string
	// Name picks among an API's faults that share a status, such as v2.0's userDisabled. It may be empty.
	Name string
	// Cause is for the log, which gets Message when there is none. Neither may hold a secret.
	Cause error

	// Header and Body are an injected fault's own. Each replaces what the API would send, unless it is nil.
	Header http.Header
	Body   []byte
}

func (f *Fault) Error() string {
	if f.Cause != nil {
		return f.Cause.Error()
	}
	return f.Message
}

func (f *Fault) Unwrap() error { return f.Cause }

// FaultWriter sends a fault in one API's format.
type FaultWriter func(*Exchange, *Fault)

// Refuse returns a fault that tells the client the message and the log the cause.
func Refuse(status int, message string, cause error) error {
	return &Fault{Status: status, Message: message, Cause: cause}
}

// Errorf returns a fault that tells the client and the log the same.
func Errorf(status int, format string, args ...any) error {
	return &Fault{Status: status, Message: fmt.Sprintf(format, args...)}
}

// IsFault reports whether err is ready for the client, unlike an identity.Reason, which an API has yet to translate.
func IsFault(err error) bool {
	_, ok := errors.AsType[*Fault](err)
	return ok
}

// ErrDrop is the error that closes the connection without a reply.
var ErrDrop = errors.New("injected fault: connection dropped")

func asFault(err error) *Fault {
	if fault, ok := errors.AsType[*Fault](err); ok {
		return fault
	}
	return &Fault{Status: http.StatusInternalServerError, Message: "The server met an unexpected error.", Cause: err}
}
