package login

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/account"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/transport"
)

// Namings returns the ways to log a user of the world in: by names and by ids. That only one of them works is for the
// specs to say. The project may be empty.
func Namings(world *fixtures.World, user fixtures.User, project fixtures.ID) []account.Account {
	domainName := func(id fixtures.ID) account.Ref {
		i := slices.IndexFunc(world.Domains, func(domain fixtures.Domain) bool { return domain.ID == id })
		return account.Ref{Name: world.Domains[i].Name}
	}
	names, ids := account.Of(user), account.Of(user)
	names.UserDomain, ids.User.ID = domainName(user.Domain), string(user.ID)
	if i := slices.IndexFunc(world.Projects, func(p fixtures.Project) bool { return p.ID == project }); i >= 0 {
		entry := world.Projects[i]
		names.Project.Name, names.ProjectDomain = entry.Name, domainName(entry.Domain)
		ids.Project.ID = string(entry.ID)
	}
	return []account.Account{names, ids}
}

// LoginAny tries the namings of one account until one works, and otherwise returns the first error.
func (s Server) LoginAny(ctx context.Context, api API, namings []account.Account) (Token, error) {
	var (
		first error
		sent  []auth[v2Auth]
	)
	for _, who := range namings {
		if api == V2 && slices.Contains(sent, v2Request(who)) { // v2.0 has no domains, and no user ids
			continue
		}
		sent = append(sent, v2Request(who))
		token, err := s.Login(ctx, api, who)
		if failure, ok := errors.AsType[*Failure](err); !ok || !failure.mayBeTheNaming() {
			return token, err
		}
		first = cmp.Or(first, err)
	}
	return Token{}, first
}

func (f *Failure) mayBeTheNaming() bool {
	status := f.Reply.Status
	return status >= http.StatusBadRequest && !transport.IsBusy(status) && !f.Reply.IsWebPage() && !f.Explained()
}
