package control

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/tail"
	"github.com/keystone-conformance/keystone-conformance/specs/redact"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

const maxQuotedOutput = 200

// Command controls a server through a program of the operator's. Values travel as arguments and in the environment,
// and no shell reads them.
type Command struct {
	Words   []string
	Timeout time.Duration
	Secrets *redact.Redactor
}

// Advance runs the command with the number of seconds.
func (c Command) Advance(ctx context.Context, by time.Duration) error {
	seconds := strconv.FormatInt(wholeSeconds(by), 10)
	return c.run(ctx, []string{seconds}, "CONTROL_SECONDS="+seconds)
}

// SetEnabled runs the command with the kind, the id, and true or false.
func (c Command) SetEnabled(ctx context.Context, kind target.Kind, entity target.Named, enabled bool) error {
	id, state := string(entity.ID), strconv.FormatBool(enabled)
	return c.run(ctx, []string{string(kind), id, state},
		"CONTROL_KIND="+string(kind), "CONTROL_ID="+id, "CONTROL_NAME="+entity.Name, "CONTROL_ENABLED="+state)
}

func (c Command) run(ctx context.Context, args []string, env ...string) error {
	ctx, cancel := context.WithTimeout(ctx, c.Timeout)
	defer cancel()
	var output tail.Buffer
	command := exec.CommandContext(ctx, c.Words[0], slices.Concat(c.Words[1:], args)...)
	command.Env = append(os.Environ(), env...)
	command.Stdout, command.Stderr = &output, &output
	command.WaitDelay = time.Second // a child of the program may keep its output open
	err := command.Run()
	switch {
	case command.ProcessState != nil && command.ProcessState.Success():
		return nil
	case command.ProcessState == nil && ctx.Err() == nil && strings.Contains(c.Words[0], " "):
		return fmt.Errorf("the command %q did not start: %w; no shell splits it, so give each argument with a flag or list item of its own", c.Words[0], err)
	case ctx.Err() == context.DeadlineExceeded:
		return fmt.Errorf("the command %s did not end within %s; fix it, or raise --timeout", c.Words[0], c.Timeout)
	}
	said := strings.TrimSpace(c.Secrets.Text(output.String()))
	if said = said[strings.LastIndexByte(said, '\n')+1:]; said != "" {
		err = fmt.Errorf("%w, saying %q", err, plaintext.Shorten(said, maxQuotedOutput))
	}
	return fmt.Errorf("the command %s failed: %w; try it by hand with the arguments %s", c.Words[0], err, plaintext.ShellCommand(args...))
}
