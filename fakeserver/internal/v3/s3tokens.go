package v3

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/ec2"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

// s3Login tells an S3 gateway who signed a request. Unlike ec2Login, it does not hand over the token's id.
func s3Login(x *web.Exchange) error {
	token, err := signatureLogin(x, "identity:s3tokens_validate", ec2.Request.VerifyS3)
	if err != nil {
		return err
	}
	err = SendToken(x, http.StatusOK, token)
	x.Header().Del("X-Subject-Token")
	return err
}
