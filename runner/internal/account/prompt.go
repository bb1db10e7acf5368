package account

import (
	"io"
	"os"

	"golang.org/x/term"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
)

// prompt asks for a secret without showing it. It returns nothing where there is no terminal, or after Ctrl-C.
func prompt(question string) fixtures.Secret {
	// In raw mode Ctrl-C is input, so it ends the prompt although the run has taken over the signal.
	input := int(os.Stdin.Fd())
	before, err := term.MakeRaw(input)
	if err != nil {
		return ""
	}
	defer term.Restore(input, before) //nolint:errcheck // Nothing more can be done for the terminal.
	typed, _ := term.NewTerminal(struct {
		io.Reader
		io.Writer
	}{os.Stdin, os.Stderr}, "").ReadPassword(plaintext.Line(question))
	return fixtures.Secret(typed)
}
