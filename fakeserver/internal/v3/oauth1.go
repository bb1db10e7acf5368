package v3

import (
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/oauth1"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

// ServesOAuth1 reports whether the world has switched it on.
func ServesOAuth1(x *web.Exchange) (on bool) {
	x.Store.View(func(d *identity.Directory) { on = d.OAuth1 })
	return on
}

// oauth1Proof reads the one method whose proof is in a header.
func oauth1Proof(x *web.Exchange) (identity.Proof, error) {
	if !ServesOAuth1(x) {
		return nil, errUnsupportedMethod
	}
	signed, err := oauth1.Read(x, oauth1.Token)
	if err != nil {
		return nil, err
	}
	return identity.OAuth1Signature{Consumer: signed.Consumer(), AccessToken: signed.Token(), Matches: signed.SignedWith}, nil
}
