package openstackv3

import (
	"net/http"
	"slices"
	"time"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
)

// expiringSource is something that gives tokens, and that can be made to expire.
type expiringSource struct {
	feature  *check.Feature
	judgedBy reports.RequirementID
	create   func(p parties, expires time.Time) *check.Reply
	login    func(p parties, created *check.Reply) v3.Login
}

var (
	expiringCredential = &expiringSource{feature: applicationCredentials, judgedBy: credentialLoginRule,
		create: func(p parties, expires time.Time) *check.Reply {
			return p.api.TryApplicationCredential(p.trustor, p.trustorToken(), admin.ApplicationCredential{Expires: expires})
		},
		login: func(p parties, created *check.Reply) v3.Login {
			return v3.WithApplicationCredential(p.api.ApplicationCredentialIn(created))
		}}

	expiringTrust = &expiringSource{feature: admin.Trusts, judgedBy: trustLoginRule,
		create: func(p parties, expires time.Time) *check.Reply {
			trust := p.trust()
			trust.Expires = expires
			return p.api.TryTrust(p.trustorToken(), trust)
		},
		login: func(p parties, created *check.Reply) v3.Login { return p.login(p.api.TrustIn(created)) }}
)

// outlasted is what became of a token and its login, once their source had expired. A refusal leaves the replies
// after it nil.
type outlasted struct {
	source                                 *expiringSource
	created, issued, validation, nextLogin *check.Reply
}

func (o outlasted) stillWorks() bool {
	return o.validation != nil && (!o.validation.IsFault() || !o.nextLogin.IsFault())
}

func (o outlasted) expectTokenEnded() {
	expectNotFound("a token whose source has expired", o.validation)
}

func (o outlasted) expectLoginRefused() {
	o.nextLogin.ExpectStatusOf("a login with what has expired", loginRefusals...)
}

// outlast gets a token from a source that expires within seconds, and waits for that time. All sources share the wait.
func outlast(c *check.C, source *expiringSource) outlasted {
	p := sharedParties(c)
	all := check.Once(c, "outlasted sources", p.outlastAll)
	o := all[slices.IndexFunc(all, func(o outlasted) bool { return o.source == source })]
	c.Cite(o.created)
	p.api.ExpectDone(o.created)
	c.Cite(o.issued)
	c.Given(source.judgedBy, func() { expectToken(o.issued) })
	c.Cite(o.validation, o.nextLogin)
	return o
}

// outlastAll asserts nothing, so that a fault of one source is not charged to another.
func (p parties) outlastAll() (all []outlasted) {
	c := p.c
	for _, source := range []*expiringSource{expiringCredential, expiringTrust} {
		if c.Offers(source.feature) {
			all = append(all, outlasted{source: source})
		}
	}
	c.Alone()
	p.trustorToken() // ahead of the few seconds
	// A source that has expired before a slow server answers shows nothing, so the next gets longer.
	for _, lifetime := range []time.Duration{2 * time.Second, 5 * time.Second, 30 * time.Second} {
		now := head.send(c, p.api.Token(), p.api.Token()).Date // no cached reply tells the present
		expires := now.Add(lifetime).UTC().Truncate(time.Second)
		for i, o := range all {
			all[i].created = o.source.create(p, expires)
		}
		var afterwards []probe
		for i := range all {
			afterwards = append(afterwards, p.use(&all[i])...)
		}
		if c.Now().Before(expires) {
			c.Pause(expires)
			try(c, afterwards)
			if slices.ContainsFunc(all, outlasted.stillWorks) { // a server may count whole seconds
				c.Pause(expires.Add(time.Second))
				try(c, afterwards)
			}
			return all
		}
	}
	c.Skip("the server is too slow to log in within 30 seconds")
	return nil
}

// use gets a token and validates it. It returns the same two requests, for after the expiry.
func (p parties) use(o *outlasted) (afterwards []probe) {
	if o.created.IsFault() {
		return nil
	}
	// The replies are held to no schema, since Keystone 22 writes an expiry that it has cut short without a zone.
	login := newRequest(http.MethodPost, v3.TokensPath, 0).Sending(check.JSON, o.source.login(p, o.created).JSON())
	o.issued = p.c.Send(login)
	validation := validate.request(p.api.Token(), issuedToken(o.issued))
	validation.ReplyShape.Success = 0
	p.c.Send(validation)
	return []probe{
		{validation, func(reply *check.Reply) { o.validation = reply }},
		{login, func(reply *check.Reply) { o.nextLogin = reply }},
	}
}
