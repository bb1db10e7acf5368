package config

import (
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/keystone-conformance/keystone-conformance/reports"
)

// Between them, the two files have every key of the first release. They must always open whole, so change neither.
func TestReleasedTargetFilesOpenWhole(t *testing.T) {
	server := Defaults()
	server.Vendor, server.Product, server.ProductVersion = "Example Corp", "Example Identity", "4.10"
	server.URL, server.AdminURL = "https://id.example.test/identity/v3", "https://id.example.test:35357"
	server.Provision = true
	server.Account = Account{
		Username: "admin", UserDomainName: "Staff", Password: "007", ProjectName: "ops", ProjectDomainName: "Sales",
		ApplicationCredentialID: "c1", ApplicationCredentialSecretEnv: "CREDENTIAL_SECRET",
	}
	server.Allow = Allow{WrongPassword: true, SharedRevoke: true}
	server.Profiles = []reports.Profile{reports.OpenStackV3, reports.OpenStackV2}
	server.Features = map[reports.Feature]bool{"application-credentials": true, "nocatalog": false}
	server.KnownFailures, server.TokenLifetime, server.WaitBudget = "testdata/known-failures.txt", 90*time.Minute, time.Minute
	server.Control = Control{TokenEnv: "CONTROL_TOKEN", ClockCommand: []string{"testdata/clock.sh"}, EnableCommand: []string{"kubectl", "exec"}}
	server.TLS = TLS{CAFile: "testdata/ca.pem", CertFile: "testdata/client.pem", KeyFile: "/etc/client-key.pem", Insecure: true}
	server.Timeout, server.RateLimit = 10*time.Second, 0.5

	image := Defaults()
	image.Image = Image{
		Name: "example/identity:4.2", Port: 8080, Env: []string{"LOG_LEVEL=debug", "ADMIN_PASSWORD"},
		Path: "/identity", ReadyPath: "/ready", ReadyTimeout: 5 * time.Minute,
	}
	image.Fixtures, image.OSCloud = "conformance", "staging"
	image.Account = Account{PasswordEnv: "PASSWORD", ApplicationCredentialSecret: "no"}
	image.Control = Control{URL: "/_control", Token: "for-this-run"}

	for path, want := range map[string]*Settings{"testdata/released-server.yaml": server, "testdata/released-image.yaml": image} {
		want.TargetFile = path
		got, err := Load(path)
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%s: error %v (-want +got):\n%s", path, err, diff)
		}
	}
}
