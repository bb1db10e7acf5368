//go:build interop

// Package tempest configures and runs Debian's Tempest, unmodified, against an identity server.
package tempest

import (
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// Sets of tests to give to [Run].
const (
	UserTests  = "tempest.api.identity.v3"
	AdminTests = "tempest.api.identity.admin.v3"
)

// Target is a server set up as `keystone-manage bootstrap` leaves it: user admin is admin of project admin in
// domain Default, and the catalog lists the server in RegionOne.
type Target struct {
	// URL is the root, without /v3.
	URL           string
	AdminPassword string
}

// Status is how a test ended.
type Status string

// The ways in which a test can end.
const (
	Passed  Status = "passed"
	Failed  Status = "failed"
	Skipped Status = "skipped"
)

// Result is the outcome of one test.
type Result struct {
	// Test is the dotted name of the test's method.
	Test   string
	Status Status
	// Detail is the traceback of a failure or the reason for a skip.
	Detail string
}

//go:embed run.py
var driver string

const configTemplate = `[DEFAULT]
log_file = %[1]s/tempest.log
[oslo_concurrency]
lock_path = %[1]s
[auth]
admin_username = admin
admin_password = %[3]s
admin_project_name = admin
admin_domain_name = Default
create_isolated_networks = false
[identity]
uri_v3 = %[2]s/v3
region = RegionOne
[identity-feature-enabled]
api_v2 = false
api_v2_admin = false
access_rules = true
application_credentials = true
project_tags = true
[service_available]
cinder = false
glance = false
neutron = false
nova = false
swift = false
`

// Run runs the tests in the named Python packages or modules, one after another. A test that fails is a result,
// not an error.
func Run(ctx context.Context, target Target, names ...string) ([]Result, error) {
	dir, err := os.MkdirTemp("", "tempest-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)

	password := strings.ReplaceAll(target.AdminPassword, "$", "$$") // oslo.config would expand a lone $.
	config := fmt.Sprintf(configTemplate, dir, target.URL, password)
	if err := os.WriteFile(filepath.Join(dir, "tempest.conf"), []byte(config), 0o600); err != nil {
		return nil, err
	}

	resultsFile := filepath.Join(dir, "results.json")
	cmd := exec.CommandContext(ctx, "/usr/bin/python3", append([]string{"-", resultsFile}, names...)...)
	cmd.Stdin = strings.NewReader(driver)
	cmd.Dir = dir
	cmd.Env = []string{"TEMPEST_CONFIG_DIR=" + dir, "HOME=" + dir, "LANG=C.UTF-8"}
	if output, err := cmd.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("run Tempest (Debian's package tempest): %w\n%s", err, output)
	}

	encoded, err := os.ReadFile(resultsFile)
	if err != nil {
		return nil, err
	}
	var results []Result
	err = json.Unmarshal(encoded, &results)
	return results, err
}
