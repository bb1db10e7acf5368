package preflight

import (
	"context"
	"fmt"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/account"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/admin"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/login"
)

// The personas that the runner itself knows.
const (
	memberName = "conformance-member"
	adminName  = "conformance-admin"
	// SwitchedName is the name of the user, the project and the domain that checks disable.
	SwitchedName = "conformance-switched"
)

func findUser(world *fixtures.World, name string) (fixtures.User, bool) {
	return find(world.Users, func(user fixtures.User) bool { return user.Name == name })
}

func find[Entry any](entries []Entry, matches func(Entry) bool) (entry Entry, found bool) {
	if i := slices.IndexFunc(entries, matches); i >= 0 {
		return entries[i], true
	}
	return entry, false
}

// CheckPersonas refuses a world that is not the conformance world at all.
func CheckPersonas(world *fixtures.World) error {
	if _, ok := findUser(world, memberName); !ok {
		return fmt.Errorf("the fixtures have no user %s; start from what `keystone-conformance fixtures` prints", memberName)
	}
	return nil
}

// AdminOf returns a session of the world's administrator that can use the v3 admin API, or nil. The suffix is that
// of the world's names.
func AdminOf(ctx context.Context, server login.Server, adminRoot string, world *fixtures.World, suffix string) *admin.Session {
	user, _ := findUser(world, adminName+suffix)
	// Where the policy enforces scopes, only one of the grants may do.
	for _, grant := range user.Roles {
		if grant.Project == "" && !grant.System {
			continue
		}
		namings := login.Namings(world, user, grant.Project)
		for i := range namings {
			namings[i].System = grant.System
		}
		session := admin.NewSession(server, adminRoot, namings...)
		if token, err := session.Login(ctx); err != nil || token.InAuthHeader {
			return nil
		}
		if _, err := session.FindByName(ctx, admin.Domain, world.Domains[0].Name); err == nil {
			return session
		}
	}
	return nil
}

// Loaded visits as the member of a world that the operator says the server holds. The world must have passed
// CheckPersonas.
func Loaded(world *fixtures.World) Visitor {
	user, _ := findUser(world, memberName)
	return &member{namings: login.Namings(world, user, ""), advice: loadAdvice, prefix: notLoaded}
}

// Provisioned visits as the member of a world that this run has just created. With outsideDefault, a domain of the
// run's own stands in for the default one.
func Provisioned(world *fixtures.World, suffix string, outsideDefault bool) Visitor {
	user, _ := findUser(world, memberName+suffix)
	return &member{
		namings: login.Namings(world, user, ""), outsideDefault: outsideDefault,
		advice: "the run has just created that user, so see the server's log",
	}
}

const (
	notLoaded  = "the fixtures are not loaded: "
	loadAdvice = "load what `keystone-conformance fixtures` prints, or use --provision"
)

type member struct {
	namings        []account.Account
	outsideDefault bool
	// prefix and advice go around the error of a refused login.
	prefix, advice string
}

func (m *member) mayTryAgain() bool { return true }

func (m *member) login(ctx context.Context, server login.Server, api login.API) (login.Token, error) {
	token, err := server.LoginAny(ctx, api, m.namings)
	switch {
	case !isRefusal(err):
		return token, err
	case api == login.V2 && m.outsideDefault:
		return token, nil // The refusal shows that v2.0 is there. The specs skip what needs a login.
	case isExplained(err):
		return token, err
	}
	return token, fmt.Errorf("%s%w; %s", m.prefix, err, m.advice)
}
