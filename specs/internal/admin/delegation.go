package admin

import (
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"net/http"
	"time"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
	"github.com/keystone-conformance/keystone-conformance/specs/redact"
)

// Trusts is OS-TRUST, by which one user lends roles to another.
var Trusts = &check.Feature{Name: "trusts", TriedThrough: Feature, Absent: hasRoute(func(c *check.C) string {
	return TrustsPath + "?trustor_user_id=" + c.User(check.Admin).ID
})}

// TrustsPath is the collection of trusts.
const TrustsPath = "/v3/OS-TRUST/trusts"

// Trust is the request for a trust.
type Trust struct {
	Trustor           string    `json:"trustor_user_id"`
	Trustee           string    `json:"trustee_user_id"`
	Project           string    `json:"project_id,omitempty"`
	Roles             []v3.Ref  `json:"roles,omitempty"`
	Impersonation     bool      `json:"impersonation"`
	RemainingUses     int       `json:"remaining_uses,omitempty"`
	AllowRedelegation bool      `json:"allow_redelegation,omitempty"`
	RedelegationCount *int      `json:"redelegation_count,omitempty"`
	Expires           time.Time `json:"expires_at,omitzero"`
}

// RoleRefs names roles by id.
func RoleRefs(roles ...fixtures.Role) (refs []v3.Ref) {
	for _, role := range roles {
		refs = append(refs, v3.Ref{ID: string(role.ID)})
	}
	return refs
}

// TryTrust asks for a trust with the trustor's token.
func (a *API) TryTrust(trustor check.Token, trust Trust) *check.Reply {
	return a.TryAs(trustor, http.MethodPost, TrustsPath, Wrap("trust", trust))
}

// NewTrust makes a trust with the trustor's token, and returns its id.
func (a *API) NewTrust(trustor check.Token, trust Trust) string {
	return a.TrustIn(a.TryTrust(trustor, trust))
}

// TrustIn returns the id of the trust that a reply has made.
func (a *API) TrustIn(reply *check.Reply) string { return a.Field(a.ExpectDone(reply), "trust.id") }

// ApplicationCredential is the request for an application credential. With no roles it gets all of its owner's.
type ApplicationCredential struct {
	Name         string    `json:"name"`
	Roles        []v3.Ref  `json:"roles,omitempty"`
	Unrestricted bool      `json:"unrestricted,omitempty"`
	Expires      time.Time `json:"expires_at,omitzero"`
}

// ApplicationCredentialsPath is the collection of a user's application credentials.
func ApplicationCredentialsPath(owner check.User) string {
	return User(owner).Path() + "/application_credentials"
}

// NewApplicationCredential makes a credential for the project of the owner's token, and returns what logs in with it.
func (a *API) NewApplicationCredential(owner check.User, token check.Token, wanted ApplicationCredential) v3.ApplicationCredential {
	return a.ApplicationCredentialIn(a.TryApplicationCredential(owner, token, wanted))
}

// TryApplicationCredential asks for a credential with the owner's token.
func (a *API) TryApplicationCredential(owner check.User, token check.Token, wanted ApplicationCredential) *check.Reply {
	wanted.Name = rand.Text()
	return a.TryAs(token, http.MethodPost, ApplicationCredentialsPath(owner), Wrap("application_credential", wanted))
}

// ApplicationCredentialIn returns the credential that a reply has made.
func (a *API) ApplicationCredentialIn(reply *check.Reply) v3.ApplicationCredential {
	a.ExpectDone(reply)
	return v3.ApplicationCredential{
		Ref: v3.Ref{ID: a.Field(reply, "application_credential.id")}, Secret: a.Field(reply, "application_credential.secret"),
	}
}

// AccessKeysPath is the collection of a user's EC2 credentials.
func AccessKeysPath(owner check.User) string { return User(owner).Path() + "/credentials/OS-EC2" }

// CredentialPath is the route of an EC2 key among all credentials, where Keystone knows it by a digest.
func CredentialPath(key v3.AccessKey) string {
	return pathOf("credentials", fmt.Sprintf("%x", sha256.Sum256([]byte(key.Access))))
}

// NewAccessKey makes an EC2 credential.
func (a *API) NewAccessKey(owner check.User, project check.Project) v3.AccessKey {
	return a.AccessKeyIn(a.Try(http.MethodPost, AccessKeysPath(owner), Wrap("tenant_id", project.ID)))
}

// TryAccessKey asks for an EC2 credential with a token of its owner.
func (a *API) TryAccessKey(owner check.User, token check.Token, project check.Project) *check.Reply {
	return a.TryAs(token, http.MethodPost, AccessKeysPath(owner), Wrap("tenant_id", project.ID))
}

// TryStoringAccessKey is TryAccessKey by the route for all credentials, where the caller chooses the key.
func (a *API) TryStoringAccessKey(owner check.User, token check.Token, project check.Project) (v3.AccessKey, *check.Reply) {
	key := v3.AccessKey{Access: check.UnknownID(), Secret: check.UnknownID()}
	a.c.Hide(redact.Secret, key.Secret)
	blob := check.MarshalJSON(map[string]string{"access": key.Access, "secret": key.Secret})
	fields := map[string]string{"type": "ec2", "user_id": owner.ID, "project_id": project.ID, "blob": blob}
	return key, a.TryAs(token, http.MethodPost, pathOf("credentials"), Wrap("credential", fields))
}

// AccessKeyIn returns the EC2 credential that a reply has made.
func (a *API) AccessKeyIn(reply *check.Reply) v3.AccessKey {
	a.ExpectDone(reply)
	return v3.AccessKey{Access: a.Field(reply, "credential.access"), Secret: a.Field(reply, "credential.secret")}
}
