//go:build interop

package credentials

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/keystone-conformance/keystone-conformance/internal/testutil/credentialcase"
)

// comparer gives one input to the openstack command and to the suite.
type comparer struct {
	server       *recorder
	replacements []string
	runs         *json.Encoder
	outputs      *json.Decoder
}

func newComparer(t *testing.T) comparer {
	t.Helper()
	forker := exec.Command("/usr/bin/python3", "testdata/openstack_forker.py")
	forker.Env = []string{"HOME=" + t.TempDir(), "LANG=C.UTF-8"}
	input, err := forker.StdinPipe()
	must(t, err)
	output, err := forker.StdoutPipe()
	must(t, err)
	must(t, forker.Start())
	t.Cleanup(func() {
		input.Close()
		must(t, forker.Wait())
	})
	c := comparer{server: &recorder{}, runs: json.NewEncoder(input), outputs: json.NewDecoder(output)}
	_, c.replacements = serve(t, c.server)
	return c
}

// attempt is what one client sent and printed.
type attempt struct {
	logins []login
	output string
}

func (c comparer) try(t *testing.T, input credentialcase.Input) (openstack, suite attempt) {
	t.Helper()
	home, env := input.Write(t, c.replacements...)
	shell := shellIn(t, home, env)
	var flags []string
	if input.Cloud != "" {
		flags = []string{"--os-cloud", input.Cloud}
	}
	must(t, c.runs.Encode(struct {
		Dir  string            `json:"dir"`
		Env  map[string]string `json:"env"`
		Args []string          `json:"args"`
	}{shell.Dir, env, slices.Concat(flags, []string{"token", "issue"})}))
	must(t, c.outputs.Decode(&openstack.output))
	openstack.logins = c.server.take()

	// Of the suite's commands, this is the one that takes its URL from the credentials, as openstack does.
	suite.output = shell.Run(append([]string{"cleanup", "--dry-run"}, flags...)...).Exits(2).Stderr
	suite.logins = c.server.take()
	return openstack, suite
}

// anyDomainWhereNoneIsNamed excuses the suite for supplying a domain. Keystone refuses a name that has none.
var anyDomainWhereNoneIsNamed = cmp.FilterPath(func(path cmp.Path) bool {
	field, ok := path.Last().(cmp.StructField)
	if !ok || field.Name() != "Domain" {
		return false
	}
	one, other := path.Index(-2).Values()
	a, isEntity := one.Interface().(entity)
	b, _ := other.Interface().(entity)
	return isEntity && a.Name != "" && a.Name == b.Name && a.Domain == nil
}, cmp.Ignore())

func difference(openstack, suite attempt) string {
	diff := cmp.Diff(openstack.logins, suite.logins, anyDomainWhereNoneIsNamed)
	if diff == "" {
		return ""
	}
	return fmt.Sprintf("(-openstack +suite):\n%s\nopenstack: %s\nsuite: %s", diff, openstack.output, suite.output)
}

func TestCasesAgreeWithOpenstack(t *testing.T) {
	clients := newComparer(t)
	for _, c := range credentialcase.Load(t, "../../../runner/internal/account/testdata/cases.yaml") {
		t.Run(c.Name, func(t *testing.T) {
			switch diff := difference(clients.try(t, c.Input)); {
			case diff != "" && c.Differs == "":
				t.Error(diff)
			case diff == "" && c.Differs != "":
				t.Errorf("the two agree, but the case says that %s", c.Differs)
			}
		})
	}
}

// needlessRefusal matches where the openstack command sends nothing although the login is clear, and the suite goes on.
var needlessRefusal = regexp.MustCompile(`only unique within a domain|Cannot use v2 authentication with domain scope|` +
	`Could not find versioned identity endpoints|unexpected keyword argument '(user_domain_(id|name)|project_(id|name))'`)

func TestCombinationsAgreeWithOpenstack(t *testing.T) {
	const combinations = 150
	clients, tried, agreed := newComparer(t), 0, 0
	for seed := range uint64(combinations) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			tried++
			input := combine(rand.New(rand.NewPCG(seed, 0)))
			openstack, suite := clients.try(t, input)
			switch diff := difference(openstack, suite); {
			case diff == "":
				agreed += len(suite.logins)
			case len(openstack.logins) > 0 || !needlessRefusal.MatchString(openstack.output):
				t.Errorf("%s\nthe input: %v", diff, input)
			}
		})
	}
	t.Logf("%d of %d combinations brought the same login from both", agreed, tried)
	if agreed < tried/2 {
		t.Error("too few combinations reach the server to prove anything")
	}
}
