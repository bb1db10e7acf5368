package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"runtime"
	"slices"
	"syscall"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/control"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// With a heap as small as the starter world's, Go would collect dozens of times a second under load. A block that is
// never touched spaces the collections out. Unlike a higher GOGC, it costs a large world no more than a small one.
const ballastBytes = 16 << 20

func serve(ctx context.Context, f flags, stdout, stderr io.Writer) error {
	if err := f.check(); err != nil {
		return err
	}
	world, err := fixtures.Open(f.fixtures)
	if err != nil {
		return err
	}
	log := newBatchWriter(stderr)
	defer log.flush()
	logger := f.logger(log)
	options := f.options(world, logger)
	certificate, err := f.certificate()
	if err != nil {
		return err
	}
	if certificate != nil {
		options = append(options, fakeserver.WithTLS(*certificate))
	}
	caFile, err := f.reserveCAFile(logger)
	if err != nil {
		return err
	}
	if caFile != "" && f.tlsCAOut == "" {
		defer os.Remove(caFile)
	}
	server, err := fakeserver.Listen(f.listen, append(options, fakeserver.WithCAFile(caFile))...)
	if errors.Is(err, syscall.EADDRINUSE) {
		return fmt.Errorf("%w; choose another with --listen", err)
	}
	if err != nil {
		return err
	}
	defer server.Close()

	env, note, err := f.loginEnv(server, world)
	if err != nil {
		return err
	}
	// Only now, so that a start that fails leaves the file of a running fake alone.
	if caFile != "" {
		if err := saveCertificate(certificate, caFile); err != nil {
			return fmt.Errorf("cannot save the certificate: %w; choose another file with --tls-ca-out", err)
		}
		env["OS_CACERT"] = caFile // also for a world with no user to log in as
	}
	fmt.Fprint(stdout, server.URL, "\n", control.Exports(env), note)
	ballast := make([]byte, ballastBytes)
	<-ctx.Done()
	runtime.KeepAlive(ballast)
	return nil
}

func (f *flags) logger(log *batchWriter) *slog.Logger {
	level := slog.LevelInfo
	if f.quiet {
		level = slog.LevelWarn
	}
	return slog.New(newLogHandler(log, level))
}

func (f *flags) options(world *fixtures.World, logger *slog.Logger) []fakeserver.Option {
	options := []fakeserver.Option{
		fakeserver.WithDialect(fakeserver.Dialect(f.dialect)),
		fakeserver.WithWorld(world),
		fakeserver.WithPublicURL(f.publicURL),
		fakeserver.WithPrefix(f.prefix),
		fakeserver.WithTokenLifetime(f.tokenLifetime),
		fakeserver.WithControlToken(f.controlToken),
		fakeserver.WithLogger(logger),
	}
	for _, quirk := range f.quirks {
		options = append(options, fakeserver.WithQuirks(fakeserver.Quirk(quirk)))
	}
	return options
}

// loginEnv holds back a password from a fixtures file unless asked, since standard output often ends up in a log.
func (f *flags) loginEnv(server *fakeserver.Server, world *fixtures.World) (env map[string]string, note string, err error) {
	if f.exportUser != "" {
		env, err = server.Env(f.exportUser, "")
		return env, "", err
	}
	first := slices.IndexFunc(world.Users, func(u fixtures.User) bool { return u.Password != "" && !u.Disabled })
	if first < 0 {
		return map[string]string{}, "", nil
	}
	env, err = server.Env(string(world.Users[first].ID), "")
	if !fixtures.IsBuiltIn(f.fixtures) {
		delete(env, "OS_PASSWORD")
		note = "# Set OS_PASSWORD from the fixtures file, or start with --export-user to have it printed.\n"
	}
	return env, note, err
}
