//go:build interop

// Command real-keystone runs a throwaway Keystone on loopback until it is interrupted, and prints what to export
// to log in as its admin.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/keystone-conformance/keystone-conformance/test/interop/keystone"
)

func main() {
	lifetime := flag.Duration("token-lifetime", time.Hour, "how long tokens last")
	release := flag.Int("release", int(keystone.Release22), "22, or 27 in a chroot that is built on first use")
	config := flag.String("config", "", "more lines for keystone.conf")
	flag.Parse()
	if err := serve(keystone.WithRelease(keystone.Release(*release)), keystone.WithTokenLifetime(*lifetime), keystone.WithConfig(*config)); err != nil {
		fmt.Fprintln(os.Stderr, "real-keystone:", err)
		os.Exit(1)
	}
}

func serve(options ...keystone.Option) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	server, err := keystone.Launch(ctx, options...)
	if err != nil {
		return err
	}
	for _, variable := range server.Env() {
		fmt.Println("export", variable)
	}
	fmt.Printf("# Keystone is ready. Stop it with Ctrl-C or: kill %d\n", os.Getpid())
	<-ctx.Done()
	return server.Close()
}
