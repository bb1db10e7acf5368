package ec2

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"strings"
	"time"
)

const (
	algorithmV4 = "AWS4-HMAC-SHA256"
	timeV4      = "20060102T150405Z"
)

// SignedV4 returns a request that is signed by version 4, which has its time and its key in headers.
func SignedV4(access, secret string, now time.Time) Credentials {
	const host, query, signedHeaders = "ec2.example.test", "Action=DescribeRegions", "host;x-amz-date"
	now = now.UTC()
	bodyHash := fmt.Sprintf("%x", sha256.Sum256(nil))
	canonical := fmt.Sprintf("GET\n/\n%s\nhost:%s\nx-amz-date:%s\n\n%s\n%s", query, host, now.Format(timeV4), signedHeaders, bodyHash)
	scope, _, signature := signV4(secret, "ec2", canonical, now)
	name, value, _ := strings.Cut(query, "=")
	return Credentials{
		Access: access, Host: host, Verb: "GET", Path: "/", Params: map[string]string{name: value}, BodyHash: bodyHash, Signature: signature,
		Headers: map[string]string{
			"Host": host, "X-Amz-Date": now.Format(timeV4),
			"Authorization": fmt.Sprintf("%s Credential=%s/%s, SignedHeaders=%s, Signature=%s", algorithmV4, access, scope, signedHeaders, signature),
		},
	}
}

// signV4 signs a canonical request. It also returns the scope of the key, and the text that was signed.
func signV4(secret, service, canonical string, now time.Time) (scope, text, signature string) {
	parts, key := []string{now.Format("20060102"), "us-east-1", service, "aws4_request"}, []byte("AWS4"+secret)
	for _, part := range parts {
		key = mac(sha256.New, key, part)
	}
	scope = strings.Join(parts, "/")
	text = fmt.Sprintf("%s\n%s\n%s\n%x", algorithmV4, now.Format(timeV4), scope, sha256.Sum256([]byte(canonical)))
	return scope, text, hex.EncodeToString(mac(sha256.New, key, text))
}
