package reports

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
	"github.com/keystone-conformance/keystone-conformance/internal/textfile"
)

// KnownFailuresUpdate says what became of the entries of a list of known failures.
type KnownFailuresUpdate struct {
	Added, Removed, Kept []RequirementID
}

// String counts the entries, as in "3 added, 1 removed, 12 kept".
func (u KnownFailuresUpdate) String() string {
	return fmt.Sprintf("%d added, %d removed, %d kept", len(u.Added), len(u.Removed), len(u.Kept))
}

const knownFailuresHeading = "# Requirements that this server is known to fail. An update keeps your comments, and rewrites only each cause."

// causeComment matches the one part of a line that an update owns.
var causeComment = regexp.MustCompile("#\\s*cause: `[^`]*`")

// UpdateKnownFailures makes the list in a file agree with the report, creating the file if need be. It adds what
// failed, removes what is stale, and leaves alone the comments and the entries that the run did not try. The catalog
// is as for LoadKnownFailures. On an error the file is unchanged.
func (r *Report) UpdateKnownFailures(path string, catalog []Requirement) (update KnownFailuresUpdate, err error) {
	if r.Unfinished != "" {
		return update, fmt.Errorf("%s was left alone, since the run did not finish", path)
	}
	saved, err := textfile.ReadBytes(path, maxKnownFailuresSize)
	if errors.Is(err, fs.ErrNotExist) {
		saved, err = nil, nil
	}
	if err != nil {
		return update, err
	}
	text, err := textfile.Decode(path, saved)
	if err != nil {
		return update, err
	}
	known, err := parseKnownFailures(path, string(text), catalog)
	if err != nil {
		return update, err
	}
	lines := strings.Split(strings.TrimSuffix(string(text), "\n"), "\n")
	if len(bytes.TrimSpace(text)) == 0 {
		lines = []string{knownFailuresHeading}
	}
	lines, update = r.updateLines(lines, known)
	updated := strings.Join(lines, "\n") + "\n"
	if updated == string(text) {
		return update, nil
	}
	if bytes.ContainsRune(saved, '\r') {
		updated = strings.ReplaceAll(updated, "\n", "\r\n")
	}
	if err := replaceFile(path, []byte(updated)); err != nil {
		return KnownFailuresUpdate{}, fmt.Errorf("cannot write %s: %w", path, err)
	}
	return update, nil
}

func (r *Report) updateLines(lines []string, known *KnownFailures) (updated []string, update KnownFailuresUpdate) {
	entries := map[RequirementID]KnownFailure{}
	for _, entry := range known.apply(slices.Clone(r.Results)) {
		entries[entry.ID] = entry
		if entry.State == EntryStale {
			update.Removed = append(update.Removed, entry.ID)
		} else {
			update.Kept = append(update.Kept, entry.ID)
		}
	}
	results := byID(r.Results)
	for _, line := range lines {
		id, _ := splitEntry(line)
		switch entries[id].State {
		case EntryConfirmed:
			updated = append(updated, withCause(line, results[id]))
		case EntryStale:
			if _, own := splitEntry(causeComment.ReplaceAllString(line, "")); own != "" {
				updated = append(updated, fmt.Sprintf("# removed %s: %s", id, own))
			}
		default:
			updated = append(updated, line)
		}
	}
	for _, cause := range r.causes() {
		for _, part := range filter(cause.Results, Result.broken) {
			if _, listed := entries[part.ID]; !listed && !slices.Contains(update.Added, part.ID) {
				updated, update.Added = append(updated, withCause(part.id(), results[part.ID])), append(update.Added, part.ID)
			}
		}
	}
	return updated, update
}

// withCause leaves out what differs from run to run, so that an update changes a line only when its cause changes.
func withCause(line string, result Result) string {
	const causeLength = 200
	cause := plaintext.Shorten(plaintext.Line(withoutIncidentals(result.Reason)), causeLength)
	comment := "# cause: `" + strings.ReplaceAll(cause, "`", "'") + "`"
	if causeComment.MatchString(line) {
		return causeComment.ReplaceAllLiteralString(line, comment)
	}
	return strings.TrimRight(line, " \t") + "  " + comment
}
