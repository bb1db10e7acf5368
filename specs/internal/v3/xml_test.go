package v3

import (
	"strings"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
)

func TestXMLBody(t *testing.T) {
	const root = `<auth xmlns="` + Namespace + `" xmlns:ns2="http://www.w3.org/2005/Atom" xmlns:ns3="http://docs.openstack.org/common/api/v1.0">`
	user := check.User{Name: `a"<b`, Password: "p", Domain: check.Domain{ID: "d"}}
	for want, login := range map[string]Login{
		`<methods>password</methods><password><user name="a&#34;&lt;b" password="p"><domain id="d"></domain></user></password></identity>`: AsUserNamed(user, ByNameAndDomainID),
		`<methods>password</methods><password><accessKey accessKey="a" secretKey="s"></accessKey></password></identity>`:                   WithAccessKey(AccessKey{"a", "s"}),
		`<methods>token</methods><token id="t"></token></identity><scope><domain id="d"></domain></scope>`:                                 WithToken("t").ToDomain(user.Domain),
	} {
		if got := login.Body(check.XML); !strings.HasSuffix(got, root+`<identity>`+want+`</auth>`) {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}
