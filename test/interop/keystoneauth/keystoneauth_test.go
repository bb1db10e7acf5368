//go:build interop

package keystoneauth

import (
	"encoding/json"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

const manualFile = "../../../docs/federation.md"

const secondFactorUser = `
users:
  - name: mira
    password: secret
    roles: [{role: member, project: shop}]
    totp_secrets: [MFRGGZDFMZTWQ2LKNNWG23TPOBYXE43U]
    multi_factor_rules: [[password, totp]]
`

// manualWorld is the first example of the manual, so that it stays true.
func manualWorld(t *testing.T) *fixtures.World {
	t.Helper()
	manual, err := os.ReadFile(manualFile)
	if err != nil {
		t.Fatal(err)
	}
	_, example, _ := strings.Cut(string(manual), "```yaml\n")
	example, _, _ = strings.Cut(example, "```")
	world, err := fixtures.Parse(manualFile, []byte(example+secondFactorUser))
	if err != nil {
		t.Fatal(err)
	}
	return world
}

func TestPlugins(t *testing.T) {
	server := fakeserver.Start(t, fakeserver.WithWorld(manualWorld(t)))
	cmd := exec.CommandContext(t.Context(), "/usr/bin/python3", "testdata/login.py", server.URL)
	cmd.Env, cmd.Stderr = []string{"HOME=" + t.TempDir(), "LANG=C.UTF-8"}, t.Output()
	printed, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	var got map[string]string
	if err := json.Unmarshal(printed, &got); err != nil {
		t.Fatalf("%v: %s", err, printed)
	}
	want := map[string]string{
		"v3oidcpassword":             "federated ann is member in shop of shop",
		"v3oidcpassword by id token": "federated ann is member in shop of shop",
		"v3oidcpassword, wrong":      "refused with 400",
		"v3oidcclientcredentials":    "federated cli is member in shop of shop",
		"v3oidcaccesstoken":          "federated ann is member in shop of shop",
		"v3oidcaccesstoken, wrong":   "refused with 401",
		"v3totp":                     "with a receipt, local mira is member in shop of shop",
		"v3totp, stale":              "with a receipt, refused with 401",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("the logins (-want +got):\n%s", diff)
	}
}
