package differential

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

const (
	preludeFile = "testdata/prelude.txt"
	grammarFile = "testdata/random.txt"
	worldFile   = "testdata/bootstrap.yaml"
	manualFile  = "../../../docs/admin-api.md"

	// oauth1Script is the one for which the world switches OAuth1 on.
	oauth1Script = "oauth1"
)

func readFile(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func parse(t *testing.T, name, text string) []step {
	t.Helper()
	steps, err := parseScript(name, text)
	if err != nil {
		t.Fatal(err)
	}
	return steps
}

// scripts returns the written scripts by name.
func scripts(t *testing.T) map[string][]step {
	t.Helper()
	paths, err := filepath.Glob("testdata/scripts/*.txt")
	if err != nil || len(paths) == 0 {
		t.Fatalf("found no scripts: %v", err)
	}
	byName := map[string][]step{}
	for _, path := range paths {
		byName[strings.TrimSuffix(filepath.Base(path), ".txt")] = parse(t, path, readFile(t, path))
	}
	return byName
}

// transcript plays the prelude and then the steps on a new server, and returns its answers to the steps.
func transcript(t *testing.T, server *session, steps []step) []answer {
	t.Helper()
	prelude := parse(t, preludeFile, readFile(t, preludeFile))
	answers, err := server.play(t.Context(), append(prelude, steps...))
	if err != nil {
		t.Fatal(err)
	}
	for i, step := range prelude {
		if answers[i].Status != step.realStatus {
			t.Fatalf("%s\n%s answered %v", step, server.url, answers[i])
		}
	}
	return answers[len(prelude):]
}

func fakeTranscript(t *testing.T, name string, steps []step) []answer {
	t.Helper()
	world, err := fixtures.Load(worldFile)
	if err != nil {
		t.Fatal(err)
	}
	world.OAuth1 = name == oauth1Script
	server := fakeserver.Start(t, fakeserver.WithWorld(world))
	return transcript(t, newSession(server.URL, server.Fake), steps)
}
