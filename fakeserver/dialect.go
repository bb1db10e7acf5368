package fakeserver

import (
	"sync"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/federation"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/hp"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/hpv2"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/hpv3"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/openstackv2"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/oslo"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/swiftv1"
	v3 "github.com/keystone-conformance/keystone-conformance/fakeserver/internal/v3"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

// Dialect is a family of APIs. The families contradict each other, so a fake speaks one.
type Dialect string

// The dialects.
const (
	// OpenStack is Keystone's v3 and v2.0. It is the default.
	OpenStack Dialect = "openstack"
	// HP is HP Cloud's v2.0 with its extensions, its draft of v3, and Swift's v1.
	HP Dialect = "hp"
)

type dialect struct {
	rules identity.Rules
	// authVersion is the API that Server.Env points clients at. Few know HP's draft of v3.
	authVersion string
	router      func() *web.Router
}

var dialects = map[Dialect]dialect{
	OpenStack: {identity.OpenStack, "3", routes(
		v3.Mount,
		admin.Mount,
		federation.Mount,
		openstackv2.Mount,
		oslo.Mount,
	)},
	HP: {identity.HP, "2.0", routes(
		hp.Mount,
		hpv2.Mount,
		hpv3.Mount,
		swiftv1.Mount,
	)},
}

// routes builds a router on first use. It never changes afterwards, so every fake can share it.
func routes(mounts ...func(*web.Router)) func() *web.Router {
	return sync.OnceValue(func() *web.Router {
		router := &web.Router{}
		for _, mount := range mounts {
			mount(router)
		}
		return router
	})
}
