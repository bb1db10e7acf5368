package reports

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/internal/suggest"
	"github.com/keystone-conformance/keystone-conformance/internal/textfile"
)

const maxKnownFailuresSize = textfile.MiB

// KnownFailures is a list of requirements that a server is expected to break.
type KnownFailures struct {
	entries []KnownFailure
	catalog []RequirementID
}

// KnownFailure is one entry of the list, and what a run made of it.
type KnownFailure struct {
	ID      RequirementID `json:"id"`
	File    string        `json:"file"`
	Line    int           `json:"line"`
	Comment string        `json:"comment,omitempty"`
	State   EntryState    `json:"state"`
	// Reason explains any state but confirmed.
	Reason string `json:"reason,omitempty"`
}

// EntryState says whether an entry of a list of known failures still holds.
type EntryState string

const (
	// EntryConfirmed means that the requirement failed, or that it is a SHOULD and warned.
	EntryConfirmed EntryState = "confirmed"
	// EntryUnchecked means that the requirement was not selected, was skipped, or ended in an error.
	EntryUnchecked EntryState = "unchecked"
	// EntryStale means that the requirement no longer fails, or does not exist. It fails the run.
	EntryStale EntryState = "stale"
)

var idSyntax = regexp.MustCompile(`^[\w.-]{1,200}$`)

// LoadKnownFailures reads a file with one id on each line, in which "#" starts a comment. The catalog holds the
// requirements of every profile, so that an id which is merely not selected can be told from one that does not exist.
func LoadKnownFailures(path string, catalog []Requirement) (*KnownFailures, error) {
	text, err := textfile.Read(path, maxKnownFailuresSize)
	if err != nil {
		return nil, err
	}
	return parseKnownFailures(path, string(text), catalog)
}

func parseKnownFailures(path, text string, catalog []Requirement) (*KnownFailures, error) {
	known := &KnownFailures{catalog: transform(catalog, func(r Requirement) RequirementID { return r.ID })}
	problems := textfile.Problems{File: path}
	listed := map[RequirementID]bool{}
	for i, line := range strings.Split(text, "\n") {
		switch id, comment := splitEntry(line); {
		case id == "" || listed[id]:
		case !idSyntax.MatchString(string(id)):
			problems.Addf(i+1, `expected one requirement id, without quotes or wildcards; start a comment with "#"`)
		default:
			listed[id] = true
			known.entries = append(known.entries, KnownFailure{ID: id, File: path, Line: i + 1, Comment: comment})
		}
	}
	if err := problems.Err(); err != nil {
		return nil, err
	}
	return known, nil
}

func splitEntry(line string) (id RequirementID, comment string) {
	before, after, _ := strings.Cut(line, "#")
	return RequirementID(strings.TrimSpace(before)), strings.TrimSpace(after)
}

// apply turns listed failures into known ones, and returns the entries with their states.
func (k *KnownFailures) apply(results []Result) []KnownFailure {
	if k == nil {
		return nil
	}
	selected := make(map[RequirementID]*Result, len(results))
	for i := range results {
		selected[results[i].ID] = &results[i]
	}
	return transform(k.entries, func(entry KnownFailure) KnownFailure {
		entry.State, entry.Reason = k.settle(entry.ID, selected[entry.ID])
		return entry
	})
}

func (k *KnownFailures) settle(id RequirementID, result *Result) (state EntryState, reason string) {
	if result == nil {
		if slices.Contains(k.catalog, id) {
			return EntryUnchecked, "was not selected"
		}
		return EntryStale, "matches no requirement; " + suggest.Hint(id, k.catalog, "remove the line")
	}
	switch result.Status {
	case Failed, Known:
		result.Status = Known
		return EntryConfirmed, ""
	case Warned: // As a known failure it would cost the server its verdict, which a warning does not.
		return EntryConfirmed, ""
	case Passed:
		return EntryStale, "now passes; remove the line"
	case Unsupported:
		return EntryStale, "is unsupported, which is not a failure; remove the line"
	case Skipped:
		if result.BlockedBy != "" {
			return EntryUnchecked, "was blocked by " + string(result.BlockedBy)
		}
		return EntryUnchecked, "was skipped"
	default:
		return EntryUnchecked, "could not be checked"
	}
}

func (k KnownFailure) describe() string {
	return fmt.Sprintf("%s:%d: %s %s", k.File, k.Line, k.ID, k.Reason)
}

// staleEntries describes each entry that fails the run.
func (r *Report) staleEntries() []string {
	return transform(filter(r.KnownFailures, func(k KnownFailure) bool { return k.State == EntryStale }), KnownFailure.describe)
}
