package control

import (
	"net/http"
	"net/netip"
	"net/url"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/identity"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

// guard decides who may use /_control, which hands out tokens and passwords.
func (c *Controller) guard(x *web.Exchange) error {
	r := x.Request
	switch {
	case fromWebPage(r):
		return web.Errorf(http.StatusForbidden, "/_control does not answer web pages")
	case c.settings.Token != "":
		scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
		if !strings.EqualFold(scheme, "Bearer") || !identity.SameSecret(identity.Secret(c.settings.Token), identity.Secret(token)) {
			x.Header().Set("WWW-Authenticate", "Bearer")
			return web.Errorf(http.StatusUnauthorized, "/_control needs the control token in an Authorization: Bearer header")
		}
	case c.settings.Exposed || !isLocal(r):
		return web.Errorf(http.StatusForbidden, "/_control is closed off loopback: start the fake with a control token (--control-token or FAKE_KEYSTONE_CONTROL_TOKEN)")
	}
	return nil
}

// fromWebPage relies on two headers that a page can neither set nor remove. "none" is the address bar.
func fromWebPage(r *http.Request) bool {
	site := r.Header.Get("Sec-Fetch-Site")
	return r.Header.Get("Origin") != "" || site != "" && site != "none"
}

// isLocal also checks the Host, which gives away DNS rebinding, and the headers of a proxy on this machine.
func isLocal(r *http.Request) bool {
	proxied := r.Header.Get("Forwarded") != "" || r.Header.Get("X-Forwarded-For") != ""
	return !proxied && isLoopback(r.RemoteAddr) && isLoopback(r.Host)
}

func isLoopback(hostPort string) bool {
	host := (&url.URL{Host: hostPort}).Hostname()
	address, err := netip.ParseAddr(host)
	return strings.EqualFold(host, "localhost") || err == nil && address.IsLoopback()
}
