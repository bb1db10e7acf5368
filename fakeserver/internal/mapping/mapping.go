// Package mapping is Keystone's rule engine for federated logins. It works on names, and looks nothing up.
package mapping

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

var (
	// ErrNoMatch refuses someone whom the rules do not cover.
	ErrNoMatch = errors.New("no rule of the mapping matches the attributes")
	// ErrNoGroupDomain refuses a login whose groups cannot be looked for.
	ErrNoGroupDomain = errors.New(`the mapping names "groups" without a "domain"`)
	// ErrBroken wraps a mistake in a rule that shows only when the rule is applied.
	ErrBroken = errors.New("the mapping is broken")
)

// Attributes is what an identity provider says of someone. A semicolon separates the values of one attribute.
type Attributes map[string]string

// Result is the sum of the rules that match: the first user, every group, and the last list of projects.
type Result struct {
	User     fixtures.MappedUser
	Groups   []fixtures.MappedGroup
	Projects []fixtures.MappedProject
}

// Apply runs the rules in order.
func Apply(rules []fixtures.MappingRule, attributes Attributes) (Result, error) {
	var entries []fixtures.LocalEntry
	for _, rule := range rules {
		captured, matches, err := match(rule.Remote, attributes)
		if err != nil {
			return Result{}, err
		}
		if !matches {
			continue
		}
		f := filler{captured: captured}
		for _, entry := range rule.Local {
			entries = append(entries, f.entry(entry))
		}
		if f.err != nil {
			return Result{}, f.err
		}
	}
	if len(entries) == 0 {
		return Result{}, ErrNoMatch
	}
	return combine(entries)
}

// match reports whether all the conditions hold, and returns the values that they hand on.
func match(conditions []fixtures.RemoteCondition, attributes Attributes) (captured [][]string, matches bool, err error) {
	for _, c := range conditions {
		text, present := attributes[c.Type]
		if !present {
			return nil, false, nil
		}
		values := strings.Split(text, ";")
		listed, unlisted, err := partition(values, slices.Concat(c.AnyOneOf, c.NotAnyOf, c.Whitelist, c.Blacklist), c.Regex)
		switch {
		case err != nil:
			return nil, false, err
		case c.AnyOneOf != nil && len(listed) == 0, c.NotAnyOf != nil && len(listed) > 0:
			return nil, false, nil
		case c.Whitelist != nil:
			captured = append(captured, listed)
		case c.Blacklist != nil:
			captured = append(captured, unlisted)
		case c.AnyOneOf == nil && c.NotAnyOf == nil:
			captured = append(captured, values)
		}
	}
	return captured, true, nil
}

// partition sorts values by whether the list has them, and drops repeats.
func partition(values, list []string, regex bool) (listed, unlisted []string, err error) {
	inList := func(value string) bool { return slices.Contains(list, value) }
	if regex {
		patterns := make([]*regexp.Regexp, len(list))
		for i, pattern := range list {
			if patterns[i], err = regexp.Compile(pattern); err != nil {
				return nil, nil, fmt.Errorf("%w: the pattern %q is not in Go's syntax", ErrBroken, pattern)
			}
		}
		inList = func(value string) bool {
			return slices.ContainsFunc(patterns, func(p *regexp.Regexp) bool { return p.MatchString(value) })
		}
	}
	for i, value := range values {
		switch {
		case slices.Contains(values[:i], value):
		case inList(value):
			listed = append(listed, value)
		default:
			unlisted = append(unlisted, value)
		}
	}
	return listed, unlisted, nil
}

func combine(entries []fixtures.LocalEntry) (result Result, err error) {
	for _, entry := range entries {
		if result.User == (fixtures.MappedUser{}) {
			result.User = entry.User
		}
		if entry.Group != (fixtures.MappedGroup{}) {
			result.Groups = append(result.Groups, entry.Group)
		}
		for _, name := range parseList(entry.Groups) {
			group, err := namedGroup(name, entry.Domain)
			if err != nil {
				return Result{}, err
			}
			result.Groups = append(result.Groups, group)
		}
		for _, id := range parseList(entry.GroupIDs) {
			result.Groups = append(result.Groups, fixtures.MappedGroup{ID: id})
		}
		if entry.Projects != nil {
			result.Projects = entry.Projects
		}
	}
	if slices.ContainsFunc(result.Projects, func(p fixtures.MappedProject) bool { return p.Name == "" }) {
		return Result{}, fmt.Errorf("%w: a project's name comes out empty", ErrBroken)
	}
	return result, nil
}

// namedGroup also reads the form in which one Keystone tells another of a group and its domain.
func namedGroup(name string, domain fixtures.MappedDomain) (fixtures.MappedGroup, error) {
	group := fixtures.MappedGroup{Name: name, Domain: domain}
	if encoded, ok := strings.CutPrefix(name, "JSON:"); ok {
		group = fixtures.MappedGroup{}
		if err := json.Unmarshal([]byte(encoded), &group); err != nil {
			return group, fmt.Errorf("%w: the group %q is not JSON", ErrBroken, name)
		}
	}
	if group.Domain == (fixtures.MappedDomain{}) {
		return group, ErrNoGroupDomain
	}
	return group, nil
}
