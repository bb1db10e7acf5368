package wire

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/gophercloud/gophercloud/v2"
	"github.com/gophercloud/gophercloud/v2/openstack"
	"github.com/gophercloud/gophercloud/v2/openstack/identity/v3/ec2tokens"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
)

// signedByGophercloud returns the body of a request that the access key LIVE has signed.
func signedByGophercloud(t *testing.T, secret string, options ec2tokens.AuthOptions) string {
	t.Helper()
	options.Access, options.Secret = "LIVE", secret
	body, err := options.ToTokenV3CreateMap(nil)
	must(t, err)
	text, err := json.Marshal(body)
	must(t, err)
	return string(text)
}

func TestGophercloudEC2Signatures(t *testing.T) {
	c := start(t, fakeserver.OpenStack)
	gateway := c.login("robot", "p3").ID
	version2 := map[string]string{"SignatureVersion": "2", "SignatureMethod": "HmacSHA256", "Action": "a*b"}
	for _, options := range []ec2tokens.AuthOptions{
		{Timestamp: &epoch},
		{Params: version2},
		{Verb: "GET", Host: "ec2.test:80", Path: "/", Params: version2},
		{
			Verb: "GET", Path: "/", Region: "north", Service: "ec2", Timestamp: &epoch, Params: map[string]string{"Action": "List"},
			Headers: map[string]string{"Host": "ec2.test", "X-Amz-SignedHeaders": "host"},
		},
	} {
		body := signedByGophercloud(t, "key-pass", options)
		c.post("/v3/ec2tokens", body, "X-Auth-Token", gateway).is(200)
		c.post("/v3/ec2tokens", strings.Replace(body, `"verb":"`, `"verb":"X`, 1), "X-Auth-Token", gateway).is(401)
	}
}

func TestHPTakesOnlyQuerySignatures(t *testing.T) {
	c := start(t, fakeserver.HP)
	version2 := map[string]string{"SignatureVersion": "2", "SignatureMethod": "HmacSHA256"}
	send := func(options ec2tokens.AuthOptions) reply {
		options.Verb, options.Host = "GET", "ec2.test"
		asHP := strings.NewReplacer(`"credentials"`, `"ec2Credentials"`, `"LIVE"`, `"p1:LIVE"`)
		return c.post(hpEC2, asHP.Replace(signedByGophercloud(t, "key-pass", options)))
	}
	send(ec2tokens.AuthOptions{Path: "/", Params: version2}).is(200)
	send(ec2tokens.AuthOptions{Params: version2}).is(401)
	send(ec2tokens.AuthOptions{Path: "/", Params: map[string]string{"Action": "List"}, Timestamp: &epoch}).is(401)
}

func TestGophercloudS3Services(t *testing.T) {
	c := start(t, fakeserver.OpenStack)
	gateway := c.login("robot", "p3").ID
	for service, status := range map[string]int{"s3": 200, "sts": 200, "ec2": 401} {
		options := ec2tokens.AuthOptions{Service: service, Timestamp: &epoch}
		c.post("/v3/s3tokens", signedByGophercloud(t, "key-pass", options), "X-Auth-Token", gateway).is(status)
		c.post("/v3/s3tokens", signedByGophercloud(t, "wrong", options), "X-Auth-Token", gateway).is(401)
	}
}

func TestGophercloudFindsAnEndpoint(t *testing.T) {
	const nova = "http://127.0.0.1:8774/v2.1/"
	keystone := fakeserver.Start(t)
	must(t, keystone.SetEndpoint("compute", nova))
	client, err := openstack.AuthenticatedClient(t.Context(), gophercloud.AuthOptions{
		IdentityEndpoint: keystone.URL + "/v3", Username: "demo", Password: "demo", DomainID: "default", TenantName: "demo",
	})
	must(t, err)
	url, err := client.EndpointLocator(gophercloud.EndpointOpts{Type: "compute", Availability: gophercloud.AvailabilityPublic})
	must(t, err)
	equal(t, "the endpoint", url, nova)
}
