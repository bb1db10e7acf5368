package config

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/fixtures"
	"github.com/keystone-conformance/keystone-conformance/runner/internal/account"
)

// controlTokenVariable keeps the control token off the command line.
const controlTokenVariable = "KEYSTONE_CONFORMANCE_CONTROL_TOKEN"

// secretIn reads a variable, less the carriage return that a script saved on Windows leaves.
func secretIn(variable string) fixtures.Secret {
	return fixtures.Secret(strings.TrimRight(os.Getenv(variable), "\r"))
}

// secret returns the value itself, or else that of the variable which the key names.
func secret(value fixtures.Secret, key, variable string) (fixtures.Secret, error) {
	if value != "" || variable == "" {
		return value, nil
	}
	if value = secretIn(variable); value == "" {
		// The name is not quoted, in case the secret itself was put there.
		return "", fmt.Errorf("the environment variable that %s names is not set; export it", key)
	}
	return value, nil
}

// ControlToken returns the bearer token of the control URL, if there is one.
func (s *Settings) ControlToken() (fixtures.Secret, error) {
	if s.Control.Token == "" && s.Control.TokenEnv == "" {
		return secretIn(controlTokenVariable), nil
	}
	return secret(s.Control.Token, "control.token_env", s.Control.TokenEnv)
}

// ImageEnv returns the container's environment.
func (s *Settings) ImageEnv() (map[string]string, error) {
	env := map[string]string{}
	for _, item := range s.Image.Env {
		name, value, found := strings.Cut(item, "=")
		if !found {
			if value, found = os.LookupEnv(name); !found {
				return nil, fmt.Errorf("the image is to get the variable %s, which is not set; export it", name)
			}
		}
		env[name] = value
	}
	return env, nil
}

// FindAccount returns the operator's account: from the named cloud, or the target file, or else the environment.
// The error is account.ErrNone if there is none.
func (s *Settings) FindAccount() (account.Source, error) {
	switch {
	case s.OSCloud != "":
		return account.FromCloud(s.OSCloud)
	case s.Account == Account{}:
		return account.FromEnvironment()
	}
	a := s.Account
	password, passwordErr := secret(a.Password, "account.password_env", a.PasswordEnv)
	credentialSecret, secretErr := secret(a.ApplicationCredentialSecret,
		"account.application_credential_secret_env", a.ApplicationCredentialSecretEnv)
	if err := errors.Join(passwordErr, secretErr); err != nil {
		return account.Source{}, err
	}
	who, err := account.Account{
		User: account.Ref{Name: a.Username}, UserDomain: account.Ref{Name: a.UserDomainName}, Password: password,
		Project: account.Ref{Name: a.ProjectName}, ProjectDomain: account.Ref{Name: a.ProjectDomainName},
		ApplicationCredential: account.Ref{ID: a.ApplicationCredentialID}, ApplicationCredentialSecret: credentialSecret,
	}.Completed()
	if err != nil {
		return account.Source{}, fmt.Errorf("the account in %s is incomplete: %w", s.TargetFile, err)
	}
	return account.Source{Account: who, Origin: s.TargetFile}, nil
}

var secretName = regexp.MustCompile(`(?i)pass|pwd|secret|token$|key$|credential`)

// LooksSecret reports whether the name of an environment variable suggests that its value is a secret.
func LooksSecret(variable string) bool { return secretName.MatchString(variable) }
