package admin

import (
	"net/http"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

var eventKeys = map[identity.RevocationKind]string{
	identity.TokenRevoked:   "audit_id",
	identity.UserRevoked:    "user_id",
	identity.ProjectRevoked: "project_id",
	identity.TrustRevoked:   "OS-TRUST:trust_id",
}

func serviceUser(c *call, _ document) bool { return c.caller.HasRole("service") }

func listRevocationEvents(c *call) error {
	if err := c.enforce(anyOf(admin, serviceUser), nil); err != nil {
		return err
	}
	since, ok := parseSince(c.Query().Get("since"))
	if !ok {
		return invalid("Invalid input: since must be an ISO 8601 time.")
	}
	events := []document{}
	for _, event := range c.Store.RevocationEvents(since) {
		at := timeOrNull(event.At, "Z")
		events = append(events, document{eventKeys[event.Kind]: event.ID, "issued_before": at, "revoked_at": at})
	}
	return c.JSON(http.StatusOK, document{"events": events, "links": pageLinks(c.BaseURL() + c.Path)})
}

// parseSince takes more forms than parseTime: an offset, and a date or a part of one.
func parseSince(text string) (time.Time, bool) {
	if text == "" {
		return time.Time{}, true
	}
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05Z0700", time.DateOnly, "2006-01", "2006"} {
		if parsed, err := time.Parse(layout, text); err == nil {
			return parsed, true
		}
	}
	return parseTime(text)
}
