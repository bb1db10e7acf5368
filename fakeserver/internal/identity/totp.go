package identity

import (
	"crypto/hmac"
	"crypto/sha1"
	"encoding/base32"
	"encoding/binary"
	"fmt"
	"strings"
	"time"
)

// TOTPType is the type of a Credential whose blob is the seed of a user's passcodes.
const TOTPType = "totp"

const (
	passcodePeriod = 30 * time.Second
	// minSeedBytes is the least that RFC 4226 allows. Keystone stores a shorter seed, and accepts no passcode from it.
	minSeedBytes = 16
)

// Passcode proves a user by a time-based one-time password, of this period or the one before. As in Keystone, one
// can be used more than once.
type Passcode struct {
	User     DomainRef
	Passcode Secret
}

func (p Passcode) claimant(s *Store) *User { return Password{User: p.User}.claimant(s) }

func (p Passcode) verify(s *Store, now time.Time) (proven, error) {
	user, err := s.dir.FindUser(p.User)
	if err != nil {
		return proven{}, err
	}
	for credential := range s.dir.Credentials.All() {
		if credential.User != user.ID || credential.Type != TOTPType {
			continue
		}
		for _, at := range []time.Time{now, now.Add(-passcodePeriod)} {
			if SameSecret(PasscodeAt(credential.Blob, at), p.Passcode) {
				return proven{user: user.ID, methods: ByTOTP}, nil
			}
		}
	}
	return proven{}, WrongPasscode
}

// PasscodeAt returns the six digits of RFC 6238 for a seed in base32, or "" if Keystone cannot use the seed.
func PasscodeAt(seed Secret, at time.Time) Secret {
	key, err := base32.StdEncoding.DecodeString(string(seed) + strings.Repeat("=", (8-len(seed)%8)%8))
	if err != nil || len(key) < minSeedBytes {
		return ""
	}
	mac := hmac.New(sha1.New, key)
	mac.Write(binary.BigEndian.AppendUint64(nil, uint64(at.Unix()/int64(passcodePeriod/time.Second))))
	sum := mac.Sum(nil)
	offset := sum[len(sum)-1] & 0x0f
	return Secret(fmt.Sprintf("%06d", binary.BigEndian.Uint32(sum[offset:])&0x7fffffff%1_000_000))
}
