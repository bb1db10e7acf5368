package yamlfile_test

import (
	"fmt"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/internal/yamlfile"
)

type settings struct {
	Name     string            `yaml:"name"`
	Password fixtures.Secret   `yaml:"password"`
	Disabled bool              `not:"enabled"`
	Count    int               `yaml:"count"`
	Rate     float64           `yaml:"rate"`
	When     time.Time         `yaml:"when"`
	Wait     time.Duration     `yaml:"wait"`
	Address  netip.Addr        `yaml:"address"`
	Tags     []string          `yaml:"tags"`
	Env      map[string]string `yaml:"env"`
	Next     *settings         `yaml:"next"`
}

func decode(text string) (settings, error) {
	var s settings
	document, err := yamlfile.Parse("f", []byte(text))
	if err == nil {
		err = document.Decode(&s)
	}
	return s, err
}

func TestValuesAreReadByTheirFieldsType(t *testing.T) {
	day := time.Date(2031, 1, 31, 0, 0, 0, 0, time.UTC)
	for text, want := range map[string]settings{
		"# nothing":                        {},
		"tags: [007, 1e3, 0x1F, no, 1.10]": {Tags: []string{"007", "1e3", "0x1F", "no", "1.10"}},
		"password: 2031-01-31":             {Password: "2031-01-31"},
		"password: &p a\nname: *p":         {Name: "a", Password: "a"},
		"password: # to come":              {},
		"password: !!str null":             {Password: "null"},
		"enabled: No":                      {Disabled: true},
		"enabled: True":                    {},
		"enabled: yes":                     {},
		"enabled:\nname: ~\nnext:":         {},
		"count: 010\nrate: 0.5":            {Count: 10, Rate: 0.5},
		"when: 2031-01-31":                 {When: day},
		"when: 2031-01-31 01:00:00 +01:00": {When: day},
		"when: 2031-01-31t00:00:00.000z":   {When: day},
		"when: 2031-1-31 00:00 UTC":        {When: day},
		"when: 2031/01/31\ncount: 1.0":     {When: day, Count: 1},
		"wait: 1h 30m":                     {Wait: 90 * time.Minute},
		"address: 127.0.0.1":               {Address: netip.MustParseAddr("127.0.0.1")},
		"env: {A: 1}":                      {Env: map[string]string{"A": "1"}},
		"---\nname: a  \n\n---\n":          {Name: "a"},
		"env: &e {name: a, count: 1}\nnext: {<<: *e, count: 2}":                             {Env: map[string]string{"name": "a", "count": "1"}, Next: &settings{Name: "a", Count: 2}},
		"{\n\t\"name\": \"\\ud83d\\udd11\\/\", \"password\": null, \"tags\": [1.10, true]}": {Name: "🔑/", Tags: []string{"1.10", "true"}},
	} {
		got, err := decode(text)
		if diff := cmp.Diff(want, got, cmpopts.EquateComparable(netip.Addr{})); err != nil || diff != "" {
			t.Errorf("%q: %v\n%s", text, err, diff)
		}
	}
}

