package specs_test

import (
	"bytes"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/faketarget"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// person is conformance-member, as the specs would know a person's own account.
func person() (target.Account, fixtures.ApplicationCredential) {
	world := fixtures.Conformance()
	user, project := world.Users[0], world.Projects[0]
	domain := target.Named{ID: fixtures.DefaultDomain, Name: "Default"}
	return target.Account{
		User: target.Named{ID: user.ID, Name: user.Name}, UserDomain: domain, Password: user.Password,
		Project: target.Named{ID: project.ID, Name: project.Name}, ProjectDomain: domain,
	}, user.ApplicationCredentials[0]
}

func TestOneAccountIsEnoughAndComesToNoHarm(t *testing.T) {
	t.Parallel()
	account, _ := person()
	homeless := account
	homeless.Project, homeless.ProjectDomain = target.Named{}, target.Named{}
	for _, profile := range reports.Profiles() {
		t.Run(string(profile), func(t *testing.T) {
			t.Parallel()
			if passed := runAs(t, profile, account); passed < 10 {
				t.Errorf("only %d requirements passed", passed)
			}
			runAs(t, profile, homeless)
		})
	}
}

func TestAnApplicationCredentialIsEnough(t *testing.T) {
	t.Parallel()
	account, credential := person()
	account.Password, account.ApplicationCredentialID, account.ApplicationCredentialSecret = "", credential.ID, credential.Secret
	if passed := runAs(t, reports.OpenStackV3, account); passed < 25 {
		t.Errorf("only %d requirements passed", passed)
	}
	runAs(t, reports.OpenStackV2, account)
}

func TestATokenIsEnough(t *testing.T) {
	t.Parallel()
	account, _ := person()
	account.Password = ""
	if passed := runAs(t, reports.OpenStackV3, account); passed < 25 {
		t.Errorf("only %d requirements passed", passed)
	}
}

// runAs runs a profile, and returns how many requirements passed. No check may fail, no login may name the account
// without its password, and a token that another client holds must outlive the run.
func runAs(t *testing.T, profile reports.Profile, account target.Account) (passed int) {
	t.Helper()
	fake, err := fakeserver.New(faketarget.Options(profile)...)
	if err != nil {
		t.Fatal(err)
	}
	right, _ := person()
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		r.Body = io.NopCloser(bytes.NewReader(body))
		sent := string(body) + r.Header.Get("X-Auth-User") + r.Header.Get("X-Auth-Key")
		namesAccount := strings.Contains(sent, right.User.Name) || strings.Contains(sent, `"`+string(right.User.ID)+`"`)
		if namesAccount && !strings.Contains(sent, string(right.Password)) {
			t.Errorf("the account was sent no password, or a wrong one: %.200s", sent)
		}
		fake.ServeHTTP(w, r)
	}))
	defer server.Close()
	held, err := fake.Token(right.User.Name, right.Project.Name)
	if err != nil {
		t.Fatal(err)
	}

	if account.Password == "" && account.ApplicationCredentialID == "" {
		account.Token = fixtures.Secret(held)
	}

	session := specs.NewSession(target.Target{URL: server.URL, Account: &account})
	allPassed := map[reports.RequirementID]bool{}
	for _, check := range specs.Checks(profile) {
		id, result := check.Requirement.ID, session.Run(t.Context(), check)
		if result.Status != reports.Passed && result.Status != reports.Skipped {
			t.Errorf("%s [%s] is %s: %s", id, check.Name, result.Status, result.Reason)
		}
		soFar, seen := allPassed[id]
		allPassed[id] = (soFar || !seen) && result.Status == reports.Passed
	}
	if err := fake.Revoke(held); err != nil {
		t.Errorf("another client's token did not survive: %v", err)
	}
	for _, ok := range allPassed {
		if ok {
			passed++
		}
	}
	return passed
}
