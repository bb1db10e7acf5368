// Package ec2 signs requests as an EC2 client does, after HP Cloud Token Operations, "Signature Details".
package ec2

import (
	"crypto/sha1"
	"crypto/sha256"
	"encoding/base64"
	"maps"
	"net/url"
	"slices"
	"strings"
	"time"
)

// Scheme is a signature version with its hash.
type Scheme struct {
	Version string
	// Method is the SignatureMethod parameter, which only version 2 has.
	Method string
}

// The schemes that the documents describe.
var (
	V0       = Scheme{Version: "0"}
	V1       = Scheme{Version: "1"}
	V2SHA1   = Scheme{Version: "2", Method: "HmacSHA1"}
	V2SHA256 = Scheme{Version: "2", Method: "HmacSHA256"}

	Schemes = []Scheme{V0, V1, V2SHA1, V2SHA256}
	// KeystoneSchemes leaves out version 2 with SHA-1, which Keystone verifies as SHA-256 whatever the request says.
	KeystoneSchemes = []Scheme{V0, V1, V2SHA256}
)

func (s Scheme) String() string { return strings.TrimSpace("version " + s.Version + " " + s.Method) }

// Credentials describe a signed request, as an EC2 front end passes it on to the identity service.
type Credentials struct {
	Access    string            `json:"access,omitempty"`
	Host      string            `json:"host"`
	Verb      string            `json:"verb"`
	Path      string            `json:"path"`
	Params    map[string]string `json:"params"`
	Signature string            `json:"signature,omitempty"`
	// Headers and BodyHash belong to version 4.
	Headers  map[string]string `json:"headers,omitempty"`
	BodyHash string            `json:"body_hash,omitempty"`
}

// NewRequest returns an unsigned request. Keystone refuses one whose time is long past.
func NewRequest(access string, scheme Scheme, now time.Time) Credentials {
	request := Credentials{Access: access, Host: "ec2.example.test", Verb: "GET", Path: "/", Params: map[string]string{
		"AWSAccessKeyId":   access,
		"Action":           "DescribeRegions",
		"SignatureVersion": scheme.Version,
		"Timestamp":        now.UTC().Format(time.RFC3339),
	}}
	if scheme.Method != "" {
		request.Params["SignatureMethod"] = scheme.Method
	}
	return request
}

// With returns a copy with a parameter set. The signature stays as it was.
func (c Credentials) With(name, value string) Credentials {
	c.Params = maps.Clone(c.Params)
	c.Params[name] = value
	return c
}

// Star is how a version 2 signer spells an asterisk.
type Star string

// HP's document leaves an asterisk as it is, where boto and AWS escape it.
const (
	StarAsIs    Star = "*"
	StarEscaped Star = "%2A"
)

// Signed returns a copy signed by the scheme that its parameters name.
func (c Credentials) Signed(secret string) Credentials { return c.SignedWith(secret, StarAsIs) }

// SignedWith is Signed with a choice of how to spell an asterisk.
func (c Credentials) SignedWith(secret string, star Star) Credentials {
	if c.Params["SignatureVersion"] == "2" {
		return c.sign(secret, star, c.Params["SignatureMethod"])
	}
	return c.sign(secret, star, V2SHA1.Method)
}

// SignedBy is Signed with the hash of a SignatureMethod, whatever the parameters say.
func (c Credentials) SignedBy(secret, method string) Credentials {
	return c.sign(secret, StarAsIs, method)
}

func (c Credentials) sign(secret string, star Star, method string) Credentials {
	hash := sha1.New
	if method == V2SHA256.Method {
		hash = sha256.New
	}
	c.Signature = base64.StdEncoding.EncodeToString(mac(hash, []byte(secret), c.stringToSign(star)))
	return c
}

func (c Credentials) stringToSign(star Star) string {
	names := slices.Sorted(maps.Keys(c.Params))
	switch c.Params["SignatureVersion"] {
	case "0":
		return c.Params["Action"] + c.Params["Timestamp"]
	case "1":
		slices.SortStableFunc(names, func(a, b string) int { return strings.Compare(strings.ToLower(a), strings.ToLower(b)) })
		var text strings.Builder
		for _, name := range names {
			text.WriteString(name + c.Params[name])
		}
		return text.String()
	}
	pairs := make([]string, len(names))
	for i, name := range names {
		pairs[i] = escape(name, star) + "=" + escape(c.Params[name], star)
	}
	path := "/"
	if c.Path != "" {
		path = strings.ReplaceAll(escape(c.Path, star), "%2F", "/")
	}
	return strings.Join([]string{c.Verb, strings.ToLower(c.Host), path, strings.Join(pairs, "&")}, "\n")
}

func escape(text string, star Star) string {
	return strings.NewReplacer("+", "%20", "%2A", string(star)).Replace(url.QueryEscape(text))
}
