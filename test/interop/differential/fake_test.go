package differential

import (
	"maps"
	"net/http"
	"regexp"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// This needs no Keystone: the scripts hold its statuses, which the interop test keeps true.
func TestFakeGivesTheScriptedStatuses(t *testing.T) {
	for name, steps := range scripts(t) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for i, got := range fakeTranscript(t, name, steps) {
				want := steps[i].fakeStatus
				if want != 0 && got.Status != want || want == 0 && got.Status >= http.StatusInternalServerError {
					t.Errorf("%s\nthe fake answered %v", steps[i], got)
				}
			}
		})
	}
}

func TestManualListsEachDifferenceOnce(t *testing.T) {
	used := map[string]bool{}
	for _, steps := range scripts(t) {
		for _, step := range steps {
			used[step.difference], used[step.tolerated] = true, true
		}
	}
	delete(used, "")
	var listed []string
	for _, row := range regexp.MustCompile("(?m)^\\| `~([a-z0-9-]+)` \\|").FindAllStringSubmatch(readFile(t, manualFile), -1) {
		listed = append(listed, row[1])
	}
	slices.Sort(listed)
	if diff := cmp.Diff(slices.Sorted(maps.Keys(used)), listed); diff != "" {
		t.Errorf("intended differences (-in the scripts +in %s):\n%s", manualFile, diff)
	}
}
