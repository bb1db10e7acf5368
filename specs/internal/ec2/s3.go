package ec2

import (
	"crypto/hmac"
	"crypto/sha1"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"hash"
	"net/http"
	"strings"
	"time"
)

// S3Credentials describe a signed request, as an S3 front end passes it on to the identity service.
type S3Credentials struct {
	Access string `json:"access"`
	// Token is the text that was signed, in base64.
	Token     string `json:"token"`
	Signature string `json:"signature"`
}

// S3Version is a version of S3's signature.
type S3Version struct {
	Name string
	sign func(secret, path string, now time.Time) (text, signature string)
}

// The versions that S3 clients use.
var (
	S3V2 = S3Version{Name: "version 2", sign: func(secret, path string, now time.Time) (text, signature string) {
		text = "GET\n\n\n" + now.Format(http.TimeFormat) + "\n" + path
		return text, base64.StdEncoding.EncodeToString(mac(sha1.New, []byte(secret), text))
	}}
	S3V4 = S3Version{Name: "version 4", sign: func(secret, path string, now time.Time) (text, signature string) {
		scope, key := []string{now.Format("20060102"), "us-east-1", "s3", "aws4_request"}, []byte("AWS4"+secret)
		for _, part := range scope {
			key = mac(sha256.New, key, part)
		}
		// The server sees only the request's digest, so the request need not be whole.
		text = fmt.Sprintf("AWS4-HMAC-SHA256\n%s\n%s\n%x", now.Format("20060102T150405Z"), strings.Join(scope, "/"), sha256.Sum256([]byte("GET\n"+path)))
		return text, hex.EncodeToString(mac(sha256.New, key, text))
	}}

	S3Versions = []S3Version{S3V2, S3V4}
)

// Sign signs a GET of the path.
func (v S3Version) Sign(access, secret, path string, now time.Time) S3Credentials {
	text, signature := v.sign(secret, path, now.UTC())
	return S3Credentials{Access: access, Token: base64.URLEncoding.EncodeToString([]byte(text)), Signature: signature}
}

func mac(newHash func() hash.Hash, key []byte, text string) []byte {
	digest := hmac.New(newHash, key)
	digest.Write([]byte(text))
	return digest.Sum(nil)
}
