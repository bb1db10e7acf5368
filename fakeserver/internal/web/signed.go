package web

import (
	"encoding/json"
	"fmt"
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/ec2"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

// ReadSigned reads an EC2 or S3 request from under the first of these keys that the JSON body has. Under none of
// them, the request is empty.
func (x *Exchange) ReadSigned(roots ...string) (signed ec2.Request, err error) {
	body, err := x.ReadJSON()
	if err != nil {
		return signed, err
	}
	if len(body) == 0 {
		return signed, Errorf(http.StatusBadRequest, "Expecting to find %s in the request body.", roots[0])
	}
	for _, root := range roots {
		if body[root] == nil {
			continue
		}
		encoded, _ := json.Marshal(body[root]) // it was decoded a moment ago
		if err := json.Unmarshal(encoded, &signed); err != nil {
			return signed, Errorf(http.StatusBadRequest, "Invalid input: %v.", err)
		}
		break
	}
	return signed, nil
}

// SignatureLogin is Login for the holder of an access key. The error keeps what verify found wrong, for the log.
func (x *Exchange) SignatureLogin(scope identity.ScopeRequest, access string, verify func(secret string) error) (*identity.Token, error) {
	var flaw error
	token, err := x.Login(scope, identity.Signature{Access: access, Matches: func(secret identity.Secret) bool {
		flaw = verify(string(secret))
		return flaw == nil
	}})
	if flaw != nil {
		return nil, fmt.Errorf("%w: %w", err, flaw)
	}
	return token, err
}
