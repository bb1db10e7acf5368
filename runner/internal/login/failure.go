package login

import (
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/runner/internal/account"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/rest"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/transport"
)

// Failure is a reply to a login that holds no token.
type Failure struct {
	Who   account.Account
	Reply rest.Reply
}

// Refused reports whether an identity service turned the credentials down.
func (f *Failure) Refused() bool {
	status := f.Reply.Status
	// Keystone answers 404 for an unknown application credential or token, and old releases for an unknown scope.
	unknown := status == http.StatusNotFound && strings.HasPrefix(f.Reply.Complaint(), "Could not ")
	return !f.Reply.IsWebPage() && (status == http.StatusUnauthorized || status == http.StatusForbidden || unknown)
}

// Absent reports whether the server does not have this version of the API.
func (f *Failure) Absent() bool { return rest.IsNoRoute(f.Reply.Status) && !f.Refused() }

// Explained reports whether a refusal has a known cause, so that the credentials need no checking.
func (f *Failure) Explained() bool { return f.cause() != "" }

// cause says why a login with the right credentials was refused, or nothing if they may be wrong.
func (f *Failure) cause() string {
	body := rest.Decode[struct {
		Rules [][]string `json:"required_auth_methods"`
		Error struct{ Identity struct{ Methods []string } }
	}](f.Reply)
	complaint := strings.ToLower(f.Reply.Complaint())
	says := func(words ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(complaint, word) })
	}
	switch offered := body.Error.Identity.Methods; {
	case len(body.Rules) > 0 || f.Reply.Header.Get("Openstack-Auth-Receipt") != "":
		return "the credentials are right, but the user needs another factor" + f.spellRules(body.Rules) +
			"; add it, or use an application credential"
	case len(offered) > 0 && says("unsupported method"):
		return "the server takes only the methods " + f.Reply.Quote(strings.Join(offered, ", "))
	case f.Who.Token != "" && f.Reply.Status == http.StatusNotFound:
		return "the token has expired or was revoked, so get a new one"
	case says("password is expired"):
		return "change the password first"
	case says("is locked", "is disabled"):
		return "ask the server's admin"
	}
	return ""
}

func (f *Failure) spellRules(rules [][]string) string {
	if len(rules) == 0 {
		return ""
	}
	choices := make([]string, len(rules))
	for i, methods := range rules {
		choices[i] = strings.Join(methods, " and ")
	}
	return " (" + f.Reply.Quote(strings.Join(choices, ", or ")) + ")"
}

func (f *Failure) Error() string {
	const giveRoot = "give the URL of the identity service, as in OS_AUTH_URL"
	reply := f.Reply
	switch location := reply.Header.Get("Location"); {
	case f.Refused():
		return strings.TrimSuffix(fmt.Sprintf("the login of %s was refused: %s; %s", f.Who, reply, f.cause()), "; ")
	case reply.Status == http.StatusMultipleChoices:
		return fmt.Sprintf("%s, so the server does not have this version of the API", reply)
	case reply.Status/100 == 3 && location != "":
		return fmt.Sprintf("%s, a redirect to %s, which the suite never follows; if you trust that address, give it as the URL",
			reply, reply.Quote(location))
	case transport.IsBusy(reply.Status):
		return fmt.Sprintf("%s, also after waiting; the server is down or limits requests, so try later, or with --rate-limit", reply)
	case reply.Status == http.StatusRequestEntityTooLarge:
		return fmt.Sprintf("%s; the server, or a proxy in front of it, finds even a login too large or is over a limit", reply)
	case reply.Status >= http.StatusInternalServerError && !f.Absent():
		return fmt.Sprintf("%s; see the server's log, and run again once it can log a user in", reply)
	case reply.Status == http.StatusBadRequest && strings.Contains(reply.Complaint(), "HTTPS"):
		return fmt.Sprintf("%s; start the URL with https://", reply)
	case reply.Status == http.StatusBadRequest && !reply.IsWebPage():
		return fmt.Sprintf("%s; check the account's settings, and whether the URL should start with https://", reply)
	case reply.IsWebPage():
		return fmt.Sprintf("%s with a web page, not a token; %s", reply, giveRoot)
	case reply.OK():
		return fmt.Sprintf("%s without a token; %s", reply, giveRoot)
	case f.Absent() && f.Who.UsesApplicationCredential():
		return fmt.Sprintf("%s; the server does not know the %s or has no application credentials, or else the URL is "+
			"not that of the identity service", reply, f.Who)
	case f.Absent():
		return fmt.Sprintf("%s; %s", reply, giveRoot)
	default:
		return fmt.Sprintf("the login of %s failed: %s", f.Who, reply)
	}
}
