package ec2

import (
	"cmp"
	"crypto/sha1"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"slices"
	"strings"
)

const (
	version4Algorithm  = "AWS4-HMAC-SHA256"
	version4Terminator = "aws4_request"
)

func (r Request) isVersion4() bool {
	if authorization, ok := r.Headers["Authorization"]; ok {
		return strings.HasPrefix(authorization, version4Algorithm)
	}
	return r.Params["X-Amz-Algorithm"] == version4Algorithm
}

func (r Request) verifyVersion4(secret string) error {
	date := cmp.Or(r.Headers["X-Amz-Date"], r.Params["X-Amz-Date"])
	_, scope, _ := strings.Cut(r.authorizationPart("Credential"), "/")
	parts := strings.Split(scope, "/")
	if len(parts) != 4 || !strings.HasPrefix(date, parts[0]) {
		return ErrMismatch
	}
	digest := sha256.Sum256([]byte(r.canonicalRequest()))
	text := strings.Join([]string{version4Algorithm, date, scope, hex.EncodeToString(digest[:])}, "\n")
	return r.compare(signVersion4(secret, parts, text))
}

func (r Request) authorizationPart(name string) string {
	authorization, ok := r.Headers["Authorization"]
	if !ok {
		return r.Params["X-Amz-"+name]
	}
	_, rest, _ := strings.Cut(authorization, name+"=")
	value, _, _ := strings.Cut(rest, ",")
	return value
}

func (r Request) canonicalRequest() string {
	verb, query := strings.ToUpper(r.Verb), ""
	if verb != "POST" { // a POST's parameters are in its body
		query = r.Params.canonical(escapeAWS)
	}
	signed := r.authorizationPart("SignedHeaders")
	return strings.Join([]string{verb, r.Path, query, r.canonicalHeaders(signed), signed, r.BodyHash}, "\n")
}

func (r Request) canonicalHeaders(signed string) string {
	headers := make(Values, len(r.Headers))
	for name, value := range r.Headers {
		headers[strings.ToLower(strings.TrimSpace(name))] = strings.TrimSpace(value)
	}
	var lines []string
	for name := range strings.SplitSeq(signed, ";") {
		if value, ok := headers[name]; ok {
			lines = append(lines, name+":"+value)
			delete(headers, name) // or a name listed many times would multiply a long value
		}
	}
	return strings.Join(lines, "\n") + "\n"
}

// signVersion4 takes a scope of date, region, service and terminator.
func signVersion4(secret string, scope []string, text string) string {
	key := []byte("AWS4" + secret)
	for _, part := range []string{scope[0], scope[1], scope[2], version4Terminator} {
		key = mac(sha256.New, key, part)
	}
	return hex.EncodeToString(mac(sha256.New, key, text))
}

// VerifyS3 checks the signature over Token, a string to sign that an S3 gateway has built.
func (r Request) VerifyS3(secret string) error {
	// Gateways use either base64 alphabet, and Keystone reads both.
	decoded, err := base64.StdEncoding.DecodeString(strings.NewReplacer("-", "+", "_", "/").Replace(r.Token))
	if err != nil {
		return ErrMismatch
	}
	text := string(decoded)
	if !strings.HasPrefix(text, "AWS4") {
		return r.compare(sign(sha1.New, secret, text))
	}
	lines := strings.Split(text, "\n")
	if len(lines) != 4 || lines[0] != version4Algorithm {
		return ErrMismatch
	}
	scope := strings.Split(lines[2], "/")
	if len(scope) != 4 || scope[3] != version4Terminator || !slices.Contains([]string{"s3", "iam", "sts"}, scope[2]) {
		return ErrMismatch
	}
	return r.compare(signVersion4(secret, scope, text))
}
