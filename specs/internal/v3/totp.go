package v3

import (
	"crypto/hmac"
	"crypto/sha1"
	"encoding/base32"
	"encoding/binary"
	"fmt"
	"slices"
	"time"
)

// PasscodeStep is how long a passcode is current.
const PasscodeStep = 30 * time.Second

// TOTP holds the credentials of the totp method.
type TOTP struct {
	User struct {
		Ref
		Passcode string `json:"passcode"`
	} `json:"user"`
}

// WithPasscode is a login with the passcode that a base32 secret gives at a moment.
func WithPasscode(user Ref, secret string, at time.Time) Login {
	var totp TOTP
	totp.User.Ref, totp.User.Passcode = user, passcode(secret, at)
	return Login{Identity: Identity{Methods: []string{"totp"}, TOTP: &totp}}
}

// AndPasscode adds the passcode of another login.
func (l Login) AndPasscode(other Login) Login {
	l.Identity.Methods = append(slices.Clone(l.Identity.Methods), "totp")
	l.Identity.TOTP = other.Identity.TOTP
	return l
}

// passcode follows RFC 6238. The libraries for that would add a QR code generator to every importer's modules.
func passcode(secret string, at time.Time) string {
	key, err := base32.StdEncoding.WithPadding(base32.NoPadding).DecodeString(secret)
	if err != nil {
		panic(err) // only a fault in the suite leads here, and the case ends as an error
	}
	mac := hmac.New(sha1.New, key)
	mac.Write(binary.BigEndian.AppendUint64(nil, uint64(at.Unix()/int64(PasscodeStep.Seconds()))))
	sum := mac.Sum(nil)
	return fmt.Sprintf("%06d", binary.BigEndian.Uint32(sum[sum[len(sum)-1]&0xf:])&0x7fffffff%1_000_000)
}
