package v3

import (
	"encoding/base32"
	"testing"
	"time"
)

// The values are the last six digits of those in RFC 6238, Appendix B.
func TestPasscode(t *testing.T) {
	secret := base32.StdEncoding.EncodeToString([]byte("12345678901234567890"))
	for seconds, want := range map[int64]string{59: "287082", 1111111109: "081804", 20000000000: "353130"} {
		if got := passcode(secret, time.Unix(seconds, 0)); got != want {
			t.Errorf("at %d: got %s, want %s", seconds, got, want)
		}
	}
}
