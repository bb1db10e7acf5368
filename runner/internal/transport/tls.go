package transport

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"os"
)

// TLS names the files and the choice that secure the connection.
type TLS struct {
	CAFile   string
	CertFile string
	// KeyFile may be empty when CertFile holds the key too.
	KeyFile  string
	Insecure bool
}

// Over returns base, which may be nil, with these settings laid over it.
func (t TLS) Over(base *tls.Config) (*tls.Config, error) {
	config := &tls.Config{}
	if base != nil {
		config = base.Clone()
	}
	config.InsecureSkipVerify = config.InsecureSkipVerify || t.Insecure
	if t.CAFile != "" {
		pem, err := os.ReadFile(t.CAFile)
		if err != nil {
			return nil, fmt.Errorf("cannot read the CA file: %w", err)
		}
		config.RootCAs = x509.NewCertPool()
		if !config.RootCAs.AppendCertsFromPEM(pem) {
			return nil, fmt.Errorf("the CA file %s holds no certificate; it must be in PEM form", t.CAFile)
		}
	}
	if t.CertFile == "" {
		if t.KeyFile != "" {
			return nil, errors.New("a client key is given without its certificate; add --cert")
		}
		return config, nil
	}
	if t.KeyFile == "" {
		t.KeyFile = t.CertFile
	}
	certificate, err := tls.LoadX509KeyPair(t.CertFile, t.KeyFile)
	if err != nil {
		return nil, fmt.Errorf("cannot load the client certificate %s: %w; check --cert and --key", t.CertFile, err)
	}
	config.Certificates = []tls.Certificate{certificate}
	return config, nil
}
