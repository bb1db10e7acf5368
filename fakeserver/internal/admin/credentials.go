package admin

import (
	"encoding/json"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
)

const ec2Type = "ec2"

var (
	credentialReader = allOf(undelegated, anyOf(auditor, owner("user_id")))
	credentialWriter = allOf(undelegated, anyOf(admin, owner("user_id")))
)

var credentials = &resource[identity.Credential]{
	name: "credential", path: "/credentials",
	table: func(dir *identity.Directory) table[identity.Credential] { return &dir.Credentials },
	extra: func(cr *identity.Credential) *identity.Attributes { return &cr.Extra },
	schema: schema{required: []string{"blob", "type", "user_id"}, fields: fields{
		"blob": anyText, "type": text(0, 255), "user_id": text(0, 64), "project_id": text(0, 64),
	}},
	changeRule: schema{closed: true, required: []string{"blob"}, fields: fields{"blob": anyText}}.check,

	mayList:   anyone,
	mayRead:   credentialReader,
	mayCreate: credentialWriter,
	mayUpdate: credentialWriter,
	mayDelete: credentialWriter,
	filters:   []string{"user_id", "type"},
	listed:    credentialReader,

	show: func(_ *call, cr *identity.Credential) document {
		return document{
			"id": cr.ID, "type": cr.Type, "user_id": cr.User, "project_id": orNull(cr.Project), "blob": string(cr.Blob),
		}
	},
	build:  buildCredential,
	change: changeCredential,
}

func buildCredential(c *call, id identity.ID, in document) (*identity.Credential, error) {
	credential := &identity.Credential{ID: id}
	take(in, "type", &credential.Type)
	if credential.Type == ec2Type && !in.has("project_id") {
		return nil, invalid("Invalid input: an EC2 credential needs a project_id.")
	}
	takeText(in, "user_id", &credential.User)
	takeText(in, "project_id", &credential.Project)
	if credential.Type != ec2Type {
		return credential, nil
	}
	blob, err := parseKeyBlob(in)
	if err != nil {
		return nil, err
	}
	credential.Key = &identity.AccessKey{Access: blob.text("access")}
	if credential.ID = identity.KeyID(credential.Key.Access); c.dir.Credentials.Get(credential.ID) != nil {
		return nil, conflict("credential")
	}
	return credential, nil
}

// changeCredential keeps the access key that an EC2 credential was made with: Keystone finds one by the hash that is
// its id, whatever the blob says later.
func changeCredential(_ *call, credential *identity.Credential, in document) error {
	if credential.Key != nil {
		blob, err := parseKeyBlob(in)
		if err != nil {
			return err
		}
		key := *credential.Key
		key.Secret = identity.Secret(blob.text("secret"))
		credential.Key = &key
	}
	takeText(in, "blob", &credential.Blob)
	return nil
}

func parseKeyBlob(in document) (document, error) {
	var blob document
	if json.Unmarshal([]byte(in.text("blob")), &blob) != nil || blob.text("access") == "" {
		return nil, invalid("Invalid input: the blob of an EC2 credential must be a JSON object with an access key.")
	}
	for _, key := range []string{"trust_id", "app_cred_id", "access_token_id"} {
		if blob[key] != nil {
			return nil, invalid("Invalid input: %s cannot be set in the blob of a credential.", key)
		}
	}
	return blob, nil
}
