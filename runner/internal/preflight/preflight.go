// Package preflight tells a mistake in the set-up from a server that does not conform, and finds out which profiles
// a server speaks. All it asks of a server is that it logs someone in.
package preflight

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"

	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/login"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/rest"
)

// Findings is what the preflight learnt.
type Findings struct {
	// Profiles are those that were asked for, or else those that were detected.
	Profiles []reports.Profile
	// Token comes from the first login that worked.
	Token login.Token
}

// Visitor is whoever the preflight logs in as.
type Visitor interface {
	login(ctx context.Context, server login.Server, api login.API) (login.Token, error)
	// mayTryAgain reports whether another API may be tried after a refusal.
	mayTryAgain() bool
}

// errCannot says that the visitor has no way to log in through an API.
var errCannot = errors.New("the account cannot log in through v2.0, which needs a password and a user name in the default domain")

// Check logs in through each API that the profiles need. With no profiles, it tries both APIs.
func Check(ctx context.Context, server login.Server, visitor Visitor, profiles []reports.Profile) (Findings, error) {
	if len(profiles) == 0 {
		return detect(ctx, server, visitor)
	}
	findings := Findings{Profiles: profiles}
	for _, api := range []login.API{login.V3, login.V2} {
		i := slices.IndexFunc(profiles, func(profile reports.Profile) bool { return apiOf(profile) == api })
		if i < 0 {
			continue
		}
		token, err := visitor.login(ctx, server, api)
		if failure, ok := errors.AsType[*login.Failure](err); ok && failure.Absent() {
			return findings, fmt.Errorf("%w; or leave out the profile %s if the server has no %s API", err, profiles[i], api)
		}
		if err != nil {
			return findings, err
		}
		if findings.Token.ID == "" {
			findings.Token = token
		}
	}
	return findings, nil
}

func apiOf(profile reports.Profile) login.API {
	if profile == reports.OpenStackV2 || profile == reports.HPV2 {
		return login.V2
	}
	return login.V3
}

// IsHP reports whether the profile is one of HP's.
func IsHP(profile reports.Profile) bool { return profile == reports.HPV2 || profile == reports.HPV3 }

func detect(ctx context.Context, server login.Server, visitor Visitor) (Findings, error) {
	v3, v3Err := visitor.login(ctx, server, login.V3)
	failure, answered := errors.AsType[*login.Failure](v3Err)
	if v3Err != nil && (!answered || failure.Refused() && !visitor.mayTryAgain()) {
		return Findings{}, v3Err
	}
	v2, v2Err := visitor.login(ctx, server, login.V2)
	switch {
	case ctx.Err() != nil:
		return Findings{}, ctx.Err()
	case v3Err == nil && v2Err == nil && v3.InAuthHeader:
		return Findings{[]reports.Profile{reports.HPV2, reports.HPV3}, v3}, nil
	case v3Err == nil && v2Err == nil:
		return Findings{[]reports.Profile{reports.OpenStackV3, reports.OpenStackV2}, v3}, nil
	case v3Err == nil && v3.InAuthHeader:
		return Findings{[]reports.Profile{reports.HPV3}, v3}, nil
	case v3Err == nil:
		return Findings{[]reports.Profile{reports.OpenStackV3}, v3}, nil
	case v2Err == nil && hasHPExtension(ctx, server):
		return Findings{[]reports.Profile{reports.HPV2}, v2}, nil
	case v2Err == nil:
		return Findings{[]reports.Profile{reports.OpenStackV2}, v2}, nil
	}
	if v2Failure, ok := errors.AsType[*login.Failure](v2Err); ok && failure.Absent() && !v2Failure.Absent() {
		return Findings{}, v2Err
	}
	if failure.Absent() && errors.Is(v2Err, errCannot) && HasV2(ctx, server) {
		return Findings{}, fmt.Errorf("the server has v2.0 alone, and %w", v2Err)
	}
	return Findings{}, v3Err
}

// HasV2 sends an empty login, which only a server with v2.0 finds malformed or refuses.
func HasV2(ctx context.Context, server login.Server) bool {
	reply, err := server.Client.Do(ctx, rest.Request{Method: http.MethodPost, URL: server.Root + "/v2.0/tokens", Body: struct{}{}})
	return err == nil && !reply.IsWebPage() && (reply.Status == http.StatusBadRequest || reply.Status == http.StatusUnauthorized)
}

// hasHPExtension sends an empty request to a route that only HP's service has, and so only it finds malformed.
func hasHPExtension(ctx context.Context, server login.Server) bool {
	reply, err := server.Client.Do(ctx, rest.Request{
		Method: http.MethodPost, URL: server.Root + "/v2.0/HP-IDM/v1.0/ec2tokens", Body: struct{}{},
	})
	return err == nil && reply.Status == http.StatusBadRequest
}
