//go:build interop

// Package keystone runs Debian's Keystone on a free loopback port, for tests that need the real server.
//
// It needs the packages python3-keystone, uwsgi-core and uwsgi-plugin-python3. Keystone 27 needs debootstrap and root.
package keystone

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"testing"
	"time"
)

// What a new server holds, besides the roles admin, member and reader and its own catalog entry.
const (
	AdminUser    = "admin"
	AdminProject = "admin"
	DomainID     = "default"
	DomainName   = "Default"
	Region       = "RegionOne"
)

// startTimeout is generous because a loaded CI machine takes many times longer than an idle one.
const startTimeout = 5 * time.Minute

// Server is a running Keystone.
type Server struct {
	// URL is the root, without /v3 or a trailing slash.
	URL string
	// AdminPassword belongs to AdminUser, who is admin on AdminProject and on the system.
	AdminPassword string
	// DirectURL reaches Keystone itself. It differs from URL only behind nginx.
	DirectURL string

	dir       folder
	processes []*process
	caFile    string
}

// Option changes how a server is set up.
type Option func(*settings)

// Release is a major version of Keystone.
type Release int

// The releases that can be started.
const (
	// Release22 is Debian 12's, installed on the machine itself.
	Release22 Release = 22
	// Release27 is Debian 13's, installed in the folder that [Chroot] builds.
	Release27 Release = 27
)

// WithRelease chooses the release. The default is Release22.
func WithRelease(release Release) Option { return func(s *settings) { s.release = release } }

// WithTokenLifetime sets how long tokens last, in whole seconds. The default is one hour.
func WithTokenLifetime(lifetime time.Duration) Option {
	return func(s *settings) { s.tokenLifetime = lifetime }
}

// WithAdminPassword replaces the random password of AdminUser.
func WithAdminPassword(password string) Option {
	return func(s *settings) { s.adminPassword = password }
}

// WithOneWorker makes the answers repeatable. Keystone checks a caller against the cache of the worker's previous
// request, so with two workers a caller whose project has just been disabled is obeyed about half of the time.
func WithOneWorker() Option { return func(s *settings) { s.workers = 1 } }

// WithConfig adds lines to keystone.conf, section headers included.
func WithConfig(ini string) Option {
	return func(s *settings) { s.extraConfig += ini + "\n" }
}

// Start launches a server that stops when the test ends. It fails the test if Keystone is not installed.
func Start(t testing.TB, options ...Option) *Server {
	t.Helper()
	server, err := Launch(t.Context(), options...)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := server.Close(); err != nil {
			t.Error(err)
		}
	})
	return server
}

// Launch returns a server once it answers. The context limits only the start; the caller must call Close.
func Launch(ctx context.Context, options ...Option) (*Server, error) {
	config := settings{release: Release22, tokenLifetime: time.Hour, adminPassword: rand.Text(), workers: 2}
	for _, option := range options {
		option(&config)
	}
	dir, err := newFolder(ctx, config.release)
	if err != nil {
		return nil, err
	}
	server := &Server{AdminPassword: config.adminPassword, dir: dir}
	if err := server.start(ctx, config); err != nil {
		return nil, errors.Join(fmt.Errorf("start Keystone: %w", err), server.Close())
	}
	return server, nil
}

func (s *Server) start(ctx context.Context, config settings) error {
	ctx, cancel := context.WithTimeout(ctx, startTimeout)
	defer cancel()
	if err := s.spawn(ctx, config); err != nil {
		return err
	}
	if err := s.awaitReply(ctx); err != nil {
		output, _ := os.ReadFile(s.dir.file(outputFile))
		return fmt.Errorf("%w\n%s%s", err, output, s.Log())
	}
	return nil
}

// spawn hands uWSGI a socket that is already bound, so that nothing else can take the port in between.
func (s *Server) spawn(ctx context.Context, config settings) error {
	listener, err := listen()
	if err != nil {
		return err
	}
	defer listener.Close()
	socket, err := listener.File()
	if err != nil {
		return err
	}
	defer socket.Close()
	s.DirectURL = "http://" + listener.Addr().String()
	s.URL = s.DirectURL
	for _, setUp := range config.parts {
		ini, err := setUp(s, ctx)
		if err != nil {
			return err
		}
		config.extraConfig += ini
	}
	if err := config.write(s.dir); err != nil {
		return err
	}
	uwsgi, err := startUWSGI(s.dir, socket, config.workers, s.bootstrapEnv())
	if err != nil {
		return err
	}
	s.processes = append(s.processes, uwsgi)
	return nil
}

func (s *Server) bootstrapEnv() []string {
	return []string{
		"OS_KEYSTONE_CONFIG_FILES=" + filepath.Join(s.dir.path, configFile),
		"OS_BOOTSTRAP_PASSWORD=" + s.AdminPassword,
		"OS_BOOTSTRAP_REGION_ID=" + Region,
		"OS_BOOTSTRAP_PUBLIC_URL=" + s.AuthURL(),
		"OS_BOOTSTRAP_INTERNAL_URL=" + s.AuthURL(),
		"OS_BOOTSTRAP_ADMIN_URL=" + s.AuthURL(),
	}
}

// awaitReply needs no polling: the request waits in the socket's backlog until a worker takes it, and is reset if
// uWSGI exits.
func (s *Server) awaitReply(ctx context.Context) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, s.DirectURL+"/v3", nil)
	if err != nil {
		return err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return fmt.Errorf("GET %s answered %s", request.URL, response.Status)
	}
	return nil
}

// AuthURL is the v3 endpoint.
func (s *Server) AuthURL() string { return s.URL + "/v3" }

// Env lists the OS_* variables that log in as the admin, in the form of [os.Environ].
func (s *Server) Env() []string {
	env := []string{
		"OS_AUTH_URL=" + s.AuthURL(),
		"OS_IDENTITY_API_VERSION=3",
		"OS_USERNAME=" + AdminUser,
		"OS_PASSWORD=" + s.AdminPassword,
		"OS_USER_DOMAIN_NAME=" + DomainName,
		"OS_PROJECT_NAME=" + AdminProject,
		"OS_PROJECT_DOMAIN_NAME=" + DomainName,
		"OS_REGION_NAME=" + Region,
	}
	if s.caFile != "" {
		env = append(env, "OS_CACERT="+s.caFile)
	}
	return env
}

// Log returns what Keystone has logged so far.
func (s *Server) Log() string {
	text, _ := os.ReadFile(s.dir.file(logFile))
	return string(text)
}

// Close stops the server and removes its files. It may be called more than once.
func (s *Server) Close() error {
	for _, process := range s.processes {
		process.stop()
	}
	return os.RemoveAll(s.dir.file("."))
}
