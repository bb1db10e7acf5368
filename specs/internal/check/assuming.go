package check

import (
	"slices"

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

// runControls looks for a more basic fault behind a failure. Without a plan no other requirement is sure to report one.
func (c *C) runControls(end outcome) outcome {
	if end.status != reports.Failed || end.flaw != nil || len(c.session.planned) == 0 {
		return end
	}
	controls, steps := c.controls, len(c.steps)
	if end.culprit != nil {
		controls = slices.Concat(end.culprit.controls, controls)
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
