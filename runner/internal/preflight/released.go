package preflight

import (
	"context"
	_ "embed"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/login"
)

//go:embed released-world.yaml
var releasedFile []byte

// newcomersTried is enough that no single flaw of a server refuses them all.
const newcomersTried = 3

// ReleasedWorld returns the conformance world of the first release if the server seems to hold that one, since it
// refuses the users who have been added. Otherwise it returns nil.
func ReleasedWorld(ctx context.Context, server login.Server, profiles []reports.Profile) (*fixtures.World, error) {
	released, err := fixtures.Parse("the first release's world", releasedFile)
	if err != nil {
		return nil, err
	}
	current := fixtures.Conformance()
	if !slices.ContainsFunc(profiles, IsHP) {
		current = current.ForOpenStack()
	}
	newcomers := slices.DeleteFunc(slices.Clone(current.Users), func(user fixtures.User) bool {
		_, known := findUser(released, user.Name)
		return known || user.Disabled || user.Domain != fixtures.DefaultDomain || len(user.MultiFactorRules) > 0
	})
	if len(newcomers) == 0 {
		return nil, nil
	}
	for _, user := range newcomers[:min(len(newcomers), newcomersTried)] {
		if _, err := server.LoginAny(ctx, apiOf(profiles[0]), login.Namings(current, user, "")); !isRefusal(err) {
			return nil, nil
		}
	}
	return released, nil
}
