// Package config holds the settings of a run, which come from a target file and from flags. Flags win.
package config

import (
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
)

// Settings is everything that the operator can say about a run. The tags are the keys of the target file.
type Settings struct {
	Version int    `yaml:"version"`
	Vendor  string `yaml:"vendor"`
	Product string `yaml:"product"`
	// ProductVersion is text, so that 4.10 stays 4.10.
	ProductVersion string `yaml:"product_version"`

	URL      string `yaml:"url"`
	AdminURL string `yaml:"admin_url"`
	Image    Image  `yaml:"image"`

	Fixtures  string  `yaml:"fixtures"`
	Provision bool    `yaml:"provision"`
	OSCloud   string  `yaml:"os_cloud"`
	Account   Account `yaml:"account"`
	Allow     Allow   `yaml:"allow"`

	Profiles      []reports.Profile        `yaml:"profiles"`
	Features      map[reports.Feature]bool `yaml:"features"`
	KnownFailures string                   `yaml:"known_failures"`

	TokenLifetime time.Duration `yaml:"token_lifetime"`
	WaitBudget    time.Duration `yaml:"wait_budget"`
	Control       Control       `yaml:"control"`

	TLS       TLS           `yaml:"tls"`
	Timeout   time.Duration `yaml:"timeout"`
	RateLimit float64       `yaml:"rate_limit"`

	// These belong to one run rather than to a target, so only flags set them.
	TargetFile          string
	Focus               []string
	UpdateKnownFailures bool
	Strict              bool
	Verbose             bool
	ReportDir           string
}

// Image is a container image that holds the server.
type Image struct {
	Name string `yaml:"name"`
	Port int    `yaml:"port"`
	// Env has items of the form NAME=value, or NAME alone to pass on our own variable.
	Env          []string      `yaml:"env"`
	Path         string        `yaml:"path"`
	ReadyPath    string        `yaml:"ready_path"`
	ReadyTimeout time.Duration `yaml:"ready_timeout"`
}

// Account is the operator's account, under the names that clouds.yaml uses.
type Account struct {
	Username          string          `yaml:"username"`
	UserDomainName    string          `yaml:"user_domain_name"`
	Password          fixtures.Secret `yaml:"password"`
	PasswordEnv       string          `yaml:"password_env"`
	ProjectName       string          `yaml:"project_name"`
	ProjectDomainName string          `yaml:"project_domain_name"`

	ApplicationCredentialID        string          `yaml:"application_credential_id"`
	ApplicationCredentialSecret    fixtures.Secret `yaml:"application_credential_secret"`
	ApplicationCredentialSecretEnv string          `yaml:"application_credential_secret_env"`
}

// Allow lifts the guards on a person's own account.
type Allow struct {
	WrongPassword bool `yaml:"wrong_password"`
	SharedRevoke  bool `yaml:"shared_revoke"`
}

// Control says how to let time pass and how to disable things on the target.
type Control struct {
	URL      string          `yaml:"url"`
	Token    fixtures.Secret `yaml:"token"`
	TokenEnv string          `yaml:"token_env"`
	// The commands are a program and its arguments.
	ClockCommand  []string `yaml:"clock_command"`
	EnableCommand []string `yaml:"enable_command"`
}

// TLS secures the connections to the target.
type TLS struct {
	CAFile   string `yaml:"cacert"`
	CertFile string `yaml:"cert"`
	KeyFile  string `yaml:"key"`
	Insecure bool   `yaml:"insecure"`
}

// Defaults returns the settings of a run that was told nothing.
func Defaults() *Settings {
	return &Settings{
		Version:    formatVersion,
		Image:      Image{Port: 5000, ReadyPath: "/", ReadyTimeout: 2 * time.Minute},
		WaitBudget: 30 * time.Second,
		Timeout:    30 * time.Second,
		ReportDir:  "reports/out",
	}
}

// Bundled reports whether no target was named, so that the bundled fake is meant.
func (s *Settings) Bundled() bool {
	return s.URL == "" && s.OSCloud == "" && s.Image.Name == "" && s.TargetFile == ""
}

// List spells names for a message.
func List[Name ~string](names []Name) string {
	words := make([]string, len(names))
	for i, name := range names {
		words[i] = string(name)
	}
	return strings.Join(words, ", ")
}
