package specs

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

func TestADescribeBlockHoldsOneOperation(t *testing.T) {
	operations := map[*check.Container]string{}
	for _, r := range suite().Requirements {
		if r.InOperation == nil {
			t.Fatalf("%s is in no Describe block", r.ID)
		}
		if first, found := operations[r.InOperation]; found && first != r.Operation {
			t.Errorf("%s is in the block %q, which is labelled %s", r.ID, r.InOperation.Text, first)
		}
		operations[r.InOperation] = r.Operation
	}
}

func TestARequirementIsLocatedWhereItIsDeclared(t *testing.T) {
	for _, r := range suite().Requirements {
		source, err := os.ReadFile(filepath.Join("..", r.File))
		if err != nil {
			t.Fatalf("%s: %v", r.ID, err)
		}
		line := strings.Split(string(source), "\n")[r.Line-1]
		if method := map[reports.Level]string{reports.Must: ".Must(", reports.Should: ".Should(", reports.May: ".May("}[r.Level]; !strings.Contains(line, method) {
			t.Errorf("%s is located at %s:%d, which reads %s", r.ID, r.File, r.Line, line)
		}
	}
}
