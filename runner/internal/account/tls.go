package account

import (
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/runner/internal/transport"
)

func (r *reader) readTLS() (transport.TLS, error) {
	verify := r.top.get("verify")
	security := transport.TLS{Insecure: strings.EqualFold(r.top.get("insecure").trimmed(), "true") || verify.kind != null && !verify.isSet()}
	if verify.kind != text { // text is the path of a CA file
		verify = value{}
	}
	authority := firstSet(r.top.get("cacert"), verify, variable("REQUESTS_CA_BUNDLE"), variable("CURL_CA_BUNDLE"))
	for path, v := range map[*string]value{&security.CAFile: authority, &security.CertFile: r.top.get("cert"), &security.KeyFile: r.top.get("key")} {
		filled, err := r.fill(v)
		if err != nil {
			return security, err
		}
		if filled.isSet() {
			*path = expandHome(filled.trimmed())
		}
	}
	if security.CertFile == "" {
		r.ignoreOnTop("key")
		security.KeyFile = ""
	}
	return security, nil
}

// TLSConfig lays the operator's flags over the source's settings. Like the openstack command, it opens the source's
// CA file only if a certificate will be checked with it.
func (s Source) TLSConfig(flags transport.TLS, urls ...string) (*tls.Config, error) {
	own, base := s.TLS, &tls.Config{}
	if own.Insecure || flags.Insecure || flags.CAFile != "" || !strings.Contains(strings.Join(urls, " "), "https://") {
		own.CAFile = ""
	}
	if flags.CertFile != "" {
		own.CertFile, own.KeyFile = "", ""
	}
	if entries, err := os.ReadDir(own.CAFile); err == nil {
		base.RootCAs = x509.NewCertPool()
		for _, entry := range entries {
			pem, _ := os.ReadFile(filepath.Join(own.CAFile, entry.Name())) // the folder may hold anything else too
			base.RootCAs.AppendCertsFromPEM(pem)
		}
		own.CAFile = ""
	}
	config, err := own.Over(base)
	if err != nil {
		return nil, fmt.Errorf("%w; see cacert, verify, cert and key in %s", err, s.Origin)
	}
	return flags.Over(config)
}
