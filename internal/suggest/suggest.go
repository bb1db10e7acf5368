// Package suggest finds what a mistyped word was probably meant to be.
package suggest

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// maxLength keeps the quadratic comparison quick. Nobody types a longer word.
const maxLength = 128

// Closest returns the candidate nearest to word, if one is near enough to be a slip of the hand.
func Closest[S ~string](word S, candidates []S) (best S, ok bool) {
	if len(word) > maxLength {
		return "", false
	}
	folded := strings.ToLower(string(word))
	limit := min(len(folded)/4+1, len(folded)-1, 4)
	for _, candidate := range candidates {
		if candidate == "" || max(len(candidate)-len(word), len(word)-len(candidate)) > limit {
			continue
		}
		if distance := levenshtein.ComputeDistance(folded, strings.ToLower(string(candidate))); distance <= limit {
			best, ok, limit = candidate, true, distance-1
		}
	}
	return best, ok
}

// Hint returns `did you mean "x"?` for the closest candidate, or the fallback when none is close.
func Hint[S ~string](word S, candidates []S, fallback string) string {
	if best, ok := Closest(word, candidates); ok {
		return fmt.Sprintf("did you mean %q?", best)
	}
	return fallback
}
