package account

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"regexp"

	"github.com/gophercloud/gophercloud/v2/openstack/config/clouds"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
)

// quotedValue matches where the YAML parser quotes the file, which may be at a password.
var quotedValue = regexp.MustCompile("`[^`]*` ?|'[^']*' ?")

// FromCloud reads one entry of clouds.yaml, with secure.yaml, from the places where OpenStack's clients look.
func FromCloud(name string) (Source, error) {
	source, err := parseCloud(name)
	if err == nil {
		source.Account, err = source.Account.Completed()
	}
	if err != nil {
		return Source{}, fmt.Errorf("cannot use cloud %q: %s; check clouds.yaml, or name it in OS_CLIENT_CONFIG_FILE",
			name, quotedValue.ReplaceAllString(err.Error(), ""))
	}
	return source, nil
}

func parseCloud(name string) (source Source, err error) {
	defer func() {
		if recover() != nil { // gophercloud follows a nil pointer
			err = errors.New("it has no auth section")
		}
	}()
	options, _, config, err := clouds.Parse(clouds.WithCloudName(name))
	if err != nil {
		return Source{}, err
	}
	account := Account{
		User:       Ref{ID: options.UserID, Name: options.Username},
		UserDomain: Ref{ID: options.DomainID, Name: options.DomainName},
		// The file that a dashboard hands out has no password.
		Password:                    fixtures.Secret(cmp.Or(options.Password, os.Getenv("OS_PASSWORD"))),
		ApplicationCredential:       Ref{ID: options.ApplicationCredentialID, Name: options.ApplicationCredentialName},
		ApplicationCredentialSecret: fixtures.Secret(options.ApplicationCredentialSecret),
		Project:                     Ref{ID: options.TenantID, Name: options.TenantName},
	}
	if scope := options.Scope; scope != nil {
		account.System = scope.System
		if domain := (Ref{ID: scope.DomainID, Name: scope.DomainName}); account.Project.IsZero() {
			account.Domain = domain
		} else {
			account.ProjectDomain = domain
		}
	}
	return Source{Account: account, Origin: fmt.Sprintf("cloud %q", name), URL: options.IdentityEndpoint, TLS: config}, nil
}
