package mapping

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// placeholder matches what Python's str.format treats specially. It is compiled when a fake first needs it.
var placeholder = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\{\{|\}\}|\{(\d*)(?:\[(\d+)\])?\}|[{}]`)
})

// filler puts the values that a rule captured into its local entries, and keeps the last error.
type filler struct {
	captured [][]string
	err      error
}

func (f *filler) entry(e fixtures.LocalEntry) fixtures.LocalEntry {
	f.fill(&e.User.ID, &e.User.Name, &e.User.Email, &e.User.Domain.ID, &e.User.Domain.Name)
	f.fill(&e.Group.ID, &e.Group.Name, &e.Group.Domain.ID, &e.Group.Domain.Name)
	f.fill(&e.Groups, &e.GroupIDs, &e.Domain.ID, &e.Domain.Name)
	e.Projects = slices.Clone(e.Projects)
	for i := range e.Projects {
		project := &e.Projects[i]
		f.fill(&project.Name)
		project.Roles = slices.Clone(project.Roles)
		for j := range project.Roles {
			f.fill(&project.Roles[j].Name)
		}
	}
	return e
}

func (f *filler) fill(texts ...*string) {
	for _, text := range texts {
		unnumbered := 0
		*text = placeholder().ReplaceAllStringFunc(*text, func(found string) string {
			if found == "{{" || found == "}}" {
				return found[:1]
			}
			parts := placeholder().FindStringSubmatch(found)
			position, item := parts[1], parts[2]
			if position == "" {
				position = strconv.Itoa(unnumbered)
				unnumbered++
			}
			value, ok := f.value(position, item)
			if !ok || len(found) == 1 {
				f.err = fmt.Errorf("%w: the remote conditions give no value for %s in %q", ErrBroken, found, *text)
			}
			return value
		})
	}
}

// value returns {position}, or {position[item]} if there is an item. Python indexes a lone value by its letters.
func (f *filler) value(position, item string) (string, bool) {
	at, err := strconv.Atoi(position)
	if err != nil || at >= len(f.captured) {
		return "", false
	}
	values := f.captured[at]
	switch {
	case item == "" && len(values) == 1:
		return values[0], true
	case item == "":
		return formatList(values), true
	case len(values) == 1:
		values = strings.Split(values[0], "")
	}
	if at, err = strconv.Atoi(item); err != nil || at >= len(values) {
		return "", false
	}
	return values[at], true
}
