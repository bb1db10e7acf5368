package wire

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"net/http"
	"net/url"
	"time"
)

type named struct {
	ID   string `xml:"id,attr"`
	Name string `xml:"name,attr"`
}

func names(list []named) (all []string) {
	for _, item := range list {
		all = append(all, item.Name)
	}
	return all
}

type v2Token struct {
	ID      string    `xml:"id,attr"`
	Expires time.Time `xml:"expires,attr"`
	Tenant  *named    `xml:"tenant"`
}

type v2Role struct {
	Name      string `xml:"name,attr"`
	ServiceID string `xml:"serviceId,attr"`
	TenantID  string `xml:"tenantId,attr"`
}

type v2Endpoint struct {
	Region      string `xml:"region,attr"`
	TenantID    string `xml:"tenantId,attr"`
	PublicURL   string `xml:"publicURL,attr"`
	InternalURL string `xml:"internalURL,attr"`
	AdminURL    string `xml:"adminURL,attr"`
}

type v2Service struct {
	Name      string       `xml:"name,attr"`
	Endpoints []v2Endpoint `xml:"endpoint"`
}

type access struct {
	Token v2Token `xml:"token"`
	User  struct {
		named
		Roles []v2Role `xml:"roles>role"`
	} `xml:"user"`
	ServiceCatalog []v2Service `xml:"serviceCatalog>service"`
}

func (r reply) access() access {
	r.t.Helper()
	return decode[access](r.is(http.StatusOK), v2Namespace, "access")
}

func (a access) roles() (all []string) {
	for _, role := range a.User.Roles {
		all = append(all, role.Name)
	}
	return all
}

func (a access) tenant() string {
	if a.Token.Tenant == nil {
		return ""
	}
	return a.Token.Tenant.ID
}

type v3Token struct {
	Expires time.Time `json:"expires_at" xml:"expires_at"`
	Methods []string  `xml:"methods"`
	User    named     `xml:"user"`
	Domain  named     `xml:"domain"`
	Project named     `xml:"project"`
	Roles   []named   `xml:"roles"`
	Catalog []struct {
		Endpoints []struct {
			URL string `xml:"url,attr"`
		} `xml:"endpoints"`
	} `xml:"catalog"`
}

func (r reply) v3Token() v3Token {
	r.t.Helper()
	return decode[v3Token](r, v3Namespace, "token")
}

func v2Body(kind, credential, tenant string) string {
	return fmt.Sprintf(`{"auth": {%q: {%s}, "tenantId": %q}}`, kind, credential, tenant)
}

func byPassword(user, tenant string) string {
	return v2Body("passwordCredentials", fmt.Sprintf(`"username": %q, "password": "%s-pass"`, user, user), tenant)
}

func byKey(access, tenant string) string {
	return v2Body("apiAccessKeyCredentials", fmt.Sprintf(`"accessKey": %q, "secretKey": "key-pass"`, access), tenant)
}

func byToken(id, tenant string) string { return v2Body("token", fmt.Sprintf(`"id": %q`, id), tenant) }

// v3Body leaves out an empty scope.
func v3Body(method, credential, scope string) string {
	if scope != "" {
		scope = `, "scope": ` + scope
	}
	return fmt.Sprintf(`{"auth": {"identity": {"methods": [%q], %q: {%s}}%s}}`, method, method, credential, scope)
}

func (c client) login(user, tenant string) v2Token {
	c.t.Helper()
	return c.post(v2Tokens, byPassword(user, tenant)).access().Token
}

func (c client) swiftLogin(path, user, key string) reply {
	c.t.Helper()
	return c.as("", http.MethodGet, path, "X-Auth-User", user, "X-Auth-Key", key)
}

func sign(text string) string {
	mac := hmac.New(sha256.New, []byte("key-pass"))
	mac.Write([]byte(text))
	return base64.StdEncoding.EncodeToString(mac.Sum(nil))
}

// signed is a version 2 EC2 request, whose Timestamp is long past.
func signed(root, access string) string {
	query := "AWSAccessKeyId=" + url.QueryEscape(access) + "&SignatureMethod=HmacSHA256&SignatureVersion=2&Timestamp=1.5"
	return fmt.Sprintf(`{%q: {"access": %q, "signature": %q, "verb": "GET", "host": "EC2.test:80", "params": {
		"AWSAccessKeyId": %[2]q, "SignatureMethod": "HmacSHA256", "SignatureVersion": "2", "Timestamp": "1.5"}}}`,
		root, access, sign("GET\nec2.test\n/\n"+query))
}
