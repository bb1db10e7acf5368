package specs_test

import (
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/internal/testutil/faketarget"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs"
)

func TestAnEscapedPasswordIsHidden(t *testing.T) {
	t.Parallel()
	// A piece of the password outside ASCII, as XML spells it with character references.
	const fragment = "ssw&#"
	server := fakeserver.Start(t, faketarget.Options(reports.HPV2)...)
	session := specs.NewSession(faketarget.New(server.Fake, server.URL))
	var sent strings.Builder
	for _, check := range specs.Checks(reports.HPV2) {
		if check.Requirement.ID == "hp-v2.login.non-ascii" {
			for _, exchange := range session.Run(t.Context(), check).Exchanges {
				sent.WriteString(exchange.Request.Body + "\n")
			}
		}
	}
	if !strings.Contains(sent.String(), "&#") || strings.Contains(sent.String(), fragment) {
		t.Errorf("want character references, and none in a password, got:\n%s", sent.String())
	}
}
