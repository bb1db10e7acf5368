//go:build interop || documents

// Package credentials holds the way in which the suite reads OS_* variables and clouds.yaml to the openstack command.
package credentials

import (
	"encoding/pem"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/internal/testutil/credentialcase"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
)

func TestMain(m *testing.M) { runtest.Main(m) }

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// serve offers the handler over HTTP and HTTPS, and returns the placeholders for both with their values.
func serve(t *testing.T, handler http.Handler) (url string, replacements []string) {
	t.Helper()
	plain, secure := httptest.NewServer(handler), httptest.NewUnstartedServer(handler)
	secure.Config.ErrorLog = log.New(io.Discard, "", 0)
	secure.StartTLS()
	t.Cleanup(plain.Close)
	t.Cleanup(secure.Close)
	authority := runtest.NewShell(t).Write("ca.pem", "%s", pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: secure.Certificate().Raw}))
	return plain.URL, []string{"AUTH_URL", plain.URL, "TLS_URL", secure.URL, "CA_FILE", authority}
}

// shellIn returns a shell in the working directory below a home folder.
func shellIn(t *testing.T, home string, env map[string]string) *runtest.Shell {
	variables := []string{"XDG_CONFIG_HOME=", "XDG_CONFIG_DIRS=", "SNAP_REAL_HOME="}
	for name, value := range env {
		variables = append(variables, name+"="+value)
	}
	shell := runtest.NewShell(t, variables...)
	shell.Dir = filepath.Join(home, credentialcase.WorkFolder)
	return shell
}
