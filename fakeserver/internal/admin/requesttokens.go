package admin

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/oauth1"
	v3 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v3"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

const verifierLength = 8

// mountRequestTokens adds OAuth1's three steps: a consumer asks, a user authorizes, and the consumer collects.
func mountRequestTokens(r routes) {
	r.add("POST "+oauth1Root+"/request_token", createRequestToken, identifyConsumer)
	r.handle("PUT "+oauth1Root+"/authorize/{id}", authorizeRequestToken)
	r.add("POST "+oauth1Root+"/access_token", redeemRequestToken, identifyConsumer)
}

// identifyConsumer stands in for a token. It names no user, but lets an injected fault strike before any change.
func identifyConsumer(x *web.Exchange) (*identity.Token, error) {
	return nil, x.Identify(&identity.User{})
}

func createRequestToken(c *call) error {
	signed, err := oauth1.Read(c.Exchange, oauth1.Callback)
	if err != nil {
		return err
	}
	project := identity.ID(c.Request.Header.Get("Requested-Project-Id"))
	if project == "" {
		return invalid("Expecting to find Requested-Project-Id in the request's headers.")
	}
	_, missing := projects.find(c, project)
	consumer, err := consumers.find(c, signed.Consumer())
	if err := cmp.Or(missing, err); err != nil {
		return err
	}
	if !signed.SignedWith(consumer.Secret, "") {
		return v3.Unauthorized(identity.WrongSignature)
	}
	t := &identity.RequestToken{AccessToken: identity.AccessToken{
		ID: identity.NewID(), Secret: identity.Secret(identity.NewID()), Consumer: consumer.ID, Project: project,
		Expires: c.now.Add(identity.RequestTokenLifetime),
	}}
	return cmp.Or(c.dir.RequestTokens.Put(t), c.sendTokenForm(&t.AccessToken))
}

func (c *call) sendTokenForm(t *identity.AccessToken) error {
	// Keystone leaves the colons of the time unescaped, and Tempest relies on that.
	form := fmt.Sprintf("oauth_token=%s&oauth_token_secret=%s&oauth_expires_at=%s", t.ID, string(t.Secret), timeOrNull(t.Expires, "Z"))
	return c.Send(http.StatusCreated, "application/x-www-form-urlencoded", []byte(form))
}

// liveRequestToken returns a copy.
func (c *call) liveRequestToken(id identity.ID) (*identity.RequestToken, error) {
	t, err := lookUp(&c.dir.RequestTokens, "request token", id)
	if err != nil {
		return nil, err
	}
	if t.Expired(c.now) {
		return nil, v3.Unauthorized(identity.RequestTokenExpired)
	}
	return new(*t), nil
}

func authorizeRequestToken(c *call) error {
	if err := c.enforce(allOf(admin, undelegated), nil); err != nil {
		return err
	}
	if err := validate("roles", c.body["roles"], roleList); c.body.has("roles") && err != nil {
		return err
	}
	t, err := c.liveRequestToken(c.id("id"))
	if err != nil {
		return err
	}
	if t.Roles, err = c.takeRoles(c.body); err != nil {
		return err
	}
	t.User, t.Verifier = c.caller.User.ID, identity.Secret(rand.Text()[:verifierLength])
	held := c.dir.EffectiveRoles(t.User, identity.Scope{Kind: identity.ProjectScope, ID: t.Project})
	if slices.ContainsFunc(t.Roles, func(id identity.ID) bool { return !slices.Contains(held, c.dir.Roles.Get(id)) }) {
		return v3.Unauthorized(identity.NoRole)
	}
	return cmp.Or(c.dir.RequestTokens.Put(t), c.JSON(http.StatusOK, document{"token": document{"oauth_verifier": string(t.Verifier)}}))
}

func redeemRequestToken(c *call) error {
	signed, err := oauth1.Read(c.Exchange, oauth1.Token, oauth1.Verifier)
	if err != nil {
		return err
	}
	request, err := c.liveRequestToken(signed.Token())
	if err != nil {
		return err
	}
	switch {
	case signed.Consumer() != request.Consumer || !signed.SignedWith(c.dir.Consumers.Get(request.Consumer).Secret, request.Secret):
		return v3.Unauthorized(identity.WrongSignature)
	case !identity.SameSecret(request.Verifier, signed.Verifier()):
		return v3.Unauthorized(identity.WrongVerifier)
	}
	c.dir.RequestTokens.Delete(request.ID)
	access := &request.AccessToken
	access.ID, access.Secret, access.Expires = identity.NewID(), identity.Secret(identity.NewID()), c.now.Add(identity.AccessTokenLifetime)
	return cmp.Or(c.dir.AccessTokens.Put(access), c.sendTokenForm(access))
}
