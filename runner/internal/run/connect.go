package run

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/runner/internal/account"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/config"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/login"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/preflight"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/rest"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/transport"
	"github.com/keystone-conformance/keystone-conformance/specs/redact"
)

// connection is how to reach a server, and as whom.
type connection struct {
	login.Server
	adminRoot string
	source    account.Source
	insecure  bool
	transport *transport.Transport
}

// connect prepares a connection to the URL, or else to the one that came with the account. It sends nothing.
func connect(settings *config.Settings, url string, source account.Source, secrets *redact.Redactor) (connection, error) {
	if url = cmp.Or(url, source.URL); url == "" {
		return connection{}, errors.New("no server is named; give --url, or url in the target file")
	}
	root, err := config.RootURL(url)
	if err != nil {
		return connection{}, fmt.Errorf("the URL in %s %w", source.Origin, err)
	}
	adminRoot, err := config.RootURL(cmp.Or(settings.AdminURL, url))
	if err != nil {
		return connection{}, err
	}
	tlsConfig, err := source.TLSConfig(transport.TLS(settings.TLS), root, adminRoot)
	if err != nil {
		return connection{}, err
	}
	polite := transport.New(transport.Options{TLS: tlsConfig, Timeout: settings.Timeout, RequestsPerSecond: settings.RateLimit})
	return connection{
		Server:    login.Server{Client: rest.Client{Secrets: secrets, Transport: polite}, Root: root},
		adminRoot: adminRoot, source: source, insecure: tlsConfig.InsecureSkipVerify, transport: polite,
	}, nil
}

// loginAsAdmin logs in with the operator's account, for the v3 admin API.
func (c connection) loginAsAdmin(ctx context.Context) (*admin.Session, login.Token, error) {
	source, err := c.spendPasscode(ctx)
	if err != nil {
		return nil, login.Token{}, err
	}
	session := admin.NewSession(c.Server, c.adminRoot, source.Account)
	token, err := session.Login(ctx)
	failure, answered := errors.AsType[*login.Failure](err)
	switch {
	case answered && failure.Absent() && preflight.HasV2(ctx, c.Server):
		return nil, token, fmt.Errorf("the server has v2.0 alone (%s), and so no v3 admin API; %s", failure.Reply, useFixtures)
	case err != nil:
		return nil, token, preflight.ExplainRefusal(err, c.source)
	case token.InAuthHeader:
		return nil, token, errHPHasNoAdminAPI
	case token.ID == "":
		return nil, token, errors.New("the admin's login brought no X-Subject-Token, so the admin API is out of reach; " + useFixtures)
	}
	return session, token, nil
}

// explainAdminAPI adds what to do to an answer of the admin API, where the answer shows it. Any other error holds the
// server's own complaint, and stays as it is.
func explainAdminAPI(err error, server connection, operator login.Token) error {
	status := rest.StatusOf(err)
	denied := status == http.StatusUnauthorized || status == http.StatusForbidden
	isAdmin := slices.ContainsFunc(operator.Roles, func(role login.Role) bool { return strings.EqualFold(role.Name, "admin") })
	// Keystone names the rule when it is the policy that refuses.
	byPolicy := strings.Contains(rest.ReplyOf(err).Complaint(), "identity:")
	switch {
	case denied && !isAdmin:
		return fmt.Errorf("%w; %s must be an admin, scoped to a project or to the system", err, server.source.Account)
	case denied && byPolicy && !server.source.Account.System:
		return fmt.Errorf("%w; if the server's policy enforces scopes, log in to the system, with OS_SYSTEM_SCOPE=all", err)
	case transport.IsBusy(status):
		return fmt.Errorf("%w, also after waiting; the server is down or limits requests, so try later, or with --rate-limit", err)
	case rest.IsNoRoute(status) && !strings.HasPrefix(rest.ReplyOf(err).Complaint(), "Could not find"):
		return fmt.Errorf("%w; check that %s has the v3 admin API, or give --admin-url", err, server.adminRoot)
	default:
		return err
	}
}

const useFixtures = "load what `keystone-conformance fixtures` prints by your own means, and use --fixtures"

var errHPHasNoAdminAPI = errors.New("the HP profiles cannot be provisioned, since their documents have no admin API; " + useFixtures)
