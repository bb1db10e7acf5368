package container

import (
	"errors"
	"strings"
	"time"

	"github.com/testcontainers/testcontainers-go"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

const (
	envControlToken  = "FAKE_KEYSTONE_CONTROL_TOKEN"
	envDialect       = "FAKE_KEYSTONE_DIALECT"
	envFixtures      = "FAKE_KEYSTONE_FIXTURES"
	envPrefix        = "FAKE_KEYSTONE_PREFIX"
	envQuirk         = "FAKE_KEYSTONE_QUIRK"
	envTokenLifetime = "FAKE_KEYSTONE_TOKEN_LIFETIME"

	fixturesFile = "/fixtures.yaml"
)

// WithDialect chooses the APIs that the fake serves.
func WithDialect(dialect fakeserver.Dialect) testcontainers.CustomizeRequestOption {
	return setEnv(envDialect, string(dialect))
}

// WithFixtures chooses the world: "starter", which is the default, "devstack", "conformance", or a file on the host.
func WithFixtures(source string) testcontainers.CustomizeRequestOption {
	if fixtures.IsBuiltIn(source) {
		return setEnv(envFixtures, source)
	}
	return func(req *testcontainers.GenericContainerRequest) error {
		// Checked here, a mistake is reported under the file's own name.
		if _, err := fixtures.Load(source); err != nil {
			return err
		}
		file := testcontainers.ContainerFile{HostFilePath: source, ContainerFilePath: fixturesFile, FileMode: 0o644}
		return errors.Join(testcontainers.WithFiles(file)(req), setEnv(envFixtures, fixturesFile)(req))
	}
}

// WithTokenLifetime replaces the dialect's lifetime: one hour for OpenStack, twelve for HP.
func WithTokenLifetime(d time.Duration) testcontainers.CustomizeRequestOption {
	return setEnv(envTokenLifetime, d.String())
}

// WithControlToken replaces the random bearer token of the control routes. An empty one closes them.
func WithControlToken(token string) testcontainers.CustomizeRequestOption {
	return setEnv(envControlToken, token)
}

// WithPrefix serves every route below a path such as "/identity".
func WithPrefix(prefix string) testcontainers.CustomizeRequestOption {
	return setEnv(envPrefix, prefix)
}

// WithQuirks starts the fake with these quirks on.
func WithQuirks(quirks ...fakeserver.Quirk) testcontainers.CustomizeRequestOption {
	return func(req *testcontainers.GenericContainerRequest) error {
		list := req.Env[envQuirk]
		for _, quirk := range quirks {
			list += "," + string(quirk)
		}
		return setEnv(envQuirk, strings.TrimPrefix(list, ","))(req)
	}
}

func setEnv(name, value string) testcontainers.CustomizeRequestOption {
	return testcontainers.WithEnv(map[string]string{name: value})
}
