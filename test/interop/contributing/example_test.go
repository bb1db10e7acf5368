//go:build interop

// Package contributing follows CONTRIBUTING.md as a newcomer would.
package contributing

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	// edit matches a step's file, the line that the code goes after, and the code.
	edit    = regexp.MustCompile("(?s)goes into `([^`]+)`, inside\\s+`([^`]+)`.*?```go\n(.*?)```")
	command = regexp.MustCompile(`go -C test test (.* -run (\S+))`)
)

// The edits reach the compiler through an overlay, so the checkout stays as it is.
func TestTheExampleCatchesItsMutant(t *testing.T) {
	root, err := filepath.Abs("../../..")
	if err != nil {
		t.Fatal(err)
	}
	page := read(t, filepath.Join(root, "CONTRIBUTING.md"))
	edited := map[string]string{}
	for _, step := range edit.FindAllStringSubmatch(page, -1) {
		file, line, code := filepath.Join(root, step[1]), step[2], step[3]
		before, after, found := strings.Cut(read(t, file), line)
		if !found {
			t.Fatalf("%s has no line %s", step[1], line)
		}
		edited[file] = write(t, before+line+"\n"+code+after)
	}
	if len(edited) != 2 {
		t.Fatalf("the page edits %d files, and promises two", len(edited))
	}
	overlay, err := json.Marshal(map[string]map[string]string{"Replace": edited})
	if err != nil {
		t.Fatal(err)
	}

	given := command.FindStringSubmatch(page)
	arguments := append([]string{"-C", filepath.Join(root, "test"), "test", "-overlay", write(t, string(overlay))}, strings.Fields(given[1])...)
	output, err := exec.CommandContext(t.Context(), "go", arguments...).CombinedOutput()

	if err != nil || !strings.Contains(string(output), "--- PASS: "+given[2]) {
		t.Fatalf("%v\n%s", err, output)
	}
}

func read(t *testing.T, file string) string {
	t.Helper()
	text, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func write(t *testing.T, text string) (file string) {
	t.Helper()
	file = filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return file
}
