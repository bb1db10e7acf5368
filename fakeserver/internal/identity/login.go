package identity

import (
	"cmp"
	"errors"
	"time"
)

// ScopeRequest is the scope that a login asks for. Target names the project, domain or trust.
type ScopeRequest struct {
	Kind   ScopeKind
	Target DomainRef
	// Roles narrows the roles in the reply. If it leaves none, no token is issued and no lease renewed.
	Roles RoleFilter
}

// Claimant returns the user that a proof is about, whether or not it holds, or nil.
func (s *Store) Claimant(proof Proof) *User {
	s.mu.RLock()
	defer s.mu.RUnlock()
	return proof.claimant(s)
}

// Login checks every proof, and returns a token for the scope. Re-scoping is a login with an ExistingToken.
func (s *Store) Login(scope ScopeRequest, proofs ...Proof) (token *Token, err error) {
	if scope.Kind != TrustScope {
		s.mu.RLock()
		defer s.mu.RUnlock()
		return s.login(scope, proofs)
	}
	// Using a trust counts down its remaining uses.
	err = s.Update(func(*Directory) error {
		token, err = s.login(scope, proofs)
		return err
	})
	return token, err
}

func (s *Store) login(request ScopeRequest, proofs []Proof) (*Token, error) {
	now := s.Clock.Now()
	who, err := s.verifyAll(proofs, now)
	if err != nil {
		return nil, err
	}
	user, _, err := s.dir.activeUser(who.user)
	if err != nil {
		return nil, err
	}
	wanted, err := s.dir.chooseAuthority(user, who, request, now)
	if err != nil {
		return nil, err
	}
	wanted.federation = who.federation
	token, err := s.dir.authorize(wanted, now)
	if len(user.Options) > 0 && !isUnusableScope(err) {
		err = cmp.Or(s.dir.checkFactors(user, who, now), err)
	}
	if err != nil {
		return nil, err
	}
	if err := s.dir.filterRoles(token, request.Roles); err != nil {
		return nil, err
	}
	if request.Kind == TrustScope {
		if err := s.dir.useTrust(token.Trust); err != nil {
			return nil, err
		}
	}
	return s.issue(token, user.ID, who, now), nil
}

// isUnusableScope holds for the refusals that Keystone gives before it looks at multi-factor rules.
func isUnusableScope(err error) bool {
	reason, _ := errors.AsType[Reason](err)
	return reason == ProjectDisabled || reason == DomainDisabled || reason == UnknownTrust || reason == AgentDisabled
}

func (s *Store) verifyAll(proofs []Proof, now time.Time) (proven, error) {
	if len(proofs) == 0 {
		return proven{}, NoProof
	}
	var all proven
	for _, proof := range proofs {
		one, err := proof.verify(s, now)
		if err != nil {
			return proven{}, err
		}
		if all.user != "" && all.user != one.user {
			return proven{}, ConflictingProofs
		}
		all.user = one.user
		all.methods |= one.methods
		all.exempt = one.exempt
		if one.source != nil {
			all.source = one.source
		}
		if one.federation != nil {
			all.federation = one.federation
		}
		if one.bound != (authority{}) {
			all.bound = one.bound
		}
	}
	return all, nil
}

func (d *Directory) chooseAuthority(user *User, who proven, request ScopeRequest, now time.Time) (authority, error) {
	// An access token's project replaces whatever scope was asked for.
	if request.Kind == DefaultScope || who.bound.delegation.kind == byAccessToken {
		return d.defaultAuthority(user, who, now), nil
	}
	if who.bound.delegation.kind == byApplicationCredential {
		return authority{}, FixedScope
	}
	if who.source != nil && who.source.Scope.Kind == SystemScope && (request.Kind == ProjectScope || request.Kind == DomainScope) {
		return authority{}, SystemToken
	}
	a := authority{user: user.ID, scope: Scope{Kind: request.Kind}}
	switch request.Kind {
	case ProjectScope:
		project, err := d.FindProject(request.Target)
		if err != nil {
			return a, err
		}
		a.scope.ID = project.ID
	case DomainScope:
		domain := d.FindDomain(Ref{request.Target.ID, request.Target.Name})
		if domain == nil {
			return a, UnknownDomain
		}
		a.scope.ID = domain.ID
	case TrustScope:
		trust := d.Trusts.Get(request.Target.ID)
		if trust == nil {
			return a, UnknownTrust
		}
		a.delegation, a.scope = delegation{byTrust, trust.ID}, Scope{ProjectScope, trust.Project}
	}
	return a, nil
}

func (d *Directory) defaultAuthority(user *User, who proven, now time.Time) authority {
	if bound := who.bound; bound != (authority{}) {
		bound.user = user.ID
		return bound
	}
	if user.DefaultProject != "" && !who.federation.IsEphemeral() {
		home := authority{user: user.ID, scope: Scope{ProjectScope, user.DefaultProject}}
		if _, err := d.authorize(home, now); err == nil {
			return home
		}
	}
	return authority{user: user.ID}
}

// issue gives an authorized token its id and its times.
func (s *Store) issue(token *Token, user ID, who proven, now time.Time) *Token {
	rec := s.newRecord(token, user, who.methods, now)
	policy := alwaysNew
	switch source := who.source; {
	case source == nil && s.rules.Leases:
		policy = renewLease
	case source == nil:
	case source.Federation.IsEphemeral(): // Keystone starts no audit chain here
		rec.expires = source.ExpiresAt.UnixMicro()
	case !s.rules.Leases:
		rec.expires = source.ExpiresAt.UnixMicro()
		if rec.auditChain = source.AuditChain; rec.auditChain == (AuditID{}) {
			rec.auditChain = source.AuditID
		}
	case source.Scope == token.Scope:
		source.Methods = who.methods
		return source
	default:
		// Or else re-scoping back and forth would keep one login alive for ever.
		policy, rec.expires = shareLease, source.ExpiresAt.UnixMicro()
	}
	if credential := token.ApplicationCredential; credential != nil && !credential.Expires.IsZero() {
		rec.expires = min(rec.expires, credential.Expires.UnixMicro())
	}
	rec, id := s.tokens.issue(rec, now, policy)
	rec.describe(token, id)
	token.Methods = who.methods
	return token
}

func (s *Store) newRecord(token *Token, user ID, methods Methods, now time.Time) record {
	issued := now.Truncate(s.rules.Precision)
	a := token.View.authority
	return record{
		user: user, scopeKind: a.scope.Kind, scopeID: a.scope.ID, methods: methods,
		delegationKind: a.delegation.kind, delegationID: a.delegation.id, federation: a.federation,
		issued: issued.UnixMicro(), expires: issued.Add(s.rules.Lifetime).UnixMicro(),
	}
}
