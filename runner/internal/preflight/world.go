package preflight

import (
	"context"
	"fmt"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/account"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/login"
)

// The personas that the runner itself logs in as.
const (
	memberName   = "conformance-member"
	adminName    = "conformance-admin"
	strangerName = "conformance-stranger"
)

func findUser(world *fixtures.World, name string) (fixtures.User, bool) {
	i := slices.IndexFunc(world.Users, func(user fixtures.User) bool { return user.Name == name })
	if i < 0 {
		return fixtures.User{}, false
	}
	return world.Users[i], true
}

// CheckPersonas refuses a world that is not the conformance world at all.
func CheckPersonas(world *fixtures.World) error {
	if _, ok := findUser(world, memberName); !ok {
		return fmt.Errorf("the fixtures have no user %s; start from what `keystone-conformance fixtures` prints", memberName)
	}
	return nil
}

// AdminOf returns the account of the world's administrator, scoped to their project.
func AdminOf(world *fixtures.World) (account.Account, bool) {
	user, _ := findUser(world, adminName)
	for _, grant := range user.Roles {
		if grant.Project != "" {
			who := byID(user)
			who.Project.ID = string(grant.Project)
			return who, true
		}
	}
	return account.Account{}, false
}

// Loaded visits as the users of a world that the operator says the server holds, and checks that it does. The world
// must have passed CheckPersonas.
func Loaded(world *fixtures.World) Visitor {
	visitor := &personas{}
	for _, name := range []string{memberName, adminName, strangerName} {
		if user, ok := findUser(world, name); ok {
			visitor.users = append(visitor.users, user)
		}
	}
	return visitor
}

// Provisioned visits as the member of a world that this run has just created.
func Provisioned(world *fixtures.World, suffix string) Visitor {
	member, _ := findUser(world, memberName+suffix)
	return &personas{users: []fixtures.User{member}, provisioned: true}
}

type personas struct {
	users       []fixtures.User
	provisioned bool
}

func (p *personas) mayTryAgain() bool { return true }

func (p *personas) login(ctx context.Context, server login.Server, api login.API) (first login.Token, err error) {
	for i, user := range p.users {
		token, err := loginSomehow(ctx, server, api, user)
		switch {
		case isRefusal(err) && p.provisioned:
			return token, fmt.Errorf("%w; the run has just created that user, so see the server's log", err)
		case isRefusal(err):
			return token, fmt.Errorf("the fixtures are not loaded: %w; load what `keystone-conformance fixtures` prints, "+
				"or use --provision", err)
		case i == 0 && err != nil:
			return token, err
		case i == 0:
			first = token
		}
	}
	if member := p.users[0]; api == login.V3 && first.User.ID != "" && first.User.ID != string(member.ID) {
		// Either the server reports a wrong id, which is for the specs to say, or the file has one.
		if _, err := server.Login(ctx, api, byID(member)); isRefusal(err) {
			return first, fmt.Errorf("the fixtures give %s the id %s, but the server's is %.80q; put the server's ids in "+
				"a copy of `keystone-conformance fixtures` and pass it to --fixtures", member.Name, member.ID, first.User.ID)
		}
	}
	p.users = p.users[:1] // they need checking only once
	return first, nil
}

// loginSomehow tries the user's name and then their id. That only one of them works is for the specs to say.
func loginSomehow(ctx context.Context, server login.Server, api login.API, user fixtures.User) (login.Token, error) {
	token, err := server.Login(ctx, api, account.Of(user))
	if api == login.V3 && isRefusal(err) {
		if token, err := server.Login(ctx, api, byID(user)); err == nil {
			return token, nil
		}
	}
	return token, err
}

func byID(user fixtures.User) account.Account {
	who := account.Of(user)
	who.User.ID = string(user.ID)
	return who
}
