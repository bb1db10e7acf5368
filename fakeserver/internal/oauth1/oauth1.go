// Package oauth1 checks the signatures of RFC 5849, as far as Keystone takes them: in the Authorization header.
package oauth1

import (
	"crypto/hmac"
	"crypto/sha1"
	"crypto/sha256"
	"encoding/base64"
	"hash"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

// The parameters that only some requests need.
const (
	Callback = "oauth_callback"
	Token    = "oauth_token"
	Verifier = "oauth_verifier"
)

const (
	consumerKey     = "oauth_consumer_key"
	signature       = "oauth_signature"
	signatureMethod = "oauth_signature_method"
	timestamp       = "oauth_timestamp"

	plaintext = "PLAINTEXT"
	maxSkew   = 10 * time.Minute
)

var hashes = map[string]func() hash.Hash{"HMAC-SHA1": sha1.New, "HMAC-SHA256": sha256.New}

// Request is a signed request.
type Request struct {
	method, url string
	parameters  map[string]string
}

// Read takes the header apart, and requires these parameters besides those of every request. The error is a 400 fault.
func Read(x *web.Exchange, required ...string) (Request, error) {
	r := Request{method: x.Request.Method, url: baseURI(x), parameters: map[string]string{}}
	scheme, list, _ := strings.Cut(x.Request.Header.Get("Authorization"), " ")
	if !strings.EqualFold(scheme, "OAuth") {
		return r, web.Errorf(http.StatusBadRequest, "Expecting to find an Authorization header of the scheme OAuth.")
	}
	for field := range strings.SplitSeq(list, ",") {
		name, value, _ := strings.Cut(strings.TrimSpace(field), "=")
		r.parameters[name], _ = url.PathUnescape(strings.Trim(value, `"`)) // a broken one counts as missing
	}
	for _, name := range append([]string{consumerKey, signature, signatureMethod, timestamp, "oauth_nonce"}, required...) {
		if r.parameters[name] == "" {
			return r, web.Errorf(http.StatusBadRequest, "Expecting to find %s in the Authorization header.", name)
		}
	}
	if method := r.parameters[signatureMethod]; method != plaintext && hashes[method] == nil {
		return r, web.Errorf(http.StatusBadRequest, "The signature method must be HMAC-SHA1, HMAC-SHA256 or PLAINTEXT.")
	}
	seconds, err := strconv.ParseInt(r.parameters[timestamp], 10, 64)
	if err != nil || x.Store.Clock.Now().Sub(time.Unix(seconds, 0)).Abs() > maxSkew {
		return r, web.Errorf(http.StatusBadRequest, "The %s must be within %v of the server's time.", timestamp, maxSkew)
	}
	return r, nil
}

// baseURI is the address as a client signs it: with the host in lower case, and without a default port or the query.
func baseURI(x *web.Exchange) string {
	scheme, rest, _ := strings.Cut(x.BaseURL()+x.Path, "://")
	host, path, _ := strings.Cut(rest, "/")
	host = strings.TrimSuffix(strings.ToLower(host), map[string]string{"http": ":80", "https": ":443"}[scheme])
	return scheme + "://" + host + "/" + path
}

// Consumer returns who says that they signed.
func (r Request) Consumer() identity.ID { return identity.ID(r.parameters[consumerKey]) }

// Token returns the id of the request token or access token.
func (r Request) Token() identity.ID { return identity.ID(r.parameters[Token]) }

// Verifier returns what the user gave the consumer on authorizing it.
func (r Request) Verifier() identity.Secret { return identity.Secret(r.parameters[Verifier]) }

// SignedWith reports whether the signature was made with these secrets. Like Keystone, it lets a nonce be used again.
func (r Request) SignedWith(consumer, token identity.Secret) bool {
	want := escape(string(consumer)) + "&" + escape(string(token))
	if newHash := hashes[r.parameters[signatureMethod]]; newHash != nil {
		var fields []string
		for _, name := range slices.Sorted(maps.Keys(r.parameters)) {
			if name != signature && name != "realm" {
				fields = append(fields, name+"="+escape(r.parameters[name]))
			}
		}
		mac := hmac.New(newHash, []byte(want))
		mac.Write([]byte(r.method + "&" + escape(r.url) + "&" + escape(strings.Join(fields, "&"))))
		want = base64.StdEncoding.EncodeToString(mac.Sum(nil))
	}
	return hmac.Equal([]byte(want), []byte(r.parameters[signature]))
}

func escape(text string) string { return strings.ReplaceAll(url.QueryEscape(text), "+", "%20") }
