package control

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

func (c *Controller) showClock(x *web.Exchange) error {
	return x.JSON(http.StatusOK, map[string]any{"now": c.Store.Clock.Now(), "frozen": c.Store.Clock.Frozen()})
}

func (c *Controller) moveClock(x *web.Exchange) error {
	request, err := decode[struct {
		Advance *duration
		Set     *time.Time
		Frozen  *bool
	}](x)
	if err != nil {
		return err
	}
	clock := &c.Store.Clock
	move := func() {}
	switch {
	case request.Advance != nil && request.Set != nil:
		err = errors.New(`give "advance" or "set", not both`)
	case request.Advance != nil && *request.Advance < 0:
		err = errors.New(`"advance" cannot be negative: use "set" to go back`)
	case request.Advance != nil:
		step := time.Duration(*request.Advance)
		move, err = func() { clock.Advance(step) }, CheckTime(clock.Now().Add(step))
	case request.Set != nil:
		move, err = func() { clock.Set(*request.Set) }, CheckTime(*request.Set)
	case request.Frozen == nil:
		err = errors.New(`give "advance", "set" or "frozen"`)
	}
	if err != nil {
		return err
	}
	if request.Frozen != nil {
		clock.Freeze(*request.Frozen)
	}
	move()
	return c.showClock(x)
}

func switchWith(set func(idOrName string, enabled bool) error) web.Handler {
	return func(x *web.Exchange) error {
		request, err := decode[struct{ Enabled *bool }](x)
		if err != nil {
			return err
		}
		if request.Enabled == nil {
			return errors.New(`give "enabled": true or false`)
		}
		return set(x.Param("id"), *request.Enabled)
	}
}

func (c *Controller) seed(x *web.Exchange) error {
	body, err := x.Body()
	if err != nil {
		return err
	}
	return c.Seed(func(existing *fixtures.World) (*fixtures.World, error) {
		return fixtures.ParseAddition("body", body, existing)
	})
}

func (c *Controller) showDump(x *web.Exchange) error {
	file, err := c.Dump()
	if err != nil {
		return err
	}
	return x.Send(http.StatusOK, "application/yaml", file)
}

func (c *Controller) putEndpoint(x *web.Exchange) error {
	request, err := decode[struct{ URL string }](x)
	if err != nil {
		return err
	}
	return c.SetEndpoint(x.Param("type"), request.URL)
}

func (c *Controller) issueToken(x *web.Exchange) error {
	request, err := decode[struct{ User, Project string }](x)
	if err != nil {
		return err
	}
	token, err := c.Token(request.User, request.Project)
	if err != nil {
		return err
	}
	return x.JSON(http.StatusCreated, map[string]any{"token": token.ID, "expires_at": token.ExpiresAt})
}

// endTokensWith ends the token in the body, or all of them if the body names none.
func endTokensWith(one func(token string) error, all func()) web.Handler {
	return func(x *web.Exchange) error {
		request, err := decode[struct{ Token *string }](x)
		if err != nil {
			return err
		}
		if request.Token != nil {
			return one(*request.Token)
		}
		all()
		return nil
	}
}

func (c *Controller) showEnv(x *web.Exchange) error {
	user, project, err := twoParameters(x, "user", "project")
	if err != nil {
		return err
	}
	env, err := c.Env(c.accessFor(x), user, project)
	if err != nil {
		return err
	}
	if strings.Contains(x.Request.Header.Get("Accept"), web.JSONType) {
		return x.JSON(http.StatusOK, env)
	}
	return x.Send(http.StatusOK, "text/plain; charset=utf-8", []byte(Exports(env)))
}

func (c *Controller) showCloudsYAML(x *web.Exchange) error {
	user, project, err := twoParameters(x, "user", "project")
	if err != nil {
		return err
	}
	file, err := c.CloudsYAML(c.accessFor(x), user, project)
	if err != nil {
		return err
	}
	return x.Send(http.StatusOK, "application/yaml", file)
}

func (c *Controller) injectFault(x *web.Exchange) error {
	f, err := decode[struct {
		Route, User   string
		Times, Status int
		RetryAfter    duration `json:"retry_after"`
		Delay         duration
		Drop          bool
		From          int
		LoseReply     bool `json:"lose_reply"`
		Body          replyBody
		Headers       map[string]headerValues
	}](x)
	if err != nil {
		return err
	}
	var header *http.Header
	if len(f.Headers) > 0 {
		header = &http.Header{}
		for name, values := range f.Headers {
			(*header)[name] = values
		}
	}
	return c.Inject(Fault{
		Route: f.Route, User: f.User, Times: f.Times, Status: f.Status,
		RetryAfter: time.Duration(f.RetryAfter), Delay: time.Duration(f.Delay), Drop: f.Drop,
		From: f.From, LoseReply: f.LoseReply, Body: string(f.Body), Header: header,
	})
}

func (c *Controller) listRequests(x *web.Exchange) error {
	if x.Request.URL.RawQuery != "" {
		return errors.New("the list takes no parameters: " + root + "/requests/count does")
	}
	return x.JSON(http.StatusOK, map[string]any{"requests": c.FullRequests()})
}

func (c *Controller) countRequests(x *web.Exchange) error {
	route, user, err := twoParameters(x, "route", "user")
	if err != nil {
		return err
	}
	count, err := c.Count(route, user)
	if err != nil {
		return err
	}
	return x.JSON(http.StatusOK, map[string]int{"count": count})
}

func (c *Controller) showQuirks(x *web.Exchange) error {
	on := append([]web.Quirk{}, c.Site.Quirks()...)
	return x.JSON(http.StatusOK, map[string]any{"quirks": on, "available": web.Quirks})
}

func (c *Controller) putQuirks(x *web.Exchange) error {
	request, err := decode[struct{ Quirks []web.Quirk }](x)
	if err != nil {
		return err
	}
	return c.Site.SetQuirks(request.Quirks)
}

// twoParameters refuses any other parameter, since a misspelt one would change the answer in silence.
func twoParameters(x *web.Exchange, first, second string) (string, string, error) {
	query := x.Query()
	for name := range query {
		if !slices.Contains([]string{first, second}, name) {
			return "", "", fmt.Errorf("unknown parameter %q: use %q and %q", name, first, second)
		}
	}
	return query.Get(first), query.Get(second), nil
}
