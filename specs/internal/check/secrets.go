package check

import (
	"bytes"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/specs/internal/raw"
	"github.com/keystone-conformance/keystone-conformance/specs/redact"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// A faulty server may put a token anywhere, so secrets are told by the names they go under, not by the route.
var (
	secretNames   = []string{"token", "token_id", "tokenid", "password", "passcode", "secret", "secretkey", "signature"}
	secretHeaders = []string{"token", "key", "pass", "password", "secret", "cookie", "authorization", "receipt"}
	secretField   = regexp.MustCompile(`(?i)(` + strings.Join(secretNames, "|") + `)"?\s*[:=]\s*["']((?:[^"\\]|\\.)+)`)
	tokenInPath   = regexp.MustCompile(`/tokens/([^/?]+)`)
	anyLongID     = regexp.MustCompile(`(?i)\bid"?\s*[:=]\s*["']([^"']{16,})`)
)

// publicNames are the fields that name a role, a service, a region and the like, which a password may happen to equal.
var publicNames = []string{"name", "type", "region", "region_id", "url", "publicurl"}

// minLearned keeps filler, such as a password of "x" in a malformed request, from being hidden everywhere.
const minLearned = 6

func learnTarget(t target.Target) {
	t.Redactor.AddPublicWords(t.URL, t.AdminURL)
	if t.Account != nil {
		t.Redactor.AddPublic(t.Account.User.Name, t.Account.UserDomain.Name, t.Account.Project.Name, t.Account.ProjectDomain.Name)
		t.Redactor.Add(redact.Password, string(t.Account.Password))
		t.Redactor.Add(redact.Secret, string(t.Account.ApplicationCredentialSecret))
		t.Redactor.Add(redact.Token, string(t.Account.Token))
	}
	if t.World == nil {
		return
	}
	for _, domain := range t.World.Domains {
		t.Redactor.AddPublic(domain.Name)
	}
	for _, project := range t.World.Projects {
		t.Redactor.AddPublic(project.Name)
	}
	for _, role := range t.World.Roles {
		t.Redactor.AddPublic(role.Name)
	}
	for _, user := range t.World.Users {
		t.Redactor.AddPublic(user.Name)
		t.Redactor.Add(redact.Password, string(user.Password))
		for _, secret := range user.TOTPSecrets {
			t.Redactor.Add(redact.Secret, string(secret))
		}
		for _, key := range user.AccessKeys {
			t.Redactor.Add(redact.Secret, string(key.Secret))
		}
		for _, credential := range user.ApplicationCredentials {
			t.Redactor.Add(redact.Secret, string(credential.Secret))
		}
	}
}

// learner finds the secrets in an exchange.
type learner struct{ redactor *redact.Redactor }

func (l learner) exchange(reply *Reply) {
	if reply.learned { // by another case that has it in its evidence
		return
	}
	reply.learned = true
	if match := tokenInPath.FindStringSubmatch(reply.request.Path); match != nil {
		l.add(redact.Token, match[1])
	}
	l.headers(reply.request.header)
	l.body([]byte(reply.request.Body), raw.Node{})
	l.headers(reply.Header)
	l.body(reply.Body, reply.Node)
}

func (l learner) headers(header http.Header) {
	for name, values := range header {
		if endsInAny(strings.ToLower(name), secretHeaders) {
			for _, value := range values {
				l.add(kindOf(name), value)
			}
		}
	}
}

func (l learner) body(body []byte, parsed raw.Node) {
	if len(body) == 0 {
		return
	}
	for _, parse := range []func([]byte) raw.Node{raw.ParseJSON, raw.ParseXML} {
		if !parsed.Exists() {
			parsed = parse(body)
		}
	}
	l.fields(parsed, false)
	// XML's character references spell a secret in ways that the redactor cannot foresee.
	if !parsed.Exists() || bytes.Contains(body, []byte("&#")) {
		for _, match := range secretField.FindAllSubmatch(body, -1) {
			l.add(kindOf(string(match[1])), string(match[2]))
		}
	}
	if parsed.Exists() {
		return
	}
	// In a body that cannot be parsed, any id may be the token's.
	for _, match := range anyLongID.FindAllSubmatch(body, -1) {
		l.add(redact.Token, string(match[1]))
	}
}

func (l learner) fields(node raw.Node, inToken bool) {
	for _, item := range node.Items() {
		l.fields(item, inToken)
	}
	for _, member := range node.Members() {
		name := strings.ToLower(member.Name)
		if inToken && name == "id" {
			name = "token_id"
		}
		if endsInAny(name, secretNames) {
			l.add(kindOf(name), member.Text())
		}
		if slices.Contains(publicNames, name) {
			l.redactor.AddPublicWords(member.Text())
		}
		l.fields(member.Node, name == "token")
	}
}

func endsInAny(name string, endings []string) bool {
	return slices.ContainsFunc(endings, func(ending string) bool { return strings.HasSuffix(name, ending) })
}

func (l learner) add(kind redact.Kind, secret string) {
	if len(secret) >= minLearned {
		l.redactor.Add(kind, secret)
	}
}

func kindOf(name string) redact.Kind {
	for _, kind := range []redact.Kind{redact.Token, redact.Password, redact.Signature} {
		if strings.Contains(strings.ToLower(name), string(kind)) {
			return kind
		}
	}
	return redact.Secret
}
