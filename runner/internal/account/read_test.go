package account

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/internal/testutil/credentialcase"
)

// read leaves the placeholders for a server as they are, since nothing is sent.
func read(t *testing.T, input credentialcase.Input) (source Source, home string, err error) {
	t.Helper()
	home, env := input.Write(t)
	for _, each := range os.Environ() {
		name, _, _ := strings.Cut(each, "=")
		if strings.HasPrefix(name, "OS_") || strings.HasPrefix(name, "XDG_") || strings.HasPrefix(name, "SNAP_") || strings.HasSuffix(name, "_CA_BUNDLE") {
			t.Setenv(name, "")
		}
	}
	for name, value := range env {
		t.Setenv(name, value)
	}
	t.Chdir(filepath.Join(home, credentialcase.WorkFolder))
	if input.Cloud == "" {
		source, err = FromEnvironment()
	} else {
		source, err = FromCloud(input.Cloud)
	}
	return source, home, err
}

// describe writes an id after "#", and a domain after "@".
func describe(source Source) string {
	ref := func(refs ...Ref) (names []string) {
		for _, r := range refs {
			if r.ID != "" {
				names = append(names, "#"+r.ID+r.Name)
			} else if r.Name != "" {
				names = append(names, r.Name)
			}
		}
		return names
	}
	var words []string
	add := func(label string, parts ...string) {
		if text := strings.Join(parts, "@"); text != "" && text != "false" && text != "AUTH_URL/v3" {
			words = append(words, strings.TrimSuffix(label+"="+text, "=true"))
		}
	}
	who := source.Account
	add("url", source.URL)
	add("user", ref(who.User, who.UserDomain)...)
	add("password", string(who.Password))
	add("passcode", string(who.Passcode))
	add("token", string(who.Token))
	add("credential", ref(who.ApplicationCredential)...)
	add("secret", string(who.ApplicationCredentialSecret))
	add("project", ref(who.Project, who.ProjectDomain)...)
	add("domain", ref(who.Domain)...)
	add("system", fmt.Sprint(who.System))
	add("unscoped", fmt.Sprint(who.Unscoped))
	add("cacert", source.TLS.CAFile)
	add("cert", source.TLS.CertFile)
	add("key", source.TLS.KeyFile)
	add("insecure", fmt.Sprint(source.TLS.Insecure))
	return strings.Join(words, " ")
}

func expectOutcome(t *testing.T, c credentialcase.Case) {
	t.Helper()
	source, home, err := read(t, c.Input)
	if c.Refusal != "" {
		if err == nil || !strings.Contains(err.Error(), c.Refusal) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("got %v (%s), want an error with %q and no secret", err, describe(source), c.Refusal)
		}
		return
	}
	if got := strings.ReplaceAll(describe(source), home, "HOME_DIR"); err != nil || got != c.Want {
		t.Errorf("got  %s (%v)\nwant %s", got, err, c.Want)
	}
	if !strings.Contains(strings.Join(source.Ignored, "; "), c.Ignored) {
		t.Errorf("not used: %q, want %s among them", source.Ignored, c.Ignored)
	}
}

func TestCases(t *testing.T) {
	asItIs := func(text string) string { return text }
	for _, editor := range []struct {
		name           string
		file, variable func(string) string
	}{
		{"as written", asItIs, asItIs},
		{
			"saved on Windows",
			func(text string) string { return "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n") },
			func(text string) string { return text + "\r" },
		},
		{"with trailing spaces", func(text string) string { return strings.ReplaceAll(text+"\n", "\n", "  \n") }, asItIs},
	} {
		for _, c := range credentialcase.Load(t, "testdata/cases.yaml") {
			for name, text := range c.Files {
				c.Files[name] = editor.file(text)
			}
			c.Env = maps.Clone(c.Env)
			for name, text := range c.Env {
				if strings.HasPrefix(name, "OS_") {
					c.Env[name] = editor.variable(text)
				}
			}
			t.Run(editor.name+"/"+c.Name, func(t *testing.T) { expectOutcome(t, c) })
		}
	}
}

func TestOnlyAPasswordKeepsItsSpaces(t *testing.T) {
	expectOutcome(t, credentialcase.Case{
		Input: credentialcase.Input{Env: map[string]string{
			"OS_AUTH_URL": " AUTH_URL/v3 ", "OS_AUTH_TYPE": "password ", "OS_USER_ID": " ", "OS_USERNAME": "kim ",
			"OS_PASSWORD": " two words ", "OS_PROJECT_ID": "\tp1", "OS_TOKEN": " ",
		}},
		Want: "user=kim@#default password= two words  project=#p1",
	})
}

func TestOriginNamesWhatTookPart(t *testing.T) {
	source, home, err := read(t, credentialcase.Input{
		Env: map[string]string{"OS_CLOUD": "lab", "OS_USER_ID": "u1", "OS_USERNAME": "kim", "OS_INTERFACE": "public"},
		Files: map[string]string{
			"work/clouds.yaml":              "clouds: {lab: {auth: {auth_url: AUTH_URL}}}",
			".config/openstack/secure.yaml": "clouds: {lab: {auth: {password: hunter2}}}",
		},
	})
	if want := `cloud "lab" (clouds.yaml, ` + home + `/.config/openstack/secure.yaml) with OS_USER_ID`; err != nil || source.Origin != want {
		t.Errorf("got %s (%v), want %s", source.Origin, err, want)
	}
}
