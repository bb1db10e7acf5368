package reports

import (
	"fmt"
	"strings"
)

type group[K comparable, T any] struct {
	key   K
	items []T
}

// groupBy gathers items by key, in the order that the keys first appear.
func groupBy[K comparable, T any](items []T, keyOf func(T) K) []group[K, T] {
	var groups []group[K, T]
	position := map[K]int{}
	for _, item := range items {
		key := keyOf(item)
		if _, seen := position[key]; !seen {
			position[key] = len(groups)
			groups = append(groups, group[K, T]{key: key})
		}
		groups[position[key]].items = append(groups[position[key]].items, item)
	}
	return groups
}

func filter[T any](items []T, keep func(T) bool) (kept []T) {
	for _, item := range items {
		if keep(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

func transform[T, U any](items []T, convert func(T) U) []U {
	converted := make([]U, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

// head returns at most limit items, and how many it left out.
func head[T any](items []T, limit int) (shown []T, omitted int) {
	shown = items[:min(limit, len(items))]
	return shown, len(items) - len(shown)
}

func joinPresent(separator string, parts ...string) string {
	return strings.Join(filter(parts, func(part string) bool { return part != "" }), separator)
}

// parenthesis returns " (text)", or nothing for no text.
func parenthesis(text string) string {
	if text == "" {
		return ""
	}
	return " (" + text + ")"
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
