// Package credentialcase lays out credentials as a user has them: variables, and files below a home folder.
package credentialcase

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
)

// WorkFolder is the working directory, below the home folder.
const WorkFolder = "work"

// Input is what a user has. HOME_DIR in a file or a value stands for the home folder.
type Input struct {
	Name string
	// Cloud is the value of --os-cloud.
	Cloud string
	Env   map[string]string
	Files map[string]string
}

// Case is an input and what must come of it. AUTH_URL, TLS_URL and CA_FILE stand for a server and its certificate.
type Case struct {
	Input `yaml:",inline"`
	// Lab is short for a clouds.yaml with this one entry, named lab, and for choosing it.
	Lab string
	// Want describes the login.
	Want string
	// Ignored is a part of what must be reported as not used.
	Ignored string
	// Refusal is a part of the error.
	Refusal string
	// Differs says why the openstack command does something else.
	Differs string
}

// Load reads a list of cases.
func Load(t *testing.T, path string) (cases []Case) {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	decoder := yaml.NewDecoder(file)
	decoder.KnownFields(true)
	if err := decoder.Decode(&cases); err != nil {
		t.Fatal(err)
	}
	for i := range cases {
		if c := &cases[i]; c.Lab != "" {
			if c.Files == nil {
				c.Files = map[string]string{}
			}
			c.Cloud = "lab"
			c.Files[".config/openstack/clouds.yaml"] = "clouds:\n  lab:\n    " + strings.ReplaceAll(c.Lab, "\n", "\n    ") + "\n"
		}
	}
	return cases
}

// Write saves the files in a new home folder, and returns it with the variables, HOME among them. The replacements
// are placeholders and their values in turn.
func (in Input) Write(t *testing.T, replacements ...string) (home string, env map[string]string) {
	t.Helper()
	home = t.TempDir()
	fill := strings.NewReplacer(append(replacements, "HOME_DIR", home)...)
	if err := os.Mkdir(filepath.Join(home, WorkFolder), 0o700); err != nil {
		t.Fatal(err)
	}
	for name, text := range in.Files {
		path := filepath.Join(home, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(fill.Replace(text)), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	env = map[string]string{"HOME": home}
	for name, value := range in.Env {
		env[name] = fill.Replace(value)
	}
	return home, env
}
