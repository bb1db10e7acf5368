package admin

import (
	"cmp"
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

// The OS-EC2 routes are a second view of the credentials of type ec2, in which the access key serves as the id.

func mountKeyPairs(r routes) {
	const path = "/users/{user}/credentials/OS-EC2"
	r.handle("GET "+path, listKeyPairs)
	r.handle("POST "+path, createKeyPair)
	r.handle("GET "+path+"/{access}", serveKeyPair)
	r.handle("DELETE "+path+"/{access}", serveKeyPair)
}

var keyPairHolder = allOf(undelegated, anyOf(admin, userInPath))

func listKeyPairs(c *call) error {
	user, err := users.authorize(c, "user", keyPairHolder)
	if err != nil {
		return err
	}
	var list []document
	for credential := range c.dir.Credentials.All() {
		if credential.User == user.ID && credential.Key != nil {
			list = append(list, c.showKeyPair(credential))
		}
	}
	return c.sendCollection("credentials", list)
}

func createKeyPair(c *call) error {
	user, err := users.authorize(c, "user", keyPairHolder)
	if err != nil {
		return err
	}
	project, err := projects.find(c, c.body.id("tenant_id"))
	if err != nil {
		return err
	}
	key := identity.AccessKey{Access: string(identity.NewID()), Secret: identity.Secret(identity.NewID())}
	credential := identity.NewEC2Credential(user.ID, project.ID, key)
	return cmp.Or(
		c.dir.Credentials.Put(credential),
		c.JSON(http.StatusCreated, document{"credential": c.showKeyPair(credential)}),
	)
}

func serveKeyPair(c *call) error {
	credential := c.dir.Credentials.Named("", c.Param("access"))
	if credential == nil {
		return notFound("credential", identity.KeyID(c.Param("access")))
	}
	may := credentialWriter
	if c.reads() {
		may = credentialReader
	}
	_, noUser := users.find(c, c.id("user"))
	if err := cmp.Or(c.enforce(may, credentials.show(c, credential)), noUser); err != nil {
		return err
	}
	if c.reads() {
		return c.JSON(http.StatusOK, document{"credential": c.showKeyPair(credential)})
	}
	return cmp.Or(credentials.remove(c, credential), c.done())
}

func (c *call) showKeyPair(credential *identity.Credential) document {
	key := credential.Key
	return document{
		"user_id": credential.User, "tenant_id": orNull(credential.Project), "trust_id": nil,
		"access": key.Access, "secret": string(key.Secret),
		"links": document{"self": c.url("/users/%s/credentials/OS-EC2/%s", credential.User, key.Access)},
	}
}
