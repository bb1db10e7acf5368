package identity

// Reason says why a request was refused. It is meant for the log: a reply should be as vague as the real server's.
type Reason string

func (r Reason) Error() string { return string(r) }

// Reasons that concern a credential.
const (
	UnknownUser                  Reason = "no such user"
	AmbiguousName                Reason = "the name exists in several domains"
	WrongPassword                Reason = "wrong password"
	WrongSecret                  Reason = "wrong secret"
	WrongSignature               Reason = "wrong signature"
	WrongPasscode                Reason = "wrong passcode"
	MoreFactorsNeeded            Reason = "the user's multi-factor rules ask for another method"
	UnknownReceipt               Reason = "the receipt is unknown or has expired"
	UnknownKey                   Reason = "no such access key"
	KeyInactive                  Reason = "the access key is inactive"
	KeyExpired                   Reason = "the access key has expired"
	UnknownApplicationCredential Reason = "no such application credential"
	ApplicationCredentialExpired Reason = "the application credential has expired"
	UnknownAccessToken           Reason = "no such OAuth1 access token"
	AccessTokenExpired           Reason = "the OAuth1 access token has expired"
	RequestTokenExpired          Reason = "the OAuth1 request token has expired"
	WrongVerifier                Reason = "wrong OAuth1 verifier"
	NoProof                      Reason = "no authentication method"
	ConflictingProofs            Reason = "the methods name different users"
	UserDisabled                 Reason = "the user is disabled"
	UserDomainDisabled           Reason = "the user's domain is disabled"
)

// Reasons that concern a scope.
const (
	UnknownProject        Reason = "no such project"
	UnknownDomain         Reason = "no such domain"
	ProjectDisabled       Reason = "the project is disabled"
	DomainDisabled        Reason = "the scope's domain is disabled"
	NoRole                Reason = "the user has no role on the scope"
	FixedScope            Reason = "an application credential cannot ask for a scope"
	UnknownTrust          Reason = "no such trust, or it has expired or is used up"
	NotTrustee            Reason = "the user is not the trustee"
	TrustorDisabled       Reason = "the trustor is disabled"
	TrustorDomainDisabled Reason = "the trustor's domain is disabled"
	AgentDisabled         Reason = "a user who handed the trust on is disabled"
	TrustorLostRole       Reason = "the trustor no longer has the delegated roles"
)

// Reasons that concern a token.
const (
	UnknownToken   Reason = "the token is unknown or revoked"
	TokenExpired   Reason = "the token has expired"
	DelegatedToken Reason = "a delegated token cannot be exchanged"
	SystemToken    Reason = "a system token cannot be exchanged for a project or domain token"
)

// Reasons that concern a federated login.
const (
	UnknownOpenIDClient      Reason = "no such entry under openid_clients"
	UnknownOpenIDAccount     Reason = "no such entry under openid_accounts"
	UnknownIdentityProvider  Reason = "no such identity provider"
	IdentityProviderDisabled Reason = "the identity provider is disabled"
	UnknownProtocol          Reason = "the identity provider has no such protocol"
	UnknownMapping           Reason = "the protocol's mapping was deleted"
	NoRemoteID               Reason = "the protocol's remote_id_attribute is not among the attributes"
	WrongRemoteID            Reason = "the issuer is not among the identity provider's remote_ids"
	NoMappedUser             Reason = "the mapping names no user"
	IncompleteLocalUser      Reason = "the mapping names a local user without an id, or a name and a domain"
	UnknownMappedDomain      Reason = "the mapping names a domain that does not exist"
	UnknownMappedRole        Reason = "the mapping names a role that does not exist"
	MappedGroupDeleted       Reason = "a group of the federated token was deleted"
)

// NameTaken refuses an entity whose name another one has.
const NameTaken Reason = "the name is taken"
