//go:build interop

package install

import (
	"strings"
	"testing"
)

func TestMakeRefusesAnEmptyTarget(t *testing.T) {
	for _, variable := range []string{"URL", "TARGET", "IMAGE"} {
		output, err := inCheckout(t).command("make", "conformance", variable+"=", "ARGS=--report-dir "+t.TempDir()).CombinedOutput()
		if err == nil || !strings.Contains(string(output), "--"+strings.ToLower(variable)+" is empty") {
			t.Errorf("%s= gave %v:\n%s", variable, err, output)
		}
	}
}
