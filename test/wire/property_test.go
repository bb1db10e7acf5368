package wire

import (
	"cmp"
	"flag"
	"fmt"
	"net/http"
	"os"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
)

// TestMain fixes the seed, so that every run is the same. -rapid.seed=0 draws a new one.
func TestMain(m *testing.M) {
	if err := cmp.Or(flag.Set("rapid.seed", "1"), flag.Set("rapid.nofailfile", "true")); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

// statuses is an operation's answer to each verdict. The empty verdict stands for every other.
type statuses map[verdict]int

func (s statuses) of(v verdict) int { return cmp.Or(s[v], s[""]) }

// api is one version of a dialect.
type api struct {
	v3 bool
	// source is for a re-scope whose source token is not valid.
	login, source, validate, revoke statuses
	// revokePath is followed by the token in v2.0.
	revokePath string
}

var (
	hpLogin   = statuses{granted: 200, userOff: 403, domainOff: 403, "": 401}
	hpRefresh = statuses{granted: 200, expired: 403, userOff: 403, domainOff: 403, "": 404}
	apis      = map[fakeserver.Dialect][]api{
		fakeserver.HP: {{
			login: hpLogin, source: hpLogin,
			validate: statuses{granted: 200, expired: 401, userOff: 403, domainOff: 403, "": 404},
			revoke:   statuses{granted: 204, "": 404}, revokePath: extension + "/tokens/",
		}, {
			v3: true, login: hpLogin, source: hpLogin,
			validate: statuses{granted: 200, userOff: 403, domainOff: 403, "": 404},
			revoke:   statuses{granted: 200, "": 404},
		}},
		fakeserver.OpenStack: {{
			login: statuses{granted: 200, userOff: 403, "": 401}, source: statuses{"": 401},
			validate: statuses{granted: 200, "": 404},
			revoke:   statuses{granted: 204, "": 404}, revokePath: v2Tokens + "/",
		}, {
			v3: true, login: statuses{granted: 201, "": 401}, source: statuses{"": 404},
			validate: statuses{granted: 200, "": 404},
			revoke:   statuses{granted: 204, "": 404},
		}},
	}
)

func TestTheFakeFollowsTheModel(t *testing.T) {
	for dialect, rules := range map[fakeserver.Dialect]model{
		fakeserver.HP:        {lifetime: 12 * time.Hour, leases: true},
		fakeserver.OpenStack: {lifetime: time.Hour},
	} {
		t.Run(string(dialect), rapid.MakeCheck(func(t *rapid.T) {
			d := &driver{client: inProcess(t, dialect), model: rules, apis: apis[dialect]}
			d.model.now, d.model.disabled = epoch, map[string]bool{}
			actions := map[string]func(*rapid.T){
				"login": d.logIn, "login again": d.logInAgain, "re-scope": d.rescope, "revoke": d.revokeOne,
				"toggle": d.toggle, "wait": d.wait, "": d.validateAll,
			}
			if rules.leases {
				actions["refresh"] = d.refreshOne
			}
			t.Repeat(actions)
		}))
	}
}

// driver does each thing to the fake and to the model, and compares the outcomes.
type driver struct {
	client
	model model
	apis  []api
	steps int
}

func (d *driver) drawAPI(t *rapid.T) api { return d.apis[rapid.IntRange(0, 1).Draw(t, "api")] }

// drawToken favours the newest tokens, which are the likeliest to be alive.
func (d *driver) drawToken(t *rapid.T) *modelToken {
	count := len(d.model.tokens)
	if count == 0 {
		t.Skip("no token yet")
	}
	return d.model.tokens[count-rapid.IntRange(1, count).Draw(t, "token, from the newest")]
}

func (d *driver) admin() string {
	token, err := d.Token("boss", "p3")
	must(d.t, err)
	return token
}

func (d *driver) logIn(t *rapid.T) {
	user := accounts[rapid.IntRange(0, len(accounts)-1).Draw(t, "user")]
	d.logInAs(d.drawAPI(t), holding{user, rapid.SampledFrom(scopes).Draw(t, "project")})
}

// logInAgain aims at the edges of a lease, which waiting at random would seldom meet.
func (d *driver) logInAgain(t *rapid.T) {
	token := d.drawToken(t)
	d.logInAs(d.drawAPI(t), token.holding)
	leaseEnd := token.created.Add(d.model.lifetime)
	for _, edge := range []time.Time{leaseEnd.Add(-time.Second), leaseEnd, token.expires} {
		if edge.After(d.model.now) && rapid.Bool().Draw(t, "at the next edge") {
			d.pass(edge.Sub(d.model.now))
			d.logInAs(d.drawAPI(t), token.holding)
		}
	}
}

func (d *driver) logInAs(a api, h holding) {
	secret := fmt.Sprintf(`%q, "password": "%s-pass"`, h.user.id, h.user.name)
	reply := d.postLogin(a, v2Body("passwordCredentials", `"userId": `+secret, h.project), "password", `"user": {"id": `+secret+"}", h.project)
	want, v := d.model.login(h)
	d.compare(a, reply.is(a.login.of(v)), want)
}

func (d *driver) rescope(t *rapid.T) {
	a, source, project := d.drawAPI(t), d.drawToken(t), rapid.SampledFrom(scopes).Draw(t, "project")
	reply := d.postLogin(a, byToken(source.id, project), "token", fmt.Sprintf(`"id": %q`, source.id), project)
	if v := d.model.validate(source); v != granted {
		reply.is(a.source.of(v))
		return
	}
	want, v := d.model.rescope(source, project)
	d.compare(a, reply.is(a.login.of(v)), want)
}

func (d *driver) postLogin(a api, inV2, method, credential, project string) reply {
	if !a.v3 {
		return d.post(v2Tokens, inV2)
	}
	if project != "" {
		project = fmt.Sprintf(`{"project": {"id": %q}}`, project)
	}
	return d.post(v3Tokens, v3Body(method, credential, project))
}

func (d *driver) refreshOne(t *rapid.T) {
	source := d.drawToken(t)
	want, v := d.model.refresh(source)
	d.compare(d.apis[0], d.refresh(source.id, source.id).is(hpRefresh.of(v)), want)
}

func (d *driver) revokeOne(t *rapid.T) {
	a, token := d.drawAPI(t), d.drawToken(t)
	d.onToken(a, d.admin(), http.MethodDelete, a.revokePath, token).is(a.revoke.of(d.model.revoke(token)))
}

func (d *driver) onToken(a api, caller, method, v2Path string, token *modelToken) reply {
	if a.v3 {
		return d.onSubject(caller, method, token.id)
	}
	return d.as(caller, method, v2Path+token.id)
}

func (d *driver) toggle(t *rapid.T) {
	switches := map[string]func(string, bool) error{"u1": d.SetUserEnabled, "annex": d.SetDomainEnabled, "p2": d.SetProjectEnabled}
	id := rapid.SampledFrom([]string{"annex", "p2", "u1"}).Draw(t, "entity")
	must(t, switches[id](id, d.model.toggle(id)))
}

// wait takes steps that add up to the edges of a lifetime.
func (d *driver) wait(t *rapid.T) {
	life := d.model.lifetime
	d.pass(rapid.SampledFrom([]time.Duration{life / 2, time.Second, life - time.Second, life, remembered}).Draw(t, "step"))
}

func (d *driver) pass(step time.Duration) {
	d.model.now = d.model.now.Add(step)
	d.Advance(step)
}

// validateAll runs after every action. It takes the versions in turn, to halve the time.
func (d *driver) validateAll(*rapid.T) {
	d.steps++
	a, admin := d.apis[d.steps%2], d.admin()
	for _, token := range d.model.tokens {
		v := d.model.validate(token)
		reply := d.onToken(a, admin, http.MethodGet, v2Tokens+"/", token).is(a.validate.of(v))
		if v == granted {
			d.compare(a, reply, token)
		}
	}
}

// compare checks a reply against the model's token, which is nil after a refusal.
func (d *driver) compare(a api, r reply, want *modelToken) {
	if want == nil {
		return
	}
	got := observe(a, r)
	if want.id == "" {
		if slices.ContainsFunc(d.model.tokens, func(token *modelToken) bool { return token.id == got.ID }) {
			d.t.Fatalf("%s\ngot an old token, want a new one", r.asked)
		}
		want.id = got.ID
	}
	if expected := (observed{want.id, want.user.id, want.project, want.expires.Unix()}); got != expected {
		d.t.Fatalf("%s\ngot %+v, want %+v", r.asked, got, expected)
	}
}

type observed struct {
	ID, User, Project string
	Expires           int64
}

func observe(a api, r reply) observed {
	if !a.v3 {
		body := r.access()
		return observed{body.Token.ID, body.User.ID, body.tenant(), body.Token.Expires.Unix()}
	}
	body := r.v3Token()
	id := cmp.Or(r.header.Get("X-Subject-Token"), r.header.Get("X-Auth-Token"))
	return observed{id, body.User.ID, body.Project.ID, body.Expires.Unix()}
}
