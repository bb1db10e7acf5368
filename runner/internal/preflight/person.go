package preflight

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/runner/internal/account"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/login"
)

// Person is someone's own account, which too many refused logins could lock.
func Person(source account.Source) Visitor { return &person{source: source} }

type person struct {
	source account.Source
	// known is the user as a v3 login described them.
	known login.Owned
}

func (p *person) mayTryAgain() bool { return false }

func (p *person) login(ctx context.Context, server login.Server, api login.API) (login.Token, error) {
	who := p.source.Account
	if api == login.V2 {
		// v2.0 knows only names in the default domain. The same name there may be someone else, and the password
		// would be a wrong one for them.
		if who.User.ID != "" && p.known.Name != "" {
			who.User.Name = p.known.Name
		}
		domain := p.known.Domain.Or(who.UserDomain).Or(account.DefaultDomain)
		inDefault := domain.ID == account.DefaultDomain.ID || strings.EqualFold(domain.Name, "default")
		if who.Password == "" || who.UsesApplicationCredential() || who.User.Name == "" || !inDefault {
			return login.Token{}, errCannot
		}
	}
	token, err := server.Login(ctx, api, who)
	p.known = token.User
	return token, ExplainRefusal(err, p.source)
}

// ExplainRefusal adds what to do to the error of a refused login, and leaves any other as it is.
func ExplainRefusal(err error, source account.Source) error {
	if !isRefusal(err) || isExplained(err) {
		return err
	}
	err = fmt.Errorf("%w; check the credentials, domain and project in %s", err, source.Origin)
	if len(source.Ignored) > 0 {
		return fmt.Errorf("%w; not used: %s", err, strings.Join(source.Ignored, "; "))
	}
	return err
}

func isRefusal(err error) bool {
	failure, ok := errors.AsType[*login.Failure](err)
	return ok && failure.Refused()
}

func isExplained(err error) bool {
	failure, ok := errors.AsType[*login.Failure](err)
	return ok && failure.Explained()
}
