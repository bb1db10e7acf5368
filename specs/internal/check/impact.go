package check

import (
	"net/http"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/reports"
)

// GuardsAccess marks a requirement whose failure gives someone more than they should have, such as a role or time.
// A refusal that is answered with success needs no mark.
func (r *Requirement) GuardsAccess() *Requirement {
	r.guardsAccess = true
	return r
}

// GuardsAccess marks one such assertion, in a requirement that can also fail in harmless ways.
func (a Assertion) GuardsAccess() Assertion {
	a.guardsAccess = true
	return a
}

// impact says whom a failure hurts, by what was seen rather than by the requirement alone: a wrong password that is
// answered with 500 lets nobody in.
func (c *C) impact(end outcome) reports.Impact {
	if end.status != reports.Failed && end.status != reports.Warned || end.culprit == nil {
		return ""
	}
	if end.guardsAccess {
		return reports.ImpactAccess
	}
	succeeded := !end.culprit.IsFault()
	onStatus := end.wantedStatuses != nil
	requirement := c.declared.Requirement
	isOwn := func(judge reports.RequirementID) bool { return judge == "" || judge == requirement.ID }
	ownAssertion := end.subject != "" && isOwn(end.judgedBy) && (len(end.given) == 0 || isOwn(end.given[0]))
	switch {
	case onStatus && succeeded && deniesAccess(end.wantedStatuses, end.culprit.request),
		!onStatus && succeeded && ownAssertion && requirement.guardsAccess:
		return reports.ImpactAccess
	case end.status == reports.Failed && (onStatus && slices.Min(end.wantedStatuses) < http.StatusBadRequest || !onStatus && succeeded):
		return reports.ImpactClients
	}
	return ""
}

// deniesAccess tells the statuses that refuse a caller or a token from those that refuse a request's form.
func deniesAccess(statuses []int, request Request) bool {
	has := func(status int) bool { return slices.Contains(statuses, status) }
	return slices.Min(statuses) >= http.StatusBadRequest && !has(http.StatusMethodNotAllowed) &&
		(has(http.StatusUnauthorized) || has(http.StatusForbidden) || has(http.StatusNotFound) && strings.Contains(request.Path, "token"))
}
