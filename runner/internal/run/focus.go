package run

import (
	"fmt"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/internal/suggest"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/config"
	"github.com/keystone-conformance/keystone-conformance/specs"
)

// covers reports whether a focus is the id itself, or whole leading parts of it.
func covers(focus string, id reports.RequirementID) bool {
	return strings.HasPrefix(string(id)+".", strings.TrimRight(focus, ".*")+".")
}

func (r *run) selects(requirement reports.Requirement) bool {
	focus := r.settings.Focus
	return len(focus) == 0 || slices.ContainsFunc(focus, func(focus string) bool { return covers(focus, requirement.ID) })
}

// checkFocus refuses a focus that matches nothing in the profiles, or in any profile when none is given.
func checkFocus(focuses []string, profiles []reports.Profile) error {
	for _, focus := range focuses {
		matches := func(requirement reports.Requirement) bool { return covers(focus, requirement.ID) }
		if slices.ContainsFunc(specs.Requirements(profiles...), matches) {
			continue
		}
		if slices.ContainsFunc(specs.Requirements(), matches) {
			return fmt.Errorf("--focus %s is outside this run's profiles (%s); choose its profile with --profile", focus, config.List(profiles))
		}
		var candidates []string
		for _, requirement := range specs.Requirements() {
			id := string(requirement.ID)
			candidates = append(candidates, id, id[:strings.LastIndexByte(id, '.')])
		}
		return fmt.Errorf("--focus %s matches no requirement; %s", focus,
			suggest.Hint(focus, candidates, "`keystone-conformance list` shows the ids"))
	}
	return nil
}

// narrow drops the profiles of which the focus selects nothing.
func (r *run) narrow(subjects []subject) (narrowed []subject, err error) {
	var all []reports.Profile
	for _, s := range subjects {
		all = append(all, s.profiles...)
		s.profiles = slices.DeleteFunc(slices.Clone(s.profiles), func(profile reports.Profile) bool {
			return !slices.ContainsFunc(specs.Requirements(profile), r.selects)
		})
		if len(s.profiles) > 0 {
			narrowed = append(narrowed, s)
		}
	}
	if len(r.settings.Focus) > 0 {
		r.record.Partial = true
		r.setting("focus", "%s", config.List(r.settings.Focus))
	}
	return narrowed, checkFocus(r.settings.Focus, all)
}
