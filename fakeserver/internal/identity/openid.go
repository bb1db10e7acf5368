package identity

import (
	"crypto/ed25519"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// OpenIDAccount is a person at the OpenID Connect provider that the fake stands in for. Its name is its id.
type OpenIDAccount fixtures.OpenIDAccount

// OpenIDClient is a program that may ask that provider for tokens.
type OpenIDClient fixtures.OpenIDClient

var _ = []Entity{OpenIDAccount{}, OpenIDClient{}}

func (a OpenIDAccount) keys() (ID, nameKey) { return ID(a.Name), nameKey{} }
func (c OpenIDClient) keys() (ID, nameKey)  { return c.ID, nameKey{} }

// OpenIDKey returns the key with which that provider signs its tokens. A reset replaces it.
func (d *Directory) OpenIDKey() ed25519.PrivateKey { return ed25519.NewKeyFromSeed(d.openIDSeed[:]) }
