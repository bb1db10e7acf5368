package control

import (
	"context"
	"time"

	"github.com/keystone-conformance/keystone-conformance/runner/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/transport"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// AdminAPI disables and enables through the v3 admin API. Checks run one at a time, so it needs no lock.
type AdminAPI struct {
	Session    *admin.Session
	disabledAt time.Time
}

// SetEnabled returns from enabling only once the server's clock has left the second of the last disabling, since
// Keystone takes every token issued in that second for revoked.
func (a *AdminAPI) SetEnabled(ctx context.Context, kind target.Kind, entity target.Named, enabled bool) error {
	err := a.Session.SetEnabled(ctx, admin.Kind(kind), entity.ID, enabled)
	if !enabled {
		a.disabledAt = time.Now()
	}
	if err != nil || !enabled {
		return err
	}
	return transport.Sleep(ctx, time.Until(a.disabledAt.Add(time.Second)))
}
