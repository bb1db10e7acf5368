//go:build interop

package promises

import (
	"encoding/json"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/testbin"
)

func TestCommandsAndFlags(t *testing.T) {
	fake, err := testbin.Build(testbin.Fake, t.TempDir())
	must(t, err)
	ofFake := commandsOf(func(args ...string) string {
		help, err := exec.Command(fake, args...).Output()
		must(t, err)
		return string(help)
	}, "fake-keystone")
	ofRunner := commandsOf(func(args ...string) string { return runtest.NewShell(t).Run(args...).Exits(0).Stdout }, "keystone-conformance")
	expectAllKept(t, "testdata/commands.txt", slices.Concat(ofFake, ofRunner))
}

var (
	commandList = regexp.MustCompile(`(?m)^Available Commands:\n((?:  .*\n)+)`)
	flagLine    = regexp.MustCompile(`(?m)^  (?:(-\w), |    )(--[\w-]+)( \S)?`)
)

// commandsOf reads the help of a command and of those below it, and lists each with each of its flags.
func commandsOf(run func(args ...string) string, command ...string) []string {
	name, help := strings.Join(command, " "), run(slices.Concat(command[1:], []string{"--help"})...)
	lines := []string{name}
	for _, match := range flagLine.FindAllStringSubmatch(help, -1) {
		short, long, value := match[1], match[2], ""
		if match[3] != "" {
			value = " VALUE"
		}
		if lines = append(lines, name+" "+long+value); short != "" {
			lines = append(lines, name+" "+short+value)
		}
	}
	if match := commandList.FindStringSubmatch(help); match != nil {
		for line := range strings.Lines(match[1]) {
			lines = append(lines, commandsOf(run, slices.Concat(command, strings.Fields(line)[:1])...)...)
		}
	}
	return lines
}

func TestRequirementIDs(t *testing.T) {
	var listed []struct{ ID string }
	must(t, json.Unmarshal([]byte(runtest.NewShell(t).Run("list", "--format", "json").Exits(0).Stdout), &listed))
	var today []string
	for _, requirement := range listed {
		today = append(today, requirement.ID)
	}
	expectAllKept(t, "testdata/ids.txt", today)
}
