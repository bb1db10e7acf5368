package check

import (
	"net/http"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/reports"
)

// Assuming registers a positive control, which costs a healthy server nothing: it runs only if the case fails. If
// it then fails in a Given step, the case is blocked by the requirement that judges that step.
func (c *C) Assuming(control func(*C)) { c.controls = append(c.controls, control) }

// Assuming is C.Assuming for a failure on this reply alone, in whichever case.
func (r *Reply) Assuming(control func(*C)) *Reply {
	r.controls = append(r.controls, control)
	return r
}

// AssumingValid is C.Assuming for a failure on a request that carried the token, and was answered as if the token
// were not valid.
func (c *C) AssumingValid(token Token, control func(*C)) {
	c.tokenControls = append(c.tokenControls, tokenControl{token, control})
}

type tokenControl struct {
	token Token
	run   func(*C)
}

func (c *C) controlsOfTokensIn(reply *Reply) (controls []func(*C)) {
	if reply.Status != http.StatusUnauthorized && reply.Status != http.StatusNotFound {
		return nil
	}
	for _, control := range c.tokenControls {
		if strings.Contains(reply.request.key(), string(control.token)) {
			controls = append(controls, control.run)
		}
	}
	return controls
}

// runControls looks for a more basic fault behind a failure. Without a plan no other requirement is sure to report one.
func (c *C) runControls(end outcome) outcome {
	if end.status != reports.Failed || end.flaw != nil || len(c.session.planned) == 0 {
		return end
	}
	controls, steps := c.controls, len(c.steps)
	if end.culprit != nil {
		controls = slices.Concat(c.controlsOfTokensIn(end.culprit), end.culprit.controls, controls)
	}
	for _, control := range controls {
		c.flawRead = nil
		if tried := c.findBlocker(c.outcomeOfControl(control)); tried.blockedBy != "" || tried.flaw != nil {
			return tried
		}
	}
	c.steps = c.steps[:steps]
	return end
}

func (c *C) outcomeOfControl(control func(*C)) (end outcome) {
	defer func() { end = outcomeOf(recover()) }()
	control(c)
	return end
}
