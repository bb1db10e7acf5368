package config

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/keystone-conformance/keystone-conformance/internal/suggest"
	"github.com/keystone-conformance/keystone-conformance/internal/yamlfile"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs"
)

// problem is a wrong setting, by its key in the file and by its flag.
type problem struct {
	key  yamlfile.Path
	flag string
	text string
}

// rule is a problem that a setting has when broken is true.
type rule struct {
	broken bool
	problem
}

// firstProblem applies the rules that a target file must meet on its own.
func (s *Settings) firstProblem() *problem {
	for _, rule := range slices.Concat(s.valueRules(), s.nameRules(), s.conflictRules()) {
		if rule.broken {
			return &rule.problem
		}
	}
	return nil
}

func (s *Settings) valueRules() []rule {
	const positive, slash, program = "must be more than 0", "must start with /", "must start with a program"
	return []rule{
		{s.Version != formatVersion, problem{"version", "", fmt.Sprintf("must be %d, the only one that this program reads", formatVersion)}},
		urlRule(s.URL, "url", "url"),
		urlRule(s.AdminURL, "admin_url", "admin-url"),
		urlRule(s.ControlURL("http://root"), "control.url", "control-url"),
		{s.Timeout <= 0, problem{"timeout", "timeout", positive}},
		{!(s.RateLimit == 0 || s.RateLimit >= minRate), problem{"rate_limit", "rate-limit", fmt.Sprintf("must be 0 or at least %v", minRate)}},
		{s.TokenLifetime != 0 && s.TokenLifetime < time.Second, problem{"token_lifetime", "token-lifetime", "must be at least 1s"}},
		{s.WaitBudget < 0, problem{"wait_budget", "wait-budget", "must not be negative"}},
		{s.Image.Port < 1 || s.Image.Port > math.MaxUint16, problem{"image.port", "image-port", "must be from 1 to 65535"}},
		{s.Image.ReadyTimeout <= 0, problem{"image.ready_timeout", "image-ready-timeout", positive}},
		{s.Image.Path != "" && !strings.HasPrefix(s.Image.Path, "/"), problem{"image.path", "image-path", slash}},
		{!strings.HasPrefix(s.Image.ReadyPath, "/"), problem{"image.ready_path", "image-ready-path", slash}},
		{slices.Index(s.Control.ClockCommand, "") == 0, problem{"control.clock_command", "clock-command", program}},
		{slices.Index(s.Control.EnableCommand, "") == 0, problem{"control.enable_command", "enable-command", program}},
	}
}

// minRate is one request in 100 seconds.
const minRate = 0.01

func urlRule(url string, key yamlfile.Path, flag string) rule {
	if _, err := RootURL(url); url != "" && err != nil {
		return rule{true, problem{key, flag, err.Error()}}
	}
	return rule{}
}

func (s *Settings) nameRules() (rules []rule) {
	for i, profile := range s.Profiles {
		if err := checkProfile(profile); err != nil {
			rules = append(rules, rule{true, problem{yamlfile.Path("profiles").Index(i), "profile", "is wrong: " + err.Error()}})
		}
	}
	for _, feature := range slices.Sorted(maps.Keys(s.Features)) {
		if known := specs.Features(); !slices.Contains(known, feature) {
			hint := suggest.Hint(feature, known, "choose from "+List(known))
			rules = append(rules, rule{true, problem{
				yamlfile.Path("features").Key(string(feature)), "feature " + string(feature), "is not a feature; " + hint,
			}})
		}
	}
	return rules
}

func checkProfile(profile reports.Profile) error {
	if slices.Contains(reports.Profiles(), profile) {
		return nil
	}
	return errors.New("there is no such profile; choose from " + List(reports.Profiles()))
}

func (s *Settings) conflictRules() []rule {
	a := s.Account
	return []rule{
		{s.Image.Name != "" && s.URL != "", problem{"image.name", "image", "names a second target beside the URL; keep one"}},
		{s.Image.Name != "" && s.AdminURL != "", problem{"admin_url", "admin-url", "cannot be known for an image; drop it"}},
		{s.Provision && s.Fixtures != "", problem{"provision", "provision", "creates the world that fixtures says is there; keep one"}},
		{a.Password != "" && a.PasswordEnv != "", problem{"account.password_env", "", "and password are both given; keep one"}},
		{
			a.ApplicationCredentialSecret != "" && a.ApplicationCredentialSecretEnv != "",
			problem{"account.application_credential_secret_env", "", "and the secret itself are both given; keep one"},
		},
	}
}

// check applies every rule to the settings in force. The file has been checked, so a flag is to blame.
func (s *Settings) check(given *pflag.FlagSet) (err error) {
	given.Visit(func(flag *pflag.Flag) {
		// An unset variable in a script must not turn a run against a server into one against the bundled fake.
		if values := Values(flag); len(values) == 0 || values[0] == "" {
			err = fmt.Errorf("--%s is empty; give it a value or leave it out", flag.Name)
		}
	})
	if problem := s.firstProblem(); err == nil && problem != nil {
		err = fmt.Errorf("--%s %s", problem.flag, problem.text)
	}
	return err
}
