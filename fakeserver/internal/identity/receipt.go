package identity

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"strings"
	"time"
)

const receiptLifetime = 5 * time.Minute

// Receipt refuses a login that was right so far, but needs more factors. It wraps MoreFactorsNeeded.
type Receipt struct {
	ID                  string
	User                *User
	UserDomain          *Domain
	Methods             Methods
	IssuedAt, ExpiresAt time.Time
	// Required holds the user's rules that have one of the Methods.
	Required []Methods
}

func (r *Receipt) Error() string { return MoreFactorsNeeded.Error() }
func (r *Receipt) Unwrap() error { return MoreFactorsNeeded }

// receiptContent is what the id of a receipt holds, beside its signature.
type receiptContent struct {
	// Nonce makes every receipt a new one.
	Nonce   ID
	User    ID
	Methods Methods
	Expires time.Time
	// Delegation keeps a login that began with one from ending in a token with all the user's rights.
	Delegation     ID
	DelegationKind delegationKind
}

func (d *Directory) newReceipt(user *User, who proven, required []Methods, now time.Time) *Receipt {
	issued := now.Truncate(d.rules.Precision)
	bound := who.bound.delegation
	content := receiptContent{NewID(), user.ID, who.methods, issued.Add(receiptLifetime), bound.id, bound.kind}
	encoded, _ := json.Marshal(content) // the clock stays within the years that JSON can hold
	return &Receipt{
		ID: d.signReceipt(base64.RawURLEncoding.EncodeToString(encoded)), User: user, UserDomain: d.Domains.Get(user.Domain),
		Methods: who.methods, IssuedAt: issued, ExpiresAt: content.Expires, Required: required,
	}
}

// signReceipt gives the id the prefix of a token, which keeps it out of logs.
func (d *Directory) signReceipt(payload string) string {
	mac := hmac.New(sha256.New, d.receiptKey[:])
	mac.Write([]byte(payload))
	return d.rules.TokenPrefix + payload + "." + base64.RawURLEncoding.EncodeToString(mac.Sum(nil))
}

// EarlierFactors proves again what an earlier login did, by the id of its Receipt. It must follow another proof.
type EarlierFactors struct{ Receipt string }

func (EarlierFactors) claimant(*Store) *User { return nil }

func (p EarlierFactors) verify(s *Store, now time.Time) (proven, error) {
	payload, _, _ := strings.Cut(strings.TrimPrefix(p.Receipt, s.rules.TokenPrefix), ".")
	if !SameSecret(Secret(s.dir.signReceipt(payload)), Secret(p.Receipt)) {
		return proven{}, UnknownReceipt
	}
	var content receiptContent
	encoded, err := base64.RawURLEncoding.DecodeString(payload)
	if err != nil || json.Unmarshal(encoded, &content) != nil || passed(content.Expires, now) {
		return proven{}, UnknownReceipt
	}
	who := proven{user: content.User, methods: content.Methods}
	switch content.DelegationKind {
	case byAccessToken:
		access := s.dir.AccessTokens.Get(content.Delegation)
		if access == nil || access.Expired(now) {
			return proven{}, UnknownReceipt
		}
		who.bound = access.authority()
	case byApplicationCredential:
		credential := s.dir.ApplicationCredentials.Get(content.Delegation)
		if credential == nil || passed(credential.Expires, now) {
			return proven{}, UnknownReceipt
		}
		who.bound = credential.authority()
	}
	return who, nil
}
