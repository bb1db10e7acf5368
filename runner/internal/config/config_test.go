package config

import (
	"os"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"

	"github.com/keystone-conformance/keystone-conformance/reports"
)

const sample = `url: https://id.example.test/identity/v3
profiles: [hp-v2, hp-v3]
fixtures: worlds/lab.yaml
token_lifetime: 90m
tls: {cacert: /etc/ca.pem, insecure: true}
control:
  clock_command: [./clock.sh, ./kept-as-it-is]
  enable_command: [kubectl, exec]
`

func TestParseAsPeopleSaveIt(t *testing.T) {
	want := Defaults()
	want.TargetFile, want.URL = "lab/target.yaml", "https://id.example.test/identity/v3"
	want.Profiles, want.Fixtures = []reports.Profile{reports.HPV2, reports.HPV3}, "lab/worlds/lab.yaml"
	want.TokenLifetime, want.TLS = 90*time.Minute, TLS{CAFile: "/etc/ca.pem", Insecure: true}
	want.Control = Control{ClockCommand: []string{"lab/clock.sh", "./kept-as-it-is"}, EnableCommand: []string{"kubectl", "exec"}}

	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(sample)
	for name, text := range map[string]string{
		"plain":                 sample,
		"BOM":                   "\ufeff" + sample,
		"UTF-16":                utf16,
		"CRLF, spaces and gaps": strings.ReplaceAll(sample, "\n", "  \r\n\r\n"),
		"Yes":                   strings.ReplaceAll(sample, "true", "Yes"),
	} {
		got, err := Parse("lab/target.yaml", []byte(text))
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%s: error %v (-want +got):\n%s", name, err, diff)
		}
	}
}

func TestAProgramBesideTheFileIsNotLookedUpInPath(t *testing.T) {
	settings, err := Parse("target.yaml", []byte(sample))
	if err != nil || settings.Control.ClockCommand[0] != "./clock.sh" {
		t.Errorf("got %+v, error %v", settings, err)
	}
}

func TestAnEmptyFileIsRefused(t *testing.T) {
	if _, err := Load(os.DevNull); err == nil || !strings.Contains(err.Error(), "the file is empty") {
		t.Errorf("got %v", err)
	}
}

var mistakes = map[string]string{
	"version: 2":                                    "t:2: version must be 1",
	"url: id.example.test":                          "t:2: url must look like",
	"admin_url: http://me:hunter2@host":             "t:2: admin_url must not hold a user name",
	"control:\n  url: ftp://host":                   "t:3: control.url must look like",
	"profiles:\n  - hp-v2\n  - hp-v4":               "t:4: profiles[1] is wrong: there is no such profile",
	"features: {nocatalogue: yes}":                  `did you mean "nocatalog"`,
	"timeout: 0s":                                   "t:2: timeout must be more than 0",
	"timeout: 30":                                   "t:2: ",
	"rate_limit: -2":                                "t:2: rate_limit must be",
	"image: {name: x, port: 70000}":                 "t:2: image.port must be",
	"provision: yes\nfixtures: conformance":         "t:2: provision creates the world",
	"wait_bugdet: 1m":                               `did you mean "wait_budget"`,
	"strict: true":                                  "t:2: ",
	"account: {password: hunter2, password_env: P}": "both given",
	"control: {clock_command: [./clock.sh], enable_command: ['']}": "t:2: control.enable_command must start with a program",
}

func TestMistakesNameTheirLine(t *testing.T) {
	for text, want := range mistakes {
		_, err := Parse("t", []byte("# a target\n"+text))
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

// TestTemplateShowsEveryKey also proves that each commented block works once its marks are taken off.
func TestTemplateShowsEveryKey(t *testing.T) {
	var visit func(reflect.Type)
	visit = func(kind reflect.Type) {
		for field := range kind.Fields() {
			// Secrets are shown by their _env keys.
			if key := field.Tag.Get("yaml"); key != "" && !regexp.MustCompile(`\b`+key+`(_env)?\b`).MatchString(Template) {
				t.Errorf("the template lacks %s", key)
			}
			if field.Type.Kind() == reflect.Struct {
				visit(field.Type)
			}
		}
	}
	visit(reflect.TypeFor[Settings]())

	blocks := regexp.MustCompile(`(?m)^# [a-z_]+:.*\n(?:##?  .*\n)*`).FindAllString(Template, -1)
	if len(blocks) < 15 {
		t.Fatalf("found only %d blocks", len(blocks))
	}
	for _, block := range append(blocks, "# "+strings.ReplaceAll(Template, "\n", "\n# ")) {
		if _, err := Parse("t", regexp.MustCompile(`(?m)^# `).ReplaceAll([]byte(block), nil)); err != nil {
			t.Errorf("%v, in:\n%s", err, block)
		}
	}
}

func TestRootURL(t *testing.T) {
	for raw, want := range map[string]string{
		"http://host:5000":             "http://host:5000",
		"HTTPS://host/v3/":             "https://host",
		"http://host/identity/v2.0":    "http://host/identity",
		"http://[::1]:5000/v3.14":      "http://[::1]:5000",
		"http://host/v3/tenant%2Fa/v3": "http://host/v3/tenant%2Fa",
		"http://v3":                    "http://v3",
		"http://host/dev3":             "http://host/dev3",
		"http://host?x=1":              "",
		"host:5000":                    "",
	} {
		if got, err := RootURL(raw); got != want || (err == nil) != (want != "") {
			t.Errorf("%s: got %q and %v, want %q", raw, got, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(Template)
	f.Add(sample)
	for text := range mistakes {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		settings, err := Parse("t", []byte(text))
		if err != nil {
			if !strings.HasPrefix(err.Error(), "t:") || !utf8.ValidString(err.Error()) {
				t.Errorf("the error does not name the file in plain text: %q", err)
			}
			return
		}
		if _, err := RootURL(settings.URL); settings.URL != "" && err != nil || settings.Timeout <= 0 {
			t.Errorf("accepted %+v", settings)
		}
	})
}

func TestASecretFromAWindowsScriptLosesItsCarriageReturn(t *testing.T) {
	t.Setenv("LAB_PASSWORD", "two words \r")
	t.Setenv(controlTokenVariable, "bearer\r")
	settings := Settings{Account: Account{Username: "kim", PasswordEnv: "LAB_PASSWORD"}}
	if source, err := settings.FindAccount(); err != nil || source.Account.Password != "two words " {
		t.Errorf("the password is %q, error %v", string(source.Account.Password), err)
	}
	if token, err := settings.ControlToken(); err != nil || token != "bearer" {
		t.Errorf("the control token is %q, error %v", string(token), err)
	}
}
