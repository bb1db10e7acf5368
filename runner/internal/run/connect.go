package run

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"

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
	client := rest.Client{Secrets: secrets, Transport: transport.New(transport.Options{
		TLS: tlsConfig, Timeout: settings.Timeout, RequestsPerSecond: settings.RateLimit,
	})}
	return connection{login.Server{Client: client, Root: root}, adminRoot, source, tlsConfig.InsecureSkipVerify}, nil
}

func (c connection) sessionOf(who account.Account) *admin.Session {
	return admin.NewSession(c.Server, c.adminRoot, who)
}

// loginAsAdmin logs in with the operator's account, for the v3 admin API.
func (c connection) loginAsAdmin(ctx context.Context) (*admin.Session, login.Token, error) {
	source, err := c.spendPasscode(ctx)
	if err != nil {
		return nil, login.Token{}, err
	}
	session := c.sessionOf(source.Account)
	token, err := session.Login(ctx)
	switch {
	case err != nil:
		return nil, token, preflight.ExplainRefusal(err, c.source)
	case token.InAuthHeader:
		return nil, token, errHPHasNoAdminAPI
	case token.ID == "":
		return nil, token, errors.New("the admin's login brought no X-Subject-Token, so the admin API is out of reach; " + useFixtures)
	}
	return session, token, nil
}

// explainAdminAPI adds what to do to an answer of the admin API, and leaves any other error as it is.
func explainAdminAPI(err error, server connection) error {
	switch rest.StatusOf(err) {
	case 0:
		return err
	case http.StatusUnauthorized, http.StatusForbidden:
		return fmt.Errorf("%w; %s must be an admin, scoped to a project or to the system", err, server.source.Account)
	default:
		return fmt.Errorf("%w; check that %s has the v3 admin API, or give --admin-url", err, server.adminRoot)
	}
}

const useFixtures = "load what `keystone-conformance fixtures` prints by your own means, and use --fixtures"

var errHPHasNoAdminAPI = errors.New("the HP profiles cannot be provisioned, since their documents have no admin API; " + useFixtures)
