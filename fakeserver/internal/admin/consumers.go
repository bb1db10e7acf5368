package admin

import (
	"net/http"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	v3 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v3"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

const oauth1Root = "/OS-OAUTH1"

func mountOAuth1(router *web.Router) {
	r := routes{router: router, gate: func(x *web.Exchange) error {
		if v3.ServesOAuth1(x) {
			return nil
		}
		return notImplemented(`OAuth1, unless its world says "oauth1: true" as devstack does`)
	}}
	consumers.mount(r)
	mountRequestTokens(r)
	mountAccessTokens(r)
}

var consumers = &resource[identity.Consumer]{
	name: "consumer", path: oauth1Root + "/consumers",
	table:        func(dir *identity.Directory) table[identity.Consumer] { return &dir.Consumers },
	extra:        func(consumer *identity.Consumer) *identity.Attributes { return &consumer.Extra },
	schema:       schema{fields: fields{"description": anyText.orNull()}},
	changeRule:   schema{fields: fields{"description": anyText.orNull(), "secret": unchangeable}}.checkChange,
	bodyOptional: true,

	mayList: auditor,
	mayRead: auditor,

	show: func(_ *call, consumer *identity.Consumer) document {
		return document{"id": consumer.ID, "description": consumer.Description}
	},
	build: func(_ *call, id identity.ID, in document) (*identity.Consumer, error) {
		delete(in, "secret")
		return &identity.Consumer{ID: id, Secret: identity.Secret(identity.NewID())}, nil
	},
	change: func(_ *call, consumer *identity.Consumer, in document) error {
		takeNullableDescription(in, &consumer.Description)
		return nil
	},
	release: func(c *call, consumer *identity.Consumer) error {
		for _, t := range where(c.dir.RequestTokens.All(), func(t *identity.RequestToken) bool { return t.Consumer == consumer.ID }) {
			c.dir.RequestTokens.Delete(t.ID)
		}
		return accessTokens.removeAll(c, func(t *identity.AccessToken) bool { return t.Consumer == consumer.ID })
	},
	amend: func(c *call, consumer *identity.Consumer, reply document) error {
		if c.Request.Method == http.MethodPost {
			reply["secret"] = string(consumer.Secret)
		}
		return nil
	},
}
