package ec2

import (
	"crypto/hmac"
	"crypto/sha1"
	"encoding/base64"
	"hash"
	"net/http"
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
		// The server sees only the request's digest, so the request need not be whole.
		_, text, signature = signV4(secret, "s3", "GET\n"+path, now)
		return text, signature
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
