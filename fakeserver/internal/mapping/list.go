package mapping

import (
	"regexp"
	"strings"
	"sync"
)

// Keystone passes several values through a rule's text as a Python list, so a rule may also spell one out.

const quoted = `'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"`

var (
	listItem = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(quoted) })
	list     = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^\s*\[\s*(?:(?:` + quoted + `)\s*,\s*)*(?:` + quoted + `)?\s*\]\s*$`)
	})

	escaper   = strings.NewReplacer(`\`, `\\`, `'`, `\'`)
	unescaper = strings.NewReplacer(`\\`, `\`, `\'`, `'`, `\"`, `"`)
)

func formatList(values []string) string {
	items := make([]string, len(values))
	for i, value := range values {
		items[i] = "'" + escaper.Replace(value) + "'"
	}
	return "[" + strings.Join(items, ", ") + "]"
}

// parseList returns the items of a list, and any other text as one item.
func parseList(text string) (items []string) {
	if text == "" {
		return nil
	}
	if !list().MatchString(text) {
		return []string{text}
	}
	for _, item := range listItem().FindAllString(text, -1) {
		items = append(items, unescaper.Replace(item[1:len(item)-1]))
	}
	return items
}