func TestMistakesNameTheLineAndTheFix(t *testing.T) {
	for text, want := range map[string]string{
		"name: a\nnamee: b":                       `f:2: unknown key "namee" in the file; did you mean "name"?`,
		"next:\n  colour: b":                      `f:2: unknown key "colour" in "next"; the keys are name, password, enabled,`,
		"{\n\"name\": 1,\n\n\"name\": 2}":         `f:4: key "name" repeats the one on line 2`,
		"env:\n  A: 1\n  A: 2":                    `f:3: key "A" repeats the one on line 2`,
		"tags: a":                                 `f:1: "tags" must be a list, not a single value`,
		"tags:\n- a\n-\n":                         `f:3: an item of "tags" is empty`,
		"- a":                                     `f:1: the file must be a mapping`,
		"name: {a: b}":                            `f:1: "name" must be a single value, not a mapping`,
		"enabled: maybe\ncount: 1.5":              "f:1: \"enabled\": expected true or false\nf:2: \"count\": expected a whole number",
		"rate: NaN":                               `f:1: "rate": expected a number`,
		"wait: 30":                                `f:1: "wait": expected a duration with its unit`,
		"when: 01/02/2031":                        `f:1: "when": expected a date with the year first`,
		"when: 2031-02-30":                        `f:1: "when": expected a date`,
		"password: null":                          `f:1: "password" could be text or no value at all`,
		"password: #x":                            `f:1: "password" is empty`,
		"name: a\n---\nname: b":                   `f:2: a second document`,
		"next:\n\tname: a":                        `f:2: not valid YAML or JSON: found character that cannot start any token; indent with spaces`,
		"name: a\n\nnext:\n  name: b\n count: 1":  `f:5: not valid YAML or JSON`,
		"{\n\t\"name\": \"a\"\n\t\"count\": 1\n}": `f:2: not valid`,
		"name: a\ntags:\n  - a\n  - b\n  - c\n  d: e\n\n# f\n  - g\n  - h\n": `f:6: not valid`,
		"name: a\n\nnext: {name: b\ncount: 1\nrate: 2\n":                     `f:3: not valid`,
		"name: a\ncount: \x1b":                `f:2: an invisible control character`,
		"name: a\nnext:\n\u00a0\u00a0name: b": `f:3: a no-break space`,
		"name:\u00a0a\ncount: 1":              `f:2: not valid YAML or JSON: mapping values are not allowed in this context; look for no-break spaces`,
		"```yaml\nname: a\n```":               `f:1: not valid YAML or JSON: found character that cannot start any token; remove the Markdown fence`,
		"{\n// why\n\"name\": 1}":             `f:2: not valid YAML or JSON: did not find expected ',' or '}'; start a comment with "#"`,
		"next: {<<: a}":                       `f:1: "<<" must name a mapping`,
	} {
		if _, err := decode(text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q:\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestAMisquotedSecretIsRefusedAndNotShown(t *testing.T) {
	for _, text := range []string{
		"password: *hunter2", "password: !hunter2", "password: &hunter2", "password: &hunter2 tail", "password: @hunter2",
		"password: [hunter2]", "password: {hunter2}", "password: hunter2: x", "{password: a,hunter2}", "{password:hunter2}",
		"password hunter2", "next: hunter2", "enabled: hunter2", `password: "hunter2\q"`, "password: !!int hunter2",
	} {
		if _, err := decode(text); err == nil || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestLimits(t *testing.T) {
	laughs := "a0: &a0 [x, x, x, x, x, x, x, x]\n"
	for i := 1; i < 12; i++ {
		laughs += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i, strings.Repeat(fmt.Sprintf("*a%d,", i-1), 8))
	}
	for name, test := range map[string]struct{ text, want string }{
		"deep JSON":      {strings.Repeat("[", 40) + strings.Repeat("]", 40), "limit of 32 levels"},
		"deeper YAML":    {strings.Repeat("[", 20_000), "limit of 32 levels"},
		"an alias loop":  {"next: &a {next: *a}", "limit of 32 levels"},
		"nested aliases": {laughs, "aliases expand to more than"},
		"many entries":   {"[" + strings.Repeat("a,", 2_500_000) + "]", "more than the limit of 2500000"},
	} {
		if _, err := decode(test.text); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s: got %v, want %q", name, err, test.want)
		}
	}
}

func TestLineFindsAsMuchOfAPathAsExists(t *testing.T) {
	document, err := yamlfile.Parse("f", []byte("name: a\nnext:\n  tags:\n    - x\n    - y\n"))
	if err != nil {
		t.Fatal(err)
	}
	for path, want := range map[yamlfile.Path]int{"name": 1, "next.tags[1]": 5, "next.tags[2]": 3, "next.count": 2} {
		if got := document.Line(path); got != want {
			t.Errorf("%s: got line %d, want %d", path, got, want)
		}
	}
}
