package fakeserver

import (
	"time"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// Option changes how a fake starts.
type Option func(*config)

type config struct {
	dialect   Dialect
	world     *fixtures.World
	lifetime  time.Duration
	prefix    string
	publicURL string
}

// WithDialect chooses the APIs that the fake serves.
func WithDialect(dialect Dialect) Option { return func(c *config) { c.dialect = dialect } }

// WithWorld replaces the starter world. The fake takes a copy.
func WithWorld(world *fixtures.World) Option { return func(c *config) { c.world = world } }

// WithTokenLifetime replaces the dialect's lifetime: one hour for OpenStack, twelve for HP.
func WithTokenLifetime(d time.Duration) Option { return func(c *config) { c.lifetime = d } }

// WithPrefix serves every route below a path such as "/identity". It is not needed behind http.StripPrefix.
func WithPrefix(prefix string) Option { return func(c *config) { c.prefix = prefix } }

// WithPublicURL fixes the address in links and catalogs, which otherwise follows each request's Host.
func WithPublicURL(url string) Option { return func(c *config) { c.publicURL = url } }
