package account

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// moveAliases gathers the project, the domains and the token under auth. For these alone, auth beats the top level,
// and so a file beats a variable. Of several spellings, the last one listed wins.
func (r *reader) moveAliases() {
	if passcode, found := r.top.take("passcode"); found {
		r.auth.set("passcode", passcode)
	}
	if r.top.get("auth_token").isSet() && !r.top.has("token") {
		token, _ := r.top.take("auth_token")
		r.top.set("token", token)
	}
	r.move("token", "auth_token", "token")
	for _, suffix := range []string{"_id", "_name"} {
		for _, key := range []string{"domain" + suffix, "user_domain" + suffix, "project_domain" + suffix} {
			r.move(key, key)
		}
		project, tenant := "project"+suffix, "tenant"+suffix
		if r.top.get("auth_type").text != "v2password" {
			r.move(project, tenant, project)
			continue
		}
		if v := r.top.get(project); v.origin.isVariable() {
			r.top.set(tenant, v) // the command sets both from either variable
		}
		r.move(project, project, tenant)
	}
}

func (r *reader) move(target string, keys ...string) {
	var winner value
	for _, key := range keys {
		for _, spelling := range spellingsOf(key) {
			for _, level := range []*settings{r.top, r.auth} {
				if v, found := level.take(spelling); found {
					if winner.origin.isVariable() && winner.text != v.text {
						r.ignoreValue(winner)
					}
					winner = v
				}
			}
		}
	}
	if winner.kind == boolean {
		winner.kind = text
	}
	if winner.isSet() {
		r.auth.set(target, winner)
	}
}

func spellingsOf(key string) []string {
	dashed := strings.ReplaceAll(key, "_", "-")
	if key == "auth_token" {
		return []string{dashed, key}
	}
	return []string{key, dashed}
}

// spreadDomain makes a domain beside a project the domain of the user and of the project, and no scope.
func (r *reader) spreadDomain() {
	if !r.auth.has("project_id") && !r.auth.has("project_name") {
		return
	}
	for _, key := range []string{"domain_id", "domain_name"} {
		domain, found := r.auth.take(key)
		for _, owner := range []string{"user_", "project_"} {
			if found && !r.auth.has(owner+key) {
				r.auth.set(owner+key, domain)
			}
		}
	}
}

var placeholder = regexp.MustCompile(`\{\{|\}\}|\{[^{}]*\}`)

// fill replaces {region_name}, any other key of the top level, and {auth[key]}.
func (r *reader) fill(v value) (filled value, err error) {
	v.text = placeholder.ReplaceAllStringFunc(v.text, func(match string) string {
		if match == "{{" || match == "}}" {
			return match[:1]
		}
		level, key := r.top, match[1:len(match)-1]
		if inner, found := strings.CutPrefix(key, "auth["); found {
			level, key = r.auth, strings.TrimSuffix(inner, "]")
		}
		if !level.get(key).isSet() || slices.Contains(secretKeys, key) {
			err = fmt.Errorf("%s has the placeholder %s, and nothing to fill it with", v.origin, match)
		}
		return level.get(key).trimmed()
	})
	return v, err
}
