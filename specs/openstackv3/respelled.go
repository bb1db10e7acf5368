package openstackv3

import (
	"net/http"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// A server may decode several texts to one token, and yet remember a revocation by the text.
var respellings = []struct {
	name  string
	apply func(string) []string
}{
	{name: "padding", apply: func(id string) []string {
		bare := strings.TrimRight(id, "=")
		return []string{bare, bare + "=", bare + "==", bare + "%3D"}
	}},
	{name: "another alphabet", apply: func(id string) []string {
		return []string{strings.ToUpper(id), strings.NewReplacer("-", "+", "_", "/", "+", "-", "/", "_").Replace(id)}
	}},
	{name: "spare bits", apply: func(id string) []string {
		// The last character of base64 may hold bits that a decoder drops, and its neighbour differs only in those.
		bare := []byte(strings.TrimRight(id, "="))
		bare[len(bare)-1]++
		return []string{string(bare) + id[len(bare):]}
	}},
}

func describeRespelledTokens(s *check.Suite) {
	s.Describe("a revoked token in disguise", func() {
		rule := s.Must("openstack-v3.revoke.any-spelling", "A revoked token stays revoked when it is spelled another way.", keystone22And27)
		for _, respelling := range respellings {
			rule.It(respelling.name, func(c *check.C) {
				revoked := string(revokedToken(c))
				for _, text := range slices.DeleteFunc(respelling.apply(revoked), func(text string) bool { return text == revoked }) {
					id := check.Token(text)
					expectNotFound("a revoked token, respelled", validate.send(c, validatorToken(c), id))
					expectNotFound("a revoked token, respelled", head.send(c, validatorToken(c), id))
					sendLogin(c, v3.WithToken(id)).ExpectStatusOf("a login with a revoked token, respelled", loginRefusals...)
					if reply := validate.send(c, id, accountToken(c).id); !reply.IsFault() {
						reply.ExpectStatusOf("a request whose caller has a revoked token, respelled", http.StatusUnauthorized)
					}
				}
			})
		}
	})
}
