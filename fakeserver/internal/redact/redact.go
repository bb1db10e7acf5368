// Package redact hides the secrets in what a client sent, and leaves every other byte as it was.
//
// It goes by the name under which a value was sent, so it also hides a wrong password, and does not hide a user's
// name that happens to be a password too.
package redact

import (
	"net/http"
	"net/url"
	"slices"
	"strings"
	"unicode/utf8"
)

// What stands in for a hidden value.
const (
	Token      = "{token}"
	Secret     = "{secret}"
	Unreadable = "{unreadable}"
)

// Hider hides secrets.
type Hider struct {
	// IsToken finds a token that was sent under any other name.
	IsToken func(text string) bool
}

// These hold names in lower case and without punctuation.
var (
	tokenEndings  = []string{"token", "tokens", "tokenid", "receipt"}
	secretParts   = []string{"password", "passwd", "passcode", "passphrase", "secret"}
	secretEndings = []string{"pass", "key", "signature", "blob", "cookie", "authorization", "assertion", "samlresponse"}
	// publicNames are no secret even inside one, as the user is inside v3's "password".
	publicNames = []string{"id", "name", "user", "username", "userid", "domain", "accesskey", "passwordexpiresat"}

	punctuation = strings.NewReplacer("-", "", "_", "")
)

// maskFor returns what stands in for the values under a name, or "" if they may be shown. outer is the mask of the
// object or element that holds the name.
func maskFor(name, outer string) string {
	name = punctuation.Replace(strings.ToLower(name))
	endsWith := func(ending string) bool { return strings.HasSuffix(name, ending) }
	holds := func(part string) bool { return strings.Contains(name, part) }
	switch {
	case name == "id" && outer == Token, slices.ContainsFunc(tokenEndings, endsWith):
		return Token
	case slices.Contains(publicNames, name):
		return ""
	case slices.ContainsFunc(secretParts, holds), slices.ContainsFunc(secretEndings, endsWith):
		return Secret
	}
	return outer
}

// hide returns the value or its mask. An empty value is shown, since a test may want to know of it.
func (h Hider) hide(value, mask string) string {
	switch {
	case h.IsToken(value):
		return Token
	case mask != "" && strings.TrimSpace(value) != "":
		return mask
	}
	return value
}

// Header hides secrets in place. It keeps the scheme of an Authorization header.
func (h Hider) Header(header http.Header) {
	for name, values := range header {
		for i, value := range values {
			scheme, credentials, _ := strings.Cut(value, " ")
			if strings.HasSuffix(name, "Authorization") && slices.Contains([]string{"basic", "bearer"}, strings.ToLower(scheme)) {
				values[i] = scheme + " " + h.hide(credentials, Secret)
			} else {
				values[i] = h.hide(value, maskFor(name, ""))
			}
		}
	}
}

// Form hides the secrets in a query or a form.
func (h Hider) Form(form string) string {
	fields := strings.Split(form, "&")
	for i, field := range fields {
		name, value, _ := strings.Cut(field, "=")
		plainName, err := url.QueryUnescape(name)
		if err != nil {
			plainName = name
		}
		if h.IsToken(name) {
			fields[i] = Token
		} else if hidden := h.hide(value, maskFor(plainName, "")); hidden != value {
			fields[i] = name + "=" + hidden
		}
	}
	return strings.Join(fields, "&")
}

// Body hides the secrets in JSON, XML or a form, and all of anything else. It goes by the content first, since curl
// calls any body a form.
func (h Hider) Body(contentType, body string) string {
	content := strings.TrimLeft(body, "\ufeff \t\r\n")
	switch start := body[:len(body)-len(content)]; {
	case content == "":
		return body
	case !utf8.ValidString(body) || strings.Contains(body, "\x00"):
	case content[0] == '{' || content[0] == '[':
		return start + h.json(content)
	case content[0] == '<':
		return start + h.xml(content)
	case strings.HasPrefix(strings.ToLower(contentType), "application/x-www-form-urlencoded") &&
		strings.Contains(body, "=") && !strings.ContainsAny(body, "\"{<\n"):
		return h.Form(body)
	}
	return Unreadable
}
