package check

import (
	"context"
	"errors"
	"net/http"
	"strings"
)

// No document gives a limit. Keystone's default is 112 KiB, and web servers often allow 1 MiB or a few.
var oversizes = []int{200 << 10, 16 << 20}

// SendOversized pads the request's body with spaces, more each time, until the server answers 413.
//
// A server that refuses early may close the connection while the body is still being written, and the reply is then
// lost. So each request offers to wait for "100 Continue", and one that breaks off is tried again.
func (c *C) SendOversized(request Request) *Reply {
	const attempts = 5
	var reply *Reply
	for _, size := range oversizes {
		padded := request.With("Expect", "100-continue")
		padded.Body += strings.Repeat(" ", size)
		for range attempts {
			if reply = c.session.exchange(c.ctx, padded); reply.err == nil || errors.Is(reply.err, context.DeadlineExceeded) {
				break
			}
		}
		c.record(reply)
		c.abortIfUnanswered(reply)
		if reply.Status == http.StatusRequestEntityTooLarge {
			break
		}
	}
	return reply
}
