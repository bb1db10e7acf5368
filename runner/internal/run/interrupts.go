package run

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"
)

var errInterrupted = errors.New("interrupted")

// echoWindow is how long a repeated signal counts as the same one. Wrappers such as timeout(1) deliver it twice.
const echoWindow = time.Second

// watchInterrupts returns two contexts. The first signal ends the work, and a second Ctrl-C ends the clean-up too.
// The watch lasts as long as the process, as Ginkgo's does.
func watchInterrupts() (work, cleanup context.Context) {
	work, stopWork := context.WithCancelCause(context.Background())
	cleanup, stopCleanup := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) // or `run | head` would die before its clean-up
	go func() {
		<-signals
		stopWork(errInterrupted)
		first := time.Now()
		for received := range signals {
			if received == os.Interrupt && time.Since(first) > echoWindow {
				stopCleanup(errInterrupted)
			}
		}
	}()
	return work, cleanup
}
