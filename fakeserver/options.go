package fakeserver

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"path"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/control"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// Option changes how a fake starts.
type Option func(*config)

type config struct {
	dialect           Dialect
	world             *fixtures.World
	lifetime          time.Duration
	prefix, publicURL string
	controlToken      string
	quirks            []Quirk
	logger            *slog.Logger
	tls               *tls.Config
	caFile            string
}

// WithDialect chooses the APIs that the fake serves.
func WithDialect(dialect Dialect) Option { return func(c *config) { c.dialect = dialect } }

// WithWorld replaces the starter world. The fake takes a copy.
func WithWorld(world *fixtures.World) Option { return func(c *config) { c.world = world } }

// WithTokenLifetime replaces the dialect's lifetime: one hour for OpenStack, twelve for HP.
func WithTokenLifetime(d time.Duration) Option { return func(c *config) { c.lifetime = d } }

// WithPrefix serves every route below a path such as "/identity". It is not needed behind http.StripPrefix.
func WithPrefix(prefix string) Option { return func(c *config) { c.prefix = prefix } }

// WithPublicURL fixes the root in links and catalogs, prefix included. By default it follows each request's Host.
func WithPublicURL(url string) Option { return func(c *config) { c.publicURL = url } }

// WithControlToken makes /_control ask for this bearer token. Without one it answers on loopback only.
func WithControlToken(token string) Option { return func(c *config) { c.controlToken = token } }

// WithQuirks starts the fake with these quirks on.
func WithQuirks(quirks ...Quirk) Option {
	return func(c *config) { c.quirks = append(c.quirks, quirks...) }
}

// WithLogger logs each request, with the reason for a refusal and without secrets.
func WithLogger(logger *slog.Logger) Option { return func(c *config) { c.logger = logger } }

// WithTLS makes Start and Listen serve HTTPS with this certificate.
func WithTLS(certificate tls.Certificate) Option {
	return func(c *config) { c.tls = &tls.Config{Certificates: []tls.Certificate{certificate}} }
}

// WithCAFile names the PEM file that clients should trust, which Env and CloudsYAML pass on.
func WithCAFile(path string) Option { return func(c *config) { c.caFile = path } }

func configure(options []Option) config {
	c := config{dialect: OpenStack}
	for _, option := range options {
		option(&c)
	}
	return c
}

func (c config) settings() (s control.Settings, err error) {
	d, known := dialects[c.dialect]
	if !known {
		return s, fmt.Errorf("unknown dialect %q: choose %s or %s", c.dialect, OpenStack, HP)
	}
	s = control.Settings{
		Rules: d.rules, Router: d.router(), AuthVersion: d.authVersion, CAFile: c.caFile,
		Quirks: webQuirks(c.quirks), Token: c.controlToken, Logger: c.logger,
	}
	if s.Rules.Lifetime = cmp.Or(c.lifetime, d.rules.Lifetime); s.Rules.Lifetime < time.Second {
		return s, fmt.Errorf("the token lifetime must be at least 1s, not %v", c.lifetime)
	}
	if s.Prefix, err = cleanPrefix(c.prefix); err != nil {
		return s, err
	}
	if s.PublicURL, err = cleanPublicURL(c.publicURL); err != nil {
		return s, err
	}
	if c.world == nil {
		s.World = starter()
		return s, nil
	}
	s.World, err = c.world.Resolve(nil)
	return s, err
}

func cleanPrefix(prefix string) (string, error) {
	trimmed := strings.Trim(prefix, "/")
	if trimmed == "" {
		return "", nil
	}
	clean := "/" + trimmed
	if path.Clean(clean) != clean || strings.ContainsAny(clean, "?#%") {
		return "", fmt.Errorf("the prefix %q is not a plain path such as /identity", prefix)
	}
	return (&url.URL{Path: clean}).EscapedPath(), nil
}

func cleanPublicURL(address string) (string, error) {
	if address == "" {
		return "", nil
	}
	u, err := url.Parse(address)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Host == "" || u.User != nil || strings.ContainsAny(address, `?#"`) {
		return "", errors.New("the public URL must look like https://keystone.test:5000 or http://host/prefix")
	}
	return strings.TrimRight(u.String(), "/"), nil
}
