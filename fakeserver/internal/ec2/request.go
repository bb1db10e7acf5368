// Package ec2 verifies the AWS request signatures that a service forwards to the identity server.
package ec2

import (
	"cmp"
	"crypto/hmac"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"time"
)

// Why a signature is refused.
var (
	ErrVersion   = errors.New("the signature version is missing or unknown")
	ErrMethod    = errors.New("the signature method is missing or unknown")
	ErrMismatch  = errors.New("the signature does not match")
	ErrTimestamp = errors.New("the signed timestamp is not an ISO 8601 time")
	ErrStale     = errors.New("the signed timestamp is too old")
)

// maxAge is Keystone's default for [credential] auth_ttl.
const maxAge = 15 * time.Minute

// Request is a signed request, as the service that received it describes it.
type Request struct {
	Access    string
	Signature string
	Verb      string
	Host      string
	Path      string
	Params    Values
	// Headers and BodyHash are signed by version 4 only.
	Headers  Values
	BodyHash string
	// Token is the string to sign of an S3 request, in base64.
	Token string
}

// UnmarshalJSON reads the keys in their exact case, which the default decoder would not.
func (r *Request) UnmarshalJSON(data []byte) error {
	var members map[string]json.RawMessage
	if json.Unmarshal(data, &members) != nil {
		return errors.New("the credentials must be an object")
	}
	return cmp.Or(
		decode(members, "access", &r.Access), decode(members, "signature", &r.Signature),
		decode(members, "verb", &r.Verb), decode(members, "host", &r.Host), decode(members, "path", &r.Path),
		decode(members, "params", &r.Params), decode(members, "headers", &r.Headers),
		decode(members, "body_hash", &r.BodyHash), decode(members, "token", &r.Token),
	)
}

func decode[T string | Values](members map[string]json.RawMessage, key string, into *T) error {
	if raw, ok := members[key]; ok && json.Unmarshal(raw, into) != nil {
		return fmt.Errorf("%q in the credentials has the wrong type", key)
	}
	return nil
}

// Values are the parameters or the headers of a request.
type Values map[string]string

// UnmarshalJSON takes a number as its digits, since boto keeps SignatureVersion as one, and an empty list as no values.
func (v *Values) UnmarshalJSON(data []byte) error {
	var none []json.RawMessage
	if json.Unmarshal(data, &none) == nil && len(none) == 0 {
		return nil
	}
	var members map[string]json.RawMessage
	if err := json.Unmarshal(data, &members); err != nil {
		return err
	}
	*v = make(Values, len(members))
	for name, raw := range members {
		var text string
		if json.Unmarshal(raw, &text) != nil {
			var number json.Number
			if err := json.Unmarshal(raw, &number); err != nil {
				return err
			}
			text = number.String()
		}
		(*v)[name] = text
	}
	return nil
}

// Verify checks a signature of version 0, 1, 2 or 4.
func (r Request) Verify(secret string) error {
	err := r.VerifyQuery(secret)
	switch {
	case errors.Is(err, ErrVersion) && r.isVersion4():
		return r.verifyVersion4(secret)
	case errors.Is(err, ErrMismatch) && r.Path == "":
		return r.verifyQuery(secret) // Keystone and gophercloud sign an empty path as it is
	}
	return err
}

// CheckAge refuses a request whose timestamp is older than Keystone allows. One without a timestamp never ages.
func (r Request) CheckAge(now time.Time) error {
	stamp := cmp.Or(r.Params["Timestamp"], r.Headers["X-Amz-Date"], r.Params["X-Amz-Date"])
	if stamp == "" {
		return nil
	}
	for _, layout := range []string{time.RFC3339, "20060102T150405Z", "2006-01-02T15:04:05", "2006-01-02T15:04:05Z0700"} {
		if signed, err := time.Parse(layout, stamp); err == nil {
			if now.Sub(signed) > maxAge {
				return ErrStale
			}
			return nil
		}
	}
	return ErrTimestamp
}

func (r Request) compare(signature string) error {
	if !hmac.Equal([]byte(r.Signature), []byte(signature)) {
		return ErrMismatch
	}
	return nil
}

func mac(algorithm func() hash.Hash, key []byte, text string) []byte {
	h := hmac.New(algorithm, key)
	h.Write([]byte(text))
	return h.Sum(nil)
}
