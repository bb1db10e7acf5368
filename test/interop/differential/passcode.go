package differential

import (
	"crypto/hmac"
	"crypto/sha1"
	"encoding/binary"
	"fmt"
	"time"
)

const totpKey = "twenty bytes of seed"

// passcodeAt follows RFC 6238. Keystone accepts its results, so the fake is not judged by its own code.
func passcodeAt(at time.Time) string {
	mac := hmac.New(sha1.New, []byte(totpKey))
	_ = binary.Write(mac, binary.BigEndian, at.Unix()/30) // a hash never fails to write
	digest := mac.Sum(nil)
	word := binary.BigEndian.Uint32(digest[digest[sha1.Size-1]%16:])
	return fmt.Sprintf("%06d", word<<1>>1%1e6)
}
