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
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/keystone-conformance/keystone-conformance/internal/rawhead"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
)

// maxBody holds the catalog of a very large cloud many times over.
const maxBody = 4 << 20

var errEndless = fmt.Errorf("the body is longer than %d MiB", maxBody>>20)

// Send makes a request. The case ends with an error if no reply comes, or if the server says that it is too busy.
func (c *C) Send(request Request) *Reply { return c.SendAll(request)[0] }

// SendAll makes requests that do not depend on each other, a few at a time, and returns the replies in the same order.
func (c *C) SendAll(requests ...Request) []*Reply {
	const atOnce = 4
	replies := c.exchangeAll(requests, atOnce)
	overlapped := len(requests) > 1 || c.sharesServer()
	for i, reply := range replies {
		// Even a login writes to Keystone's database, and SQLite takes one writer at a time.
		if overlapped && reply.brokeDown() {
			c.Alone()
			c.Note(fmt.Sprintf("%s broke down beside other requests, and was sent again", reply.Route()))
			replies[i] = c.session.exchange(c.ctx, requests[i])
		}
		c.record(replies[i])
	}
	return c.answered(replies)
}

// SendTogether makes requests at the same moment, to see what that does, and returns the replies in the same order.
func (c *C) SendTogether(requests ...Request) []*Reply {
	replies := c.exchangeAll(requests, len(requests))
	for _, reply := range replies {
		c.record(reply)
	}
	return c.answered(replies)
}

func (c *C) exchangeAll(requests []Request, atOnce int) []*Reply {
	if c.session.gaveUp() {
		c.abort("not tried: too many replies from the target timed out or did not end")
	}
	if len(requests) == 1 {
		return []*Reply{c.session.exchange(c.ctx, requests[0])}
	}
	replies := make([]*Reply, len(requests))
	var inFlight errgroup.Group
	inFlight.SetLimit(atOnce)
	for i, request := range requests {
		inFlight.Go(func() error {
			replies[i] = c.session.exchange(c.ctx, request)
			return nil
		})
	}
	_ = inFlight.Wait() // each reply holds its own error
	return replies
}

func (c *C) answered(replies []*Reply) []*Reply {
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
	c.session.number(reply)
	c.steps, c.note = append(c.steps, step{reply, c.note}), ""
}

func (s *Session) number(reply *Reply) {
	if reply.session != s {
		s.replies++
		reply.session, reply.number = s, s.replies
	}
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
	if reply.request.Admin && reply.request.Method == http.MethodPost && ctx.Err() == nil {
		var cancel context.CancelFunc
		ctx, cancel = withGrace(ctx)
		defer cancel()
	}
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

// withGrace outlasts an interrupt for a moment. The server goes on with a request that its client has given up, and
// the clean-up would miss what that creates.
func withGrace(ctx context.Context) (context.Context, context.CancelFunc) {
	const grace = 2 * time.Second
	graced, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })
	return graced, func() {
		stop()
		cancel()
	}
}
