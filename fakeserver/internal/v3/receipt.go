package v3

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

const receiptHeader = "Openstack-Auth-Receipt"

// withReceipt adds the factors of an earlier login. They cannot stand alone.
func withReceipt(r *http.Request, proofs []identity.Proof) []identity.Proof {
	if given := r.Header[receiptHeader]; len(given) > 0 && given[0] != "" && len(proofs) > 0 {
		return append(proofs, identity.EarlierFactors{Receipt: given[0]})
	}
	return proofs
}

// writeReceipt sends the 401 that asks for more factors, which has no error body.
func writeReceipt(x *web.Exchange, receipt *identity.Receipt) {
	e := x.Encoder()
	e.Object("", func() {
		e.Object("receipt", func() {
			writeMethods(e, "methods", receipt.Methods, nil)
			e.Object("user", func() { writeUserNames(e, receipt.User, receipt.UserDomain) })
			writeTimes(x, e, receipt.IssuedAt, receipt.ExpiresAt)
		})
		e.Array("required_auth_methods", func() {
			for _, rule := range receipt.Required {
				writeMethods(e, "", rule, nil)
			}
		})
	})
	x.Header().Set(receiptHeader, receipt.ID)
	_ = x.Send(http.StatusUnauthorized, web.JSONType, e.Bytes()) // always nil
}
