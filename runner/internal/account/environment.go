package account

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strconv"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/transport"
)

// ErrNone says that the environment holds no account at all.
var ErrNone = errors.New("no account is given")

// FromEnvironment reads the variables that an openrc file sets, or else the cloud that OS_CLOUD names. Gophercloud's
// reader is not used here because it knows neither OS_USER_DOMAIN_NAME nor OS_PROJECT_DOMAIN_NAME.
func FromEnvironment() (Source, error) {
	domain := envRef("OS_DOMAIN")
	fallbackDomain := domain.Or(Ref{ID: os.Getenv("OS_DEFAULT_DOMAIN")})
	account := Account{
		User:                        Ref{ID: cmp.Or(os.Getenv("OS_USER_ID"), os.Getenv("OS_USERID")), Name: os.Getenv("OS_USERNAME")},
		UserDomain:                  envRef("OS_USER_DOMAIN").Or(fallbackDomain),
		Password:                    fixtures.Secret(os.Getenv("OS_PASSWORD")),
		ApplicationCredential:       envRef("OS_APPLICATION_CREDENTIAL"),
		ApplicationCredentialSecret: fixtures.Secret(os.Getenv("OS_APPLICATION_CREDENTIAL_SECRET")),
		Project:                     envRef("OS_PROJECT").Or(envRef("OS_TENANT")),
		ProjectDomain:               envRef("OS_PROJECT_DOMAIN").Or(fallbackDomain),
		Domain:                      domain,
		System:                      os.Getenv("OS_SYSTEM_SCOPE") != "",
	}
	if account.User.IsZero() && !account.UsesApplicationCredential() {
		if cloud := os.Getenv("OS_CLOUD"); cloud != "" {
			return FromCloud(cloud)
		}
		return Source{}, ErrNone
	}
	account, err := account.Completed()
	if err != nil {
		return Source{}, fmt.Errorf("the OS_* variables are incomplete: %w; source the whole openrc file", err)
	}
	source, err := Surroundings()
	source.Account = account
	return source, err
}

// Surroundings reads what the environment says of the server, and no account.
func Surroundings() (Source, error) {
	insecure, _ := strconv.ParseBool(os.Getenv("OS_INSECURE")) // anything but a clear yes keeps verification on
	config, err := transport.TLS{
		CAFile: os.Getenv("OS_CACERT"), CertFile: os.Getenv("OS_CERT"), KeyFile: os.Getenv("OS_KEY"), Insecure: insecure,
	}.Over(nil)
	if err != nil {
		return Source{}, fmt.Errorf("OS_CACERT, OS_CERT or OS_KEY: %w", err)
	}
	return Source{Origin: "the OS_* variables", URL: os.Getenv("OS_AUTH_URL"), TLS: config}, nil
}

func envRef(prefix string) Ref {
	return Ref{ID: os.Getenv(prefix + "_ID"), Name: os.Getenv(prefix + "_NAME")}
}
