package wire

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/gophercloud/gophercloud/v2"
	"github.com/gophercloud/gophercloud/v2/openstack/identity/v3/ec2tokens"
	"github.com/gophercloud/gophercloud/v2/openstack/identity/v3/tokens"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
)

const hpEC2 = extension + "/ec2tokens"

func TestHPSignatures(t *testing.T) {
	c := start(t, fakeserver.HP)
	c.accept = "application/xml"
	for access, tenant := range map[string]string{"p1:LIVE": "p1", "p2:LIVE": "p2", "p2:77:MOVED": "p2"} {
		for _, path := range []string{hpEC2, extension + "/ec2Tokens"} {
			reply := c.post(path, signed("ec2Credentials", access))
			equal(t, "XML", reply.isXML(), false)
			equal(t, access, reply.access().Token, c.login("ann", tenant))
		}
	}
	for access, status := range map[string]int{
		"": 400, "LIVE": 401, "77:MOVED": 401, "p1:MOVED": 401, "p3:LIVE": 401, "p1:IDLE": 401, "p1:OLD": 401, "p1:CAT": 403,
	} {
		equal(t, "XML", c.post(hpEC2, signed("ec2Credentials", access)).isFault(status).isXML(), false)
	}
	for edit, status := range map[[2]string]int{
		{"ec2Credentials", "credentials"}: 400, {`"signature"`, `"Signature"`}: 400, {`"params"`, `"params": null, "x"`}: 400,
		{`"params"`, `"params": [], "x"`}: 400, {`"GET"`, "1"}: 400,
		{"GET", "PUT"}: 401, {`"2"`, `"3"`}: 401, {"SignatureMethod", "Method"}: 401, {"p1:LIVE", "p2:LIVE"}: 401,
	} {
		c.post(hpEC2, strings.Replace(signed("ec2Credentials", "p1:LIVE"), edit[0], edit[1], 1)).isFault(status)
	}
}

func TestRefusedSignatureRenewsNoLease(t *testing.T) {
	c := start(t, fakeserver.HP)
	token := c.login("ann", "p1")
	c.Advance(time.Hour)
	c.post(hpEC2+"?HP-IDM-serviceId=tape", signed("ec2Credentials", "p1:LIVE")).isFault(401)
	equal(t, "token", c.validate(token.ID, "").access().Token, token)
}

func TestOpenStackV2Signatures(t *testing.T) {
	inBothFormats(t, fakeserver.OpenStack, func(t *testing.T, c client) {
		const path = "/v2.0/ec2tokens"
		for _, root := range []string{"credentials", "ec2Credentials"} {
			equal(t, root, c.post(path, signed(root, "LIVE")).access().tenant(), "p1")
		}
		for _, access := range []string{"", "p1:LIVE", "IDLE", "OLD", "CAT", "77:MOVED"} {
			c.post(path, signed("credentials", access)).isFault(401)
		}
		c.post(path, strings.Replace(signed("credentials", "LIVE"), "GET", "PUT", 1)).isFault(401)
		c.post(path, "{}").isFault(400)
	})
}

func TestS3Tokens(t *testing.T) {
	c := start(t, fakeserver.OpenStack)
	ask := func(caller, access, secret string) tokens.CreateResult {
		service := &gophercloud.ServiceClient{ProviderClient: &gophercloud.ProviderClient{TokenID: caller}, Endpoint: c.url + "/v3/"}
		return ec2tokens.ValidateS3Token(context.Background(), service, &ec2tokens.AuthOptions{Access: access, Secret: secret, Service: "s3"})
	}
	gateway := c.login("robot", "p3").ID
	result := ask(gateway, "LIVE", "key-pass")
	project, err := result.ExtractProject()
	must(t, err)
	equal(t, "project", project.ID, "p1")
	equal(t, "the token's id", result.Header.Get("X-Subject-Token"), "")

	for request, status := range map[[3]string]int{
		{gateway, "LIVE", "wrong"}: 401, {gateway, "NONE", "key-pass"}: 404,
		{"", "LIVE", "key-pass"}: 401, {c.login("ann", "p1").ID, "LIVE", "key-pass"}: 403,
	} {
		refusal, _ := errors.AsType[gophercloud.ErrUnexpectedResponseCode](ask(request[0], request[1], request[2]).Err)
		equal(t, strings.Join(request[:], " "), refusal.Actual, status)
	}
}
