package run

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/account"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/login"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/preflight"
)

// spendPasscode returns a source that can log in many times. A passcode lasts a minute at most, so it is sent once,
// and the token that it brings stands in for it from then on.
func (c connection) spendPasscode(ctx context.Context) (account.Source, error) {
	source := c.source
	if source.Account.Passcode == "" {
		return source, nil
	}
	token, err := c.Login(ctx, login.V3, source.Account)
	if err != nil {
		return source, preflight.ExplainRefusal(err, source)
	}
	if token.ID == "" {
		return source, errors.New("the login with the passcode brought no X-Subject-Token to go on with")
	}
	source.Account.Token, source.Account.Password, source.Account.Passcode = token.ID, "", ""
	return source, nil
}

// minTokenLife is ample for a run, and for the removal of what it created.
const minTokenLife = 5 * time.Minute

// checkTokenLasts stops a run whose one token would expire on the way, since the server would get the blame.
func checkTokenLasts(source account.Source, token login.Token) error {
	if !source.Account.DependsOnOneToken() || token.Lifetime <= 0 || token.Lifetime >= minTokenLife {
		return nil
	}
	return fmt.Errorf("the run would depend on one token, which ends in %s and must last %s; get a new one, or log in by password or "+
		"application credential", token.Lifetime.Round(time.Second), minTokenLife)
}

// announceLogin says whose the operator's token is, in the server's names where it gave them.
func announceLogin(console *reports.Console, source account.Source, token login.Token) {
	who := source.Account
	var methods []string
	for _, method := range who.Methods() {
		methods = append(methods, strings.ReplaceAll(string(method), "_", " "))
	}
	user := who.String()
	if name := token.User.Or(who.User); !name.IsZero() {
		user = inDomain("user", name, token.User.Domain.Or(who.UserDomain))
	}
	scope := "no scope"
	switch project := token.Project.Or(who.Project); {
	case who.System:
		scope = "the system scope"
	case !who.Domain.IsZero():
		scope = "the scope domain " + who.Domain.String()
	case !project.IsZero():
		scope = "the scope " + inDomain("project", project, token.Project.Domain.Or(who.ProjectDomain))
	}
	console.Notef("Logged in as %s, with %s, by %s, from %s", user, scope, strings.Join(methods, " and "), source.Origin)
	if len(source.Ignored) > 0 {
		console.Notef("Not used for the login: %s", strings.Join(source.Ignored, "; "))
	}
}

func inDomain(kind string, entity, domain account.Ref) string {
	if domain.IsZero() {
		return fmt.Sprintf("%s %s", kind, entity)
	}
	return fmt.Sprintf("%s %s in %s", kind, entity, domain)
}
