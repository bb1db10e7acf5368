package run

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/runner/internal/account"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/config"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/image"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/preflight"
	"github.com/keystone-conformance/keystone-conformance/specs/target"
)

// setUpServer gets a server of the operator's ready for the specs.
func (r *run) setUpServer(ctx context.Context) ([]subject, error) {
	s := r.settings
	if s.Provision && slices.ContainsFunc(s.Profiles, preflight.IsHP) {
		return nil, errHPHasNoAdminAPI
	}
	source, err := r.findAccount()
	if err != nil {
		return nil, err
	}
	url := s.URL
	if s.Image.Name != "" {
		if url, err = r.startImage(ctx); err != nil {
			return nil, err
		}
	}
	server, err := connect(s, url, source, r.secrets)
	if err != nil {
		return nil, err
	}
	r.record.Target.URL = server.Root
	r.teardown = append(r.teardown, func(context.Context) error {
		if note := server.transport.RateLimitNote(); note != "" {
			r.notef("%s", note)
		}
		return nil
	})

	useAccounts := r.useOwnAccount
	if s.Provision {
		useAccounts = r.useProvisioning
	} else if s.Fixtures != "" {
		useAccounts = r.useFixtures
	}
	t := r.targetAt(server)
	accounts, err := useAccounts(ctx, server, &t)
	if err != nil {
		return nil, err
	}
	err = r.addControls(ctx, server, accounts, &t)
	if s.Fixtures != "" {
		// A wrong id also breaks a control, and is then the cause to name.
		err = cmp.Or(r.compareFixtures(ctx, server, &accounts, &t), err)
	}
	if err != nil {
		return nil, err
	}
	r.announce(server, accounts)
	return []subject{{t, accounts.Profiles}}, nil
}

func (r *run) findAccount() (account.Source, error) {
	s := r.settings
	if s.Fixtures != "" && s.OSCloud == "" {
		return account.Surroundings()
	}
	source, err := s.FindAccount()
	switch {
	case errors.Is(err, account.ErrNone) && s.Provision:
		err = errors.New("--provision needs an admin account; source its openrc file, or use --os-cloud")
	case errors.Is(err, account.ErrNone):
		err = fmt.Errorf("%w; source an openrc file, use --os-cloud, or use --fixtures if the server holds the conformance world", err)
	}
	return source, err
}

func (r *run) startImage(ctx context.Context) (url string, err error) {
	env, err := r.settings.ImageEnv()
	if err != nil {
		return "", err
	}
	i := r.settings.Image
	r.record.Target.Description = "the image " + i.Name
	r.console.Notef("Starting the image %s", i.Name)
	container, err := image.Start(ctx, image.Options{
		Name: i.Name, Port: i.Port, Env: env,
		Path: strings.TrimRight(i.Path, "/"), ReadyPath: i.ReadyPath, ReadyTimeout: i.ReadyTimeout,
	})
	if container == nil {
		return "", err
	}
	r.teardown = append(r.teardown, func(context.Context) error {
		r.record.ContainerLog = container.Log()
		return container.Remove()
	})
	return container.URL, err
}

func (r *run) targetAt(server connection) target.Target {
	return target.Target{
		URL: server.Root, AdminURL: server.adminRoot,
		Transport: server.Client.Transport, Timeout: -1, // the transport's, which does not count its own waits
		TokenLifetime: r.settings.TokenLifetime, Features: r.settings.Features, Redactor: r.secrets,
	}
}

// announce comes after the set-up, so that a set-up that fails prints its one line and nothing else.
func (r *run) announce(server connection, accounts accounts) {
	r.console.Notef("Testing %s with %s", server.Root, accounts.description)
	if r.settings.Fixtures == "" {
		announceLogin(r.console, server.source, accounts.operator)
		if server.source.Account.DependsOnOneToken() {
			r.notef("Expiry is not checked, since the run depends on one token; log in by password or application credential for that")
		}
	}
	r.setting("accounts", "%s", accounts.description)
	if len(r.settings.Profiles) == 0 {
		r.notef("Detected %s; choose others with --profile", config.List(accounts.Profiles))
	}
	for _, note := range accounts.notes {
		r.notef("%s", note)
	}
	if server.adminRoot != server.Root {
		r.setting("admin URL", "%s", server.adminRoot)
	}
	if server.insecure {
		r.setting("server certificate", "not checked")
	}
	r.recordDeclarations()
}

func (r *run) recordDeclarations() {
	s := r.settings
	if s.TokenLifetime != 0 {
		r.setting("token lifetime", "%s (declared)", s.TokenLifetime)
	}
	for _, feature := range slices.Sorted(maps.Keys(s.Features)) {
		r.setting("feature "+string(feature), "%t (declared)", s.Features[feature])
	}
	if s.KnownFailures != "" {
		r.setting("known failures", "%s", s.KnownFailures)
	}
}
