package ec2

import (
	"crypto/sha1"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"maps"
	"testing"
	"time"
)

const secret = "89cdf9e94e2643cab35b8b8ac5a51f83"

func signed(signature string, params Values) Request {
	params["AWSAccessKeyId"] = "966afbde20b84200ae4e62e09acf46b2"
	return Request{Verb: "GET", Host: "127.0.0.1", Path: "/v1/", Params: params, Signature: signature}
}

func version2(method string, extra Values) Values {
	params := Values{"SignatureVersion": "2", "SignatureMethod": method}
	maps.Copy(params, extra)
	return params
}

func (r Request) at(host, path string) Request {
	r.Host, r.Path = host, path
	return r
}

func expect(t *testing.T, what string, got, want error) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// The first four signatures are python-keystoneclient's test vectors, and the last three were made with its signer.
func TestVectors(t *testing.T) {
	for name, request := range map[string]Request{
		"0":          signed("SmXQEZAUdQw5glv5mX8mmixBtas=", Values{"SignatureVersion": "0", "Action": "Foo", "Timestamp": "2012-11-27T11:47:02Z"}),
		"1":          signed("VRnoQH/EhVTTLhwRLfuL7jmFW9c=", Values{"SignatureVersion": "1"}),
		"2 SHA256":   signed("odsGmT811GffUO0Eu13Pq+xTzKNIjJ6NhgZU74tYX/w=", version2("HmacSHA256", nil)),
		"2 SHA1":     signed("ZqCxMI4ZtTXWI175743mJ0hy/Gc=", version2("HmacSHA1", nil)),
		"2 star":     signed("uSNXgbEZPyXcUGKFx2iuTy826Udd7DYJiR0TdreRHpk=", version2("HmacSHA256", Values{"Filter": "a*b ~c"})),
		"2 %2A":      signed("569jI4OpF7l831GQetLIWBjYrRpDBZzbYVONuE6Nb/A=", version2("HmacSHA256", Values{"Filter": "a*b ~c"})),
		"1 any case": signed("dBwWhYe9jXwESc7ZoJ/h3rSpoMs=", Values{"SignatureVersion": "1", "alpha": "1", "Beta": "ü", "gamma": "3"}),
		"2 as given": signed("2c39QHB+THNy14Zcy+ocE11jpxHHTR805Z9RwBs9G34=", version2("HmacSHA256", Values{"alpha": "ü/+", "Beta": "2"})).
			at("EC2.Example.Test:8773", "/a%20b/"),
		"4 in the query": {
			Signature: "9c6cd2bd8b9aee0ee9dfe27ced264cb20be32faf2c4292396a779a7e0d9484cc",
			Verb:      "GET", Path: "/", BodyHash: "00", Headers: Values{"Host": "ec2.example.test"},
			Params: Values{
				"X-Amz-Algorithm": "AWS4-HMAC-SHA256", "X-Amz-Credential": "KEY/20260102/north/ec2/aws4_request",
				"X-Amz-Date": "20260102T030405Z", "X-Amz-SignedHeaders": "host", "Filter": "a*b c",
			},
		},
	} {
		expect(t, name, request.Verify(secret), nil)
		expect(t, name+" with another secret", request.Verify(secret+"x"), ErrMismatch)
		request.Params["Action"] = "Tampered"
		expect(t, name+" tampered", request.Verify(secret), ErrMismatch)
	}
}

func TestVersion2Spellings(t *testing.T) {
	const query = "AWSAccessKeyId=966afbde20b84200ae4e62e09acf46b2&SignatureMethod=HmacSHA256&SignatureVersion=2"
	for _, c := range []struct {
		host, path, signedAs string
		want                 error
	}{
		{"EC2.test:80", "/", "ec2.test:80\n/", nil},
		{"EC2.test:80", "/", "ec2.test\n/", nil},
		{"[::1]:80", "/", "[::1]\n/", nil},
		{"ec2.test", "", "ec2.test\n/", nil},
		{"ec2.test", "/a b*~/é", "ec2.test\n/a%20b*~/%C3%A9", nil},
		{"ec2.test", "/a b*", "ec2.test\n/a%20b%2A", nil},
		{"ec2.test:80", "/", "ec2.test:81\n/", ErrMismatch},
		{"ec2.test", "/", "other.test\n/", ErrMismatch},
		{"ec2.test", "/a", "ec2.test\n/", ErrMismatch},
	} {
		request := signed(sign(sha256.New, secret, "GET\n"+c.signedAs+"\n"+query), version2("HmacSHA256", nil))
		expect(t, c.signedAs, request.at(c.host, c.path).Verify(secret), c.want)
	}
}

func TestUnknownVersionOrMethod(t *testing.T) {
	expect(t, "version 3", signed("x", Values{"SignatureVersion": "3"}).Verify(secret), ErrVersion)
	expect(t, "no version", signed("x", Values{}).Verify(secret), ErrVersion)
	expect(t, "no method", signed("x", Values{"SignatureVersion": "2"}).Verify(secret), ErrMethod)
	expect(t, "MD5", signed("x", version2("HmacMD5", nil)).Verify(secret), ErrMethod)
}

func TestS3(t *testing.T) {
	const text = "GET\n\n\n???>>>\n/bucket"
	for _, encoding := range []*base64.Encoding{base64.StdEncoding, base64.URLEncoding} {
		request := Request{Token: encoding.EncodeToString([]byte(text)), Signature: sign(sha1.New, secret, text)}
		expect(t, request.Token, request.VerifyS3(secret), nil)
	}
}

func TestCheckAge(t *testing.T) {
	now := time.Date(2026, 1, 2, 12, 0, 0, 0, time.UTC)
	for stamp, want := range map[string]error{
		"": nil, "2026-01-02T11:45:00Z": nil, "20260102T115000Z": nil, "2026-01-02T11:50:00.5": nil,
		"2026-01-02T11:44:59Z": ErrStale, "2026-01-02T12:00:00+01:00": ErrStale, "1326934083.16": ErrTimestamp,
	} {
		expect(t, stamp, Request{Params: Values{"Timestamp": stamp}}.CheckAge(now), want)
	}
}

func TestDecoding(t *testing.T) {
	var request Request
	expect(t, "decoding", json.Unmarshal([]byte(`{"Access": "KEY", "headers": [], "params": {"SignatureVersion": 2}}`), &request), nil)
	if request.Access != "" || request.Params["SignatureVersion"] != "2" {
		t.Errorf("got %+v, want no access key and version 2", request)
	}
	for _, body := range []string{`[]`, `{"access": 1}`, `{"params": [1]}`, `{"params": {"a": {}}}`} {
		if json.Unmarshal([]byte(body), new(Request)) == nil {
			t.Errorf("%s was accepted", body)
		}
	}
}
