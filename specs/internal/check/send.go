package check

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync"
	"time"

	"github.com/keystone-conformance/keystone-conformance/internal/rawhead"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
)

// maxBody holds the catalog of a very large cloud many times over.
const maxBody = 4 << 20

var errEndless = fmt.Errorf("the body is longer than %d MiB", maxBody>>20)

// Send makes a request. The case ends with an error if no reply comes, or if the server says that it is too busy.
func (c *C) Send(request Request) *Reply { return c.SendTogether(request)[0] }

// SendTogether makes requests at the same moment, and returns the replies in the same order.
func (c *C) SendTogether(requests ...Request) []*Reply {
	if c.session.gaveUp() {
		c.abort("not tried: too many replies from the target timed out or did not end")
	}
	replies := make([]*Reply, len(requests))
	var inFlight sync.WaitGroup
	for i, request := range requests {
		inFlight.Go(func() { replies[i] = c.session.exchange(c.ctx, request) })
	}
	inFlight.Wait()
	for _, reply := range replies {
		c.record(reply)
	}
	for _, reply := range replies {
		c.abortIfUnanswered(reply)
	}
	return replies
}

// SendAtEnd makes a request when the case ends, however it ends. It is for tidying up, so the reply is not looked at.
func (c *C) SendAtEnd(request Request) {
	c.DeferCleanup(func(ctx context.Context) error { return c.session.exchange(ctx, request).err })
}

func (c *C) record(reply *Reply) {
	if reply.session == nil {
		c.session.replies++
		reply.session, reply.number = c.session, c.session.replies
	}
	c.steps, c.note = append(c.steps, step{reply, c.note}), ""
}

// Note adds a remark to the next request in the evidence.
func (c *C) Note(note string) {
	if c.note != "" {
		c.note += "; "
	}
	c.note += note
}

func (c *C) abortIfUnanswered(reply *Reply) {
	timedOut := errors.Is(reply.err, context.DeadlineExceeded)
	c.session.countStall(timedOut || errors.Is(reply.err, errEndless))
	switch {
	case c.ctx.Err() != nil:
		c.abort("interrupted")
	case errors.Is(reply.err, rawhead.ErrIndirect):
		c.Skip(reply.err.Error())
	case timedOut:
		c.abort("no complete reply within the time-out")
	case reply.err != nil:
		c.abort("no usable reply: " + reply.err.Error())
	case reply.isBusy():
		c.abort(fmt.Sprintf("the server answered %d %s", reply.Status, http.StatusText(reply.Status)))
	}
}

func (s *Session) exchange(ctx context.Context, request Request) *Reply {
	root := s.target.URL
	if request.Admin {
		root = s.target.AdminURL
	}
	reply := &Reply{request: request, url: root + request.Path, Format: request.replyFormat(), sent: time.Now(), waits: s.waits}
	reply.err = s.roundTrip(ctx, reply)
	reply.elapsed = time.Since(reply.sent)
	if reply.err != nil {
		return reply
	}
	var err error
	if reply.Date, err = http.ParseTime(reply.Header.Get("Date")); err != nil {
		reply.Date = time.Now().Add(s.skew)
	}
	if reply.Format == XML {
		reply.Node = raw.ParseXML(reply.Body)
	} else {
		reply.Node = raw.ParseJSON(reply.Body)
	}
	reply.violations = reply.inspect()
	return reply
}

func (s *Session) send(request *http.Request, rawHead bool) (*http.Response, error) {
	if rawHead {
		return rawhead.RoundTrip(s.target.Transport, request)
	}
	return s.target.Transport.RoundTrip(request)
}

// roundTrip goes to the transport, not to a client, so that no redirect is followed and no cookie kept.
func (s *Session) roundTrip(ctx context.Context, reply *Reply) error {
	if s.target.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.target.Timeout)
		defer cancel()
	}
	request, err := http.NewRequestWithContext(ctx, reply.request.Method, reply.url, strings.NewReader(reply.request.Body))
	if err != nil {
		return err
	}
	request.Header = reply.request.With("User-Agent", "keystone-conformance").header
	// A server that refuses a body early may take it for the next request, so the connection must end with the reply.
	request.Close = request.Header.Get("Expect") != ""
	// With no Accept-Encoding, a server may choose any coding.
	request.Header.Set("Accept-Encoding", cmp.Or(request.Header.Get("Accept-Encoding"), "identity"))
	response, err := s.send(request, reply.request.RawHead)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	reply.Status, reply.Header = response.StatusCode, response.Header
	if reply.Body, err = io.ReadAll(io.LimitReader(response.Body, maxBody+1)); len(reply.Body) > maxBody {
		err = errEndless
	}
	if err != nil {
		// Twice what the evidence shows, so that a secret at its end is still recognised.
		reply.Body = bytes.Clone(reply.Body[:min(len(reply.Body), 2*maxCulpritBody)])
	}
	return err
}
