package config

import (
	"errors"
	"net/url"
	"regexp"
	"strings"
)

var versionSuffix = regexp.MustCompile(`/v(2\.0|3(\.\d+)?)$`)

// RootURL checks a server's URL and takes its version and trailing slashes off. The error does not quote the URL,
// which may hold a password.
func RootURL(raw string) (string, error) {
	parsed, err := url.Parse(strings.TrimSpace(raw))
	switch {
	case err != nil || parsed.Hostname() == "" || parsed.Scheme != "http" && parsed.Scheme != "https":
		return "", errors.New("must look like https://host:5000 or http://host/prefix")
	case parsed.User != nil:
		return "", errors.New("must not hold a user name or password")
	case parsed.RawQuery != "" || parsed.Fragment != "":
		return "", errors.New("must not have a query or a fragment")
	}
	path := versionSuffix.ReplaceAllString(strings.TrimRight(parsed.EscapedPath(), "/"), "")
	return parsed.Scheme + "://" + parsed.Host + path, nil
}

// ControlURL returns the prefix of the control routes, which may have been given as a path under the server's root.
func (s *Settings) ControlURL(root string) string {
	prefix := strings.TrimRight(s.Control.URL, "/")
	if strings.HasPrefix(prefix, "/") {
		return root + prefix
	}
	return prefix
}
