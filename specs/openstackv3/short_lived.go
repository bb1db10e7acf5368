package openstackv3

import (
	"net/http"
	"time"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// outlasted is what became of a token and its login, once the credential or trust that they came from had expired.
type outlasted struct {
	issued, validation, nextLogin *check.Reply
}

func (o outlasted) expectTokenEnded() {
	expectNotFound("a token whose source has expired", o.validation)
}

func (o outlasted) expectLoginRefused() {
	o.nextLogin.ExpectStatusOf("a login with what has expired", loginRefusals...)
}

// outlast makes a credential or trust that expires within seconds, gets a token with it, and waits for that time.
func outlast(
	c *check.C, judge reports.RequirementID, create func(expires time.Time) (created *check.Reply, login func() v3.Login),
) outlasted {
	api := admin.Use(c)
	// One that has expired before a slow server answers shows nothing, so the next gets longer.
	for _, lifetime := range []time.Duration{2 * time.Second, 5 * time.Second, 30 * time.Second} {
		now := head.send(c, api.Token(), api.Token()).Date // no cached reply tells the present
		expires := now.Add(lifetime).UTC().Truncate(time.Second)
		created, login := create(expires)
		if !created.Date.Before(expires) {
			continue
		}
		// The reply is held to no schema, since Keystone 22 writes an expiry that it has cut short without a zone.
		request := newRequest(http.MethodPost, v3.TokensPath, 0).Sending(check.JSON, login().JSON())
		issued := c.Send(request)
		if !issued.Date.Before(expires) {
			continue
		}
		id := check.Given(c, judge, func() check.Token { return expectToken(issued) })
		validation := validate.request(api.Token(), id)
		validation.ReplyShape.Success = 0
		c.Send(validation)

		c.Pause(expires.Add(time.Second))

		return outlasted{issued: issued, validation: c.Send(validation), nextLogin: c.Send(request)}
	}
	c.Skip("the server is too slow to log in within 30 seconds")
	return outlasted{}
}
