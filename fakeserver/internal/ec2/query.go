package ec2

import (
	"cmp"
	"crypto/sha1"
	"crypto/sha256"
	"encoding/base64"
	"hash"
	"maps"
	"net"
	"net/url"
	"slices"
	"strings"
)

// VerifyQuery checks a signature of version 0, 1 or 2, the ones that travel in the query string. An empty path
// counts as "/".
func (r Request) VerifyQuery(secret string) error {
	r.Path = cmp.Or(r.Path, "/")
	return r.verifyQuery(secret)
}

func (r Request) verifyQuery(secret string) error {
	switch r.Params["SignatureVersion"] {
	case "0":
		return r.compare(sign(sha1.New, secret, r.Params["Action"]+r.Params["Timestamp"]))
	case "1":
		return r.compare(sign(sha1.New, secret, r.Params.concatenated()))
	case "2":
		return r.verifyVersion2(secret)
	}
	return ErrVersion
}

func sign(algorithm func() hash.Hash, secret, text string) string {
	return base64.StdEncoding.EncodeToString(mac(algorithm, []byte(secret), text))
}

func (v Values) concatenated() string {
	var text strings.Builder
	for _, name := range slices.SortedFunc(maps.Keys(v), func(a, b string) int {
		return cmp.Or(cmp.Compare(strings.ToLower(a), strings.ToLower(b)), cmp.Compare(a, b))
	}) {
		text.WriteString(name + v[name])
	}
	return text.String()
}

var version2Methods = map[string]func() hash.Hash{"HmacSHA1": sha1.New, "HmacSHA256": sha256.New}

// verifyVersion2 tries each way in which signers spell the same request.
func (r Request) verifyVersion2(secret string) error {
	algorithm, ok := version2Methods[r.Params["SignatureMethod"]]
	if !ok {
		return ErrMethod
	}
	for _, escape := range []func(string) string{escapeAWS, escapeHP} {
		query := r.Params.canonical(escape)
		// HP's document escapes the path. Services forward it as it was sent, escaped already.
		for _, path := range slices.Compact([]string{r.Path, strings.ReplaceAll(escape(r.Path), "%2F", "/")}) {
			for _, host := range hostSpellings(r.Host) {
				if r.compare(sign(algorithm, secret, r.Verb+"\n"+host+"\n"+path+"\n"+query)) == nil {
					return nil
				}
			}
		}
	}
	return ErrMismatch
}

// hostSpellings includes the host as given because python-keystoneclient and gophercloud do not lower its case.
func hostSpellings(host string) []string {
	lower := strings.ToLower(host)
	spellings := slices.Compact([]string{lower, host})
	if name, port, err := net.SplitHostPort(lower); err == nil {
		// An IPv6 address is signed with its brackets by clients, and without them by Keystone.
		spellings = append(spellings, strings.TrimSuffix(lower, ":"+port), name)
	}
	return slices.Compact(spellings)
}

func (v Values) canonical(escape func(string) string) string {
	pairs := make([]string, 0, len(v))
	for _, name := range slices.Sorted(maps.Keys(v)) {
		pairs = append(pairs, escape(name)+"="+escape(v[name]))
	}
	return strings.Join(pairs, "&")
}

func escapeAWS(text string) string {
	return strings.ReplaceAll(url.QueryEscape(text), "+", "%20")
}

func escapeHP(text string) string {
	return strings.ReplaceAll(escapeAWS(text), "%2A", "*")
}
