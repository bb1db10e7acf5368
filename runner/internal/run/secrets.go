package run

import (
	"errors"
	"os"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/internal/plaintext"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/config"
	"github.com/keystone-conformance/keystone-conformance/specs/redact"
)

// secretVariables hold secrets that a control command inherits and may print, even if the run logs in another way.
var secretVariables = []struct {
	name string
	kind redact.Kind
}{{"OS_PASSWORD", redact.Password}, {"OS_APPLICATION_CREDENTIAL_SECRET", redact.Secret}, {"OS_TOKEN", redact.Token}}

// learnSecrets comes before the set-up, since a run that stops there still reports its command line.
func (r *run) learnSecrets() {
	s := r.settings
	r.console.Redact(r.secrets.Text)
	r.secrets.AddPublicWords(s.URL, s.AdminURL, s.Image.Name, s.Vendor, s.Product, s.ProductVersion, s.OSCloud, s.TargetFile, s.Fixtures, s.ReportDir)
	r.secrets.AddPublic(s.Account.Username, s.Account.ProjectName, os.Getenv("OS_USERNAME"), os.Getenv("OS_PROJECT_NAME"))
	r.secrets.Add(redact.Password, string(s.Account.Password))
	for _, variable := range secretVariables {
		r.secrets.Add(variable.kind, os.Getenv(variable.name))
	}
	token, _ := s.ControlToken() // the set-up reports a variable that is not set
	r.secrets.Add(redact.Secret, string(token))
	r.secrets.AddArguments(s.Control.ClockCommand)
	r.secrets.AddArguments(s.Control.EnableCommand)
	r.secrets.AddArguments([]string{s.Control.URL})
	for _, variable := range s.Image.Env {
		_, value, given := strings.Cut(variable, "=")
		if !given {
			value = os.Getenv(variable)
		}
		if config.LooksSecret(strings.TrimSuffix(variable, "="+value)) {
			r.secrets.Add(redact.Secret, value)
		}
		r.secrets.AddArguments([]string{value})
	}
}

// hideSecrets goes over everything that the run says of itself. It comes last, when every secret is known.
func (r *run) hideSecrets(command []string) {
	record := &r.record
	record.Command = plaintext.ShellCommand(r.hideInCommand(command)...)
	target := &record.Target
	texts := []*string{&record.ContainerLog, &target.URL, &target.Description, &target.Vendor, &target.Product, &target.ProductVersion}
	for i := range record.Notes {
		texts = append(texts, &record.Notes[i])
	}
	for i := range record.Settings {
		texts = append(texts, &record.Settings[i].Value)
	}
	for _, text := range texts {
		*text = r.secrets.Text(*text)
	}
}

// hideInCommand works on the words, since quoting them for a shell could split a secret.
func (r *run) hideInCommand(command []string) []string {
	hidden := slices.Clone(command)
	previous := map[string]string{} // the last argument of each control command
	for i := 1; i < len(command); i++ {
		flag, word := command[i-1], command[i]
		if before, begun := previous[flag]; begun {
			hidden[i] = r.secrets.Argument(before, word)
		} else {
			hidden[i] = r.secrets.Text(word)
		}
		if flag == "--clock-command" || flag == "--enable-command" {
			previous[flag] = word
		}
	}
	return hidden
}

func (r *run) hideInError(err error) error {
	if err == nil {
		return nil
	}
	return errors.New(r.secrets.Text(err.Error()))
}
