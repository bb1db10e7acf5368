package wire

import "time"

// verdict is what the rules say of a request, before an API puts a status on it.
type verdict string

const (
	granted    verdict = "granted"
	revoked    verdict = "revoked"
	expired    verdict = "expired"
	userOff    verdict = "user disabled"
	domainOff  verdict = "domain disabled"
	projectOff verdict = "project disabled"
	noRole     verdict = "no role"
)

// account is a user of the test world, with the projects on which it has a role.
type account struct {
	id, name, domain string
	projects         map[string]bool
}

var (
	accounts = []*account{
		{"u1", "ann", "default", map[string]bool{"p1": true, "p2": true}},
		{"u6", "eve", "annex", map[string]bool{"p1": true}},
	}
	scopes = []string{"", "p1", "p2"}
)

// holding is a user in a scope.
type holding struct {
	user    *account
	project string
}

// modelToken has no id until the fake has given it one.
type modelToken struct {
	holding
	id               string
	created, expires time.Time
	revoked          bool
}

// remembered is how long after its expiry a token is still told apart from a revoked one.
const remembered = 48 * time.Hour

// model states the rules of both dialects in the plainest way, sharing nothing with the fake.
type model struct {
	lifetime time.Duration
	// leases is HP's sharing of tokens. Without it, disabling a user also revokes.
	leases bool

	now      time.Time
	disabled map[string]bool
	tokens   []*modelToken
}

func (m *model) judge(h holding) verdict {
	switch {
	case m.disabled[h.user.id]:
		return userOff
	case m.disabled[h.user.domain]:
		return domainOff
	case m.disabled[h.project]:
		return projectOff
	case h.project != "" && !h.user.projects[h.project]:
		return noRole
	}
	return granted
}

// life ignores what is disabled.
func (m *model) life(token *modelToken) verdict {
	switch {
	case token.revoked || !m.now.Before(token.expires.Add(remembered)):
		return revoked
	case !m.now.Before(token.expires):
		return expired
	}
	return granted
}

func (m *model) validate(token *modelToken) verdict {
	if life := m.life(token); life != granted {
		return life
	}
	return m.judge(token.holding)
}

func (m *model) mint(h holding, expires time.Time) *modelToken {
	token := &modelToken{holding: h, created: m.now, expires: expires}
	m.tokens = append(m.tokens, token)
	return token
}

// lease returns the newest token of a holding, if it is alive.
func (m *model) lease(h holding) (newest *modelToken) {
	for _, token := range m.tokens {
		if token.holding == h {
			newest = token
		}
	}
	if !m.leases || newest == nil || m.life(newest) != granted {
		return nil
	}
	return newest
}

func (m *model) login(h holding) (*modelToken, verdict) {
	if v := m.judge(h); v != granted {
		return nil, v
	}
	if lease := m.lease(h); lease != nil && m.now.Before(lease.created.Add(m.lifetime)) {
		lease.expires = m.now.Add(m.lifetime)
		return lease, granted
	}
	return m.mint(h, m.now.Add(m.lifetime)), granted
}

// rescope takes a valid source.
func (m *model) rescope(source *modelToken, project string) (*modelToken, verdict) {
	h := holding{source.user, project}
	switch v := m.judge(h); {
	case v != granted:
		return nil, v
	case m.leases && h == source.holding:
		return source, granted
	case m.lease(h) != nil:
		return m.lease(h), granted
	}
	return m.mint(h, source.expires), granted
}

func (m *model) refresh(source *modelToken) (*modelToken, verdict) {
	if v := m.validate(source); v != granted {
		return nil, v
	}
	return m.mint(source.holding, m.now.Add(m.lifetime)), granted
}

// revoke is done by an admin. HP can revoke a suspended token, which Keystone does not find.
func (m *model) revoke(token *modelToken) verdict {
	v := m.validate(token)
	if m.leases {
		v = m.life(token)
	}
	token.revoked = token.revoked || v == granted
	return v
}

func (m *model) toggle(id string) (enabled bool) {
	m.disabled[id] = !m.disabled[id]
	for _, token := range m.tokens {
		token.revoked = token.revoked || !m.leases && m.disabled[token.user.id]
	}
	return !m.disabled[id]
}
