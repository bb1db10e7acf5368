package plaintext_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
)

func TestHiddenCharactersAreSpelledOut(t *testing.T) {
	const text = "zoë 項目\t\x1b[1m\u009b\u202e\U000e0041\uffff\xff\r\nb\rc"
	if got, want := plaintext.Block(text), "zoë 項目\t"+`\x1b[1m\u009b\u202e\U000e0041\uffff\xff`+"\n"+`b\rc`; got != want {
		t.Errorf("Block: got %q, want %q", got, want)
	}
	if got, want := plaintext.Line(text), `zoë 項目\t\x1b[1m\u009b\u202e\U000e0041\uffff\xff\r\nb\rc`; got != want {
		t.Errorf("Line: got %q, want %q", got, want)
	}
}

func TestShortenCountsCharacters(t *testing.T) {
	if got := plaintext.Shorten("項目", 2) + plaintext.Shorten("項目名", 2); got != "項目項目..." {
		t.Error(got)
	}
}

func TestAShellReadsBackTheSameWords(t *testing.T) {
	words := []string{"plain", "", "a b", "it's", `"$(echo x)" ` + "`echo y`", "*", "~", "#", "=x", "!!", `\`, "a\n'b\\\x1b1\u202eé\xff"}
	line := plaintext.ShellCommand(append([]string{"printf", `%s\0`}, words...)...)
	if plaintext.Line(line) != line {
		t.Errorf("the line holds hidden characters: %q", line)
	}
	out, err := exec.Command("bash", "-c", line).Output()
	if got := strings.Split(strings.TrimSuffix(string(out), "\x00"), "\x00"); err != nil || !slices.Equal(got, words) {
		t.Errorf("%s gave %q, %v", line, got, err)
	}
}
