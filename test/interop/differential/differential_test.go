//go:build interop

package differential

import (
	"flag"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/keystone-conformance/keystone-conformance/test/interop/keystone"
)

var (
	firstSeed = flag.Uint64("seed", 1, "the first seed of the random scripts")
	seeds     = flag.Uint64("seeds", 3, "how many random scripts to play")
)

const randomLength = 250

// methods are those that the fake offers. Keystone's default leaves TOTP out.
const methods = "[auth]\nmethods = password,token,application_credential,totp"

// moreMethods are switched on only for the script that needs them, since a refused login lists them all.
var moreMethods = map[string]string{"federated-login": ",openid,mapped", "mapping-rules": ",openid", oauth1Script: ",oauth1"}

func TestWrittenScripts(t *testing.T) {
	t.Parallel()
	for name, steps := range scripts(t) {
		t.Run(name, func(t *testing.T) { compare(t, name, steps) })
	}
}

func TestRandomScripts(t *testing.T) {
	t.Parallel()
	for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
		name := fmt.Sprint("seed-", seed)
		t.Run(name, func(t *testing.T) {
			script := randomScript(readFile(t, grammarFile), seed, randomLength)
			if compare(t, name, parse(t, name, script)); t.Failed() {
				t.Logf("the script was:\n%s", script)
			}
		})
	}
}

// compare gives each script a new Keystone and a new fake, so that any script can run alone.
func compare(t *testing.T, name string, steps []step) {
	t.Parallel()
	fromKeystone := keystoneTranscript(t, name, steps)
	for i, fromFake := range fakeTranscript(t, name, steps) {
		if problem := judge(steps[i], fromKeystone[i], fromFake); problem != "" {
			t.Errorf("%s\n%s", steps[i], problem)
		}
	}
	t.Logf("compared %d answers", len(steps))
}

// keystoneTranscript starts again with more time if the machine was too slow for the script's @soon.
func keystoneTranscript(t *testing.T, name string, steps []step) []answer {
	for margin := firstMargin; ; margin *= 4 {
		server := keystone.Start(t, keystone.WithAdminPassword("admin"), keystone.WithOneWorker(), keystone.WithConfig(methods+moreMethods[name]))
		played := newSession(server.URL, nil)
		played.deadline.margin = margin
		if answers := transcript(t, played, steps); !played.deadline.missed {
			return answers
		}
	}
}

// judge returns what is wrong with a pair of answers, or "".
func judge(s step, fromKeystone, fromFake answer) string {
	diff := cmp.Diff(fromKeystone, fromFake)
	switch {
	case s.realStatus != 0 && (fromKeystone.Status != s.realStatus || fromFake.Status != s.fakeStatus):
		return fmt.Sprintf("want %d/%d\nKeystone: %v\nthe fake: %v", s.realStatus, s.fakeStatus, fromKeystone, fromFake)
	case s.difference != "" && diff == "":
		return "the intended difference is gone"
	case s.difference != "" || diff == "":
		return ""
	case s.realStatus == 0 && isIntended(s, fromKeystone.Status, fromFake.Status):
		return ""
	}
	return "answers differ (-Keystone +the fake):\n" + diff
}

// isIntended recognises the listed differences that a generated line can run into.
func isIntended(s step, keystone, fake int) bool {
	rescopes := strings.Contains(s.body, `"methods":["token"]`)
	refusesCaller := fake == http.StatusUnauthorized && s.caller != "-" && s.caller != "admin"
	refusesSubject := fake == http.StatusNotFound && (rescopes || s.headers["X-Subject-Token"] != "")

	crash := keystone == http.StatusInternalServerError && fake/100 == 4
	wrongType := s.tolerated != "" && (fake == http.StatusBadRequest || fake == http.StatusUnauthorized)
	deadToken := (refusesCaller || refusesSubject) && (keystone == http.StatusForbidden || keystone == http.StatusNotFound)
	twoFaults := rescopes && keystone == http.StatusUnauthorized && (fake == http.StatusForbidden || fake == http.StatusNotFound)
	return keystone != fake && (crash || wrongType || deadToken || twoFaults)
}
