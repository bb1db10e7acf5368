package mutation

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// survivorsFile names each generated mutant that the profile's specs let through, one to a line.
const survivorsFile = "testdata/survivors.txt"

func readSurvivors(t *testing.T) map[string]bool {
	t.Helper()
	file, err := os.ReadFile(survivorsFile)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		t.Fatal(err)
	}
	listed := map[string]bool{}
	for line := range strings.Lines(string(file)) {
		listed[strings.TrimSpace(line)] = true
	}
	return listed
}

// expectListed fails the test unless the list holds exactly the survivors.
func expectListed(t *testing.T, survivors []string, listed map[string]bool) {
	t.Helper()
	if mode() == updateMode {
		text := strings.Join(survivors, "\n") + "\n"
		if err := errors.Join(os.MkdirAll(filepath.Dir(survivorsFile), 0o777), os.WriteFile(survivorsFile, []byte(text), 0o666)); err != nil {
			t.Fatal(err)
		}
		return
	}
	stale := maps.Clone(listed)
	for _, name := range survivors {
		if !listed[name] {
			t.Errorf("a new survivor: %s; catch it, or permit it and run make survivors", name)
		}
		delete(stale, name)
	}
	for _, name := range slices.Sorted(maps.Keys(stale)) {
		t.Errorf("listed, but no survivor: %s; run make survivors", name)
	}
}
