package mapping_test

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/mapping"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

var attributes = mapping.Attributes{"name": "ann", "groups": `staff;it's, \odd;staff;ex-boss`, "empty": ""}

func apply(t *testing.T, remote, local string) (mapping.Result, error) {
	t.Helper()
	var rules []fixtures.MappingRule
	if err := json.Unmarshal([]byte(`[{"remote":[`+remote+`],"local":[`+local+`]}]`), &rules); err != nil {
		t.Fatal(err)
	}
	return mapping.Apply(rules, attributes)
}

func TestWhichValuesBecomeGroups(t *testing.T) {
	for remote, want := range map[string]string{
		`{"type":"name"}`:   "ann",
		`{"type":"groups"}`: `staff|it's, \odd|staff|ex-boss`,
		`{"type":"groups","whitelist":["staff","ex"]}`:              "staff",
		`{"type":"groups","whitelist":[]}`:                          "",
		`{"type":"groups","blacklist":["^ex-","odd"],"regex":true}`: "staff",
		`{"type":"groups","any_one_of":["staff"]},{"type":"name"}`:  "ann",
		`{"type":"groups","not_any_of":["boss"]},{"type":"name"}`:   "ann",
		`{"type":"empty","any_one_of":[""]},{"type":"name"}`:        "ann",
	} {
		result, err := apply(t, remote, `{"groups":"{0}","domain":{"id":"d"}}`)
		var names []string
		for _, group := range result.Groups {
			names = append(names, group.Name)
		}
		if got := strings.Join(names, "|"); err != nil || got != want {
			t.Errorf("%s: got %q (%v), want %q", remote, got, err, want)
		}
	}
}

func TestPlaceholders(t *testing.T) {
	for template, want := range map[string]string{"{0}@{0}": "ann@ann", "{{{}}}": "{ann}", "{1[3]}": "ex-boss", "{0[0]}": "a"} {
		result, err := apply(t, `{"type":"name"},{"type":"groups"}`, `{"user":{"name":"`+template+`"}}`)
		if err != nil || result.User.Name != want {
			t.Errorf("%s: got %q (%v), want %q", template, result.User.Name, err, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	const name, user = `{"type":"name"}`, `{"user":{"name":"x"}}`
	for _, c := range []struct {
		remote, local string
		want          error
	}{
		{`{"type":"absent"}`, user, mapping.ErrNoMatch},
		{`{"type":"absent","not_any_of":["x"]}`, user, mapping.ErrNoMatch},
		{`{"type":"groups","any_one_of":[]}`, user, mapping.ErrNoMatch},
		{`{"type":"groups","not_any_of":["boss"],"regex":true}`, user, mapping.ErrNoMatch},
		{name, `{"groups":"{0}"}`, mapping.ErrNoGroupDomain},
		{name, `{"user":{"name":"{1}"}}`, mapping.ErrBroken},
		{name, `{"user":{"name":"{name}"}}`, mapping.ErrBroken},
		{name, `{"user":{"name":"{0[3]}"}}`, mapping.ErrBroken},
		{`{"type":"name","whitelist":["(?!a)"],"regex":true}`, user, mapping.ErrBroken},
		{`{"type":"empty"}`, `{"projects":[{"name":"{0}","roles":[]}]}`, mapping.ErrBroken},
	} {
		if _, err := apply(t, c.remote, c.local); !errors.Is(err, c.want) {
			t.Errorf("%s, %s: got %v, want %v", c.remote, c.local, err, c.want)
		}
	}
}
