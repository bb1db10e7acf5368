package openstackv3

import (
	"net/http"
	"strings"

	. "github.com/onsi/gomega"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/check"
	v3 "github.com/keystone-conformance/keystone-conformance/specs/internal/v3"
	"github.com/keystone-conformance/keystone-conformance/specs/schemas"
)

// None of these names a real user, so none can lock an account.
var malformedLogins = check.Table(
	check.Named("no body", ``),
	check.Named("broken JSON", `{"auth":{"identity":`),
	check.Named("an array", `[]`),
	check.Named("no auth", `{}`),
	check.Named("auth is null", `{"auth":null}`),
	check.Named("no identity", `{"auth":{}}`),
	check.Named("no methods", `{"auth":{"identity":{"password":{"user":{"id":"0","password":"x"}}}}}`),
	check.Named("methods is text", `{"auth":{"identity":{"methods":"password","password":{"user":{"id":"0","password":"x"}}}}}`),
	check.Named("password method without its object", `{"auth":{"identity":{"methods":["password"]}}}`),
	check.Named("token method without its object", `{"auth":{"identity":{"methods":["token"]}}}`),
	check.Named("token without an id", `{"auth":{"identity":{"methods":["token"],"token":{}}}}`),
	check.Named("no user", `{"auth":{"identity":{"methods":["password"],"password":{}}}}`),
	check.Named("user without id or name", `{"auth":{"identity":{"methods":["password"],"password":{"user":{"password":"x"}}}}}`),
	check.Named("user is text", `{"auth":{"identity":{"methods":["password"],"password":{"user":"x"}}}}`),
)

func loginRequestRules(s *check.Suite) {
	check.Each(s.Must("openstack-v3.login.malformed",
		"A body that is not a login request is refused with 400.", authenticateSection),
		malformedLogins, func(c *check.C, body check.Row[string]) {
			shared(c, asAccount(c))
			expectRefused(c.Send(postBody(body.Value)), http.StatusBadRequest)
		})

	s.Should("openstack-v3.login.key-case",
		"Keys are case-sensitive: a login under \"Auth\" is refused with 400.", keystone22).
		Specify(func(c *check.C) {
			shared(c, asAccount(c))
			body := strings.Replace(asAccount(c).JSON(), `"auth"`, `"Auth"`, 1)
			expectRefused(c.Send(postBody(body)), http.StatusBadRequest)
		})

	s.Must("openstack-v3.login.user-name-needs-domain",
		"A user's name without a domain is refused with 400.", authenticateSection, check.Password).
		Specify(func(c *check.C) {
			refuse(c, v3.AsUser(c.Account()), v3.AsUserNamed(c.Account(), v3.ByNameAlone), http.StatusBadRequest)
		})

	check.Each(s.Must("openstack-v3.login.json-by-default",
		"A login that accepts any format is answered, or refused, in JSON.", keystone22),
		check.AcceptChoices, func(c *check.C, choice check.HeaderChoice) {
			logInWith(c, choice)
			expectRefused(c.Send(choice.Apply(post(v3.AsUser(c.UnknownUser())))), http.StatusUnauthorized)
		})

	check.Each(s.Must("openstack-v3.login.charset",
		"A charset parameter on the request's Content-Type is accepted.", keystone22),
		headerChoices(check.Header("Content-Type", "application/json; charset=UTF-8"), check.Header("Content-Type", "application/json;charset=utf-8")),
		logInWith)

	s.Should("openstack-v3.login.stale-caller-ignored",
		"A stale X-Auth-Token does not stand in the way of a login.", keystone22).
		Specify(func(c *check.C) {
			issued(c.Send(post(asAccount(c)).As(check.Token(check.UnknownID())))).expectUser(c.Account())
		})

	s.Should("openstack-v3.login.trailing-slash",
		"The path works with a trailing slash.", keystone22).
		Specify(func(c *check.C) {
			slashed := post(asAccount(c))
			slashed.Path += "/"
			issued(c.Send(slashed)).expectUser(c.Account())
		})

	check.Each(s.Must("openstack-v3.login.method-not-allowed",
		"An HTTP method that the tokens path does not have is refused with 405.", authenticateSection),
		[]verb{{method: http.MethodPut}, {method: http.MethodPatch}}, func(c *check.C, v verb) {
			refuseMethod(c, v)
		})

	s.Should("openstack-v3.login.allow-header",
		"A 405 lists the path's methods in Allow.", keystone22).
		Specify(func(c *check.C) {
			refusal := refuseMethod(c, verb{method: http.MethodPut})
			allowed := strings.Fields(strings.ReplaceAll(strings.Join(refusal.Header.Values("Allow"), ","), ",", " "))
			refusal.Expect("the header Allow", allowed).To(ContainElements(http.MethodPost, http.MethodGet, http.MethodDelete))
		})

	s.Must("openstack-v3.login.too-large",
		"An oversized body is refused with 413.", authenticateSection).
		Specify(func(c *check.C) {
			shared(c, asAccount(c))
			expectRefused(c.SendOversized(post(v3.AsUser(c.UnknownUser())).AnyFault()), http.StatusRequestEntityTooLarge)
		})
}

func refuseMethod(c *check.C, v verb) *check.Reply {
	caller := shared(c, asAccount(c)).id
	wrong := request(v.method, v3.TokensPath, schemas.V3Token).As(caller).Sending(check.JSON, asAccount(c).JSON())
	return expectRefused(c.Send(wrong.AnyFault()), http.StatusMethodNotAllowed)
}

func logInWith(c *check.C, choice check.HeaderChoice) {
	issued(c.Send(choice.Apply(post(asAccount(c))))).expectUser(c.Account())
}

func headerChoices(choices ...check.HeaderChoice) []check.HeaderChoice { return choices }
