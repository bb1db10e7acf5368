package main

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"fmt"
	"log/slog"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"time"
)

// certificate returns nil for plain HTTP.
func (f *flags) certificate() (*tls.Certificate, error) {
	if f.selfSigned() {
		return selfSign(f.hostNames())
	}
	if f.tlsCert == "" {
		return nil, nil
	}
	certificate, err := tls.LoadX509KeyPair(f.tlsCert, f.tlsKey)
	if err != nil {
		return nil, fmt.Errorf("--tls-cert and --tls-key: %w", err)
	}
	return &certificate, nil
}

// hostNames returns the names under which clients are likely to reach the fake.
func (f *flags) hostNames() []string {
	names := []string{"localhost", "127.0.0.1", "::1"}
	if host, _, _ := net.SplitHostPort(f.listen); host != "" {
		names = append(names, host)
	}
	if public, err := url.Parse(f.publicURL); err == nil && public.Hostname() != "" {
		names = append(names, public.Hostname())
	}
	return names
}

// selfSign makes a certificate that can vouch for nothing but itself, so trusting it is harmless.
func selfSign(names []string) (*tls.Certificate, error) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return nil, err
	}
	template := &x509.Certificate{
		Subject:     pkix.Name{CommonName: "fake-keystone"},
		NotBefore:   time.Now().Add(-time.Hour),
		NotAfter:    time.Now().AddDate(1, 0, 0),
		KeyUsage:    x509.KeyUsageDigitalSignature,
		ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth},
	}
	for _, name := range names {
		if ip := net.ParseIP(name); ip != nil {
			template.IPAddresses = append(template.IPAddresses, ip)
		} else {
			template.DNSNames = append(template.DNSNames, name)
		}
	}
	der, err := x509.CreateCertificate(rand.Reader, template, template, &key.PublicKey, key)
	if err != nil {
		return nil, fmt.Errorf("making a certificate: %w", err)
	}
	return &tls.Certificate{Certificate: [][]byte{der}, PrivateKey: key}, nil
}

// reserveCAFile returns the absolute path that the self-signed certificate will have, or nothing.
func (f *flags) reserveCAFile(logger *slog.Logger) (string, error) {
	if !f.selfSigned() {
		return "", nil
	}
	if f.tlsCAOut != "" {
		return filepath.Abs(f.tlsCAOut)
	}
	file, err := os.CreateTemp("", "fake-keystone-*.pem")
	if err != nil { // a container may have nowhere to write
		logger.Warn("the certificate was not saved: choose a file with --tls-ca-out", "reason", err)
		return "", nil
	}
	file.Close()
	return filepath.Abs(file.Name())
}

// saveCertificate writes the public part, for clients to trust.
func saveCertificate(certificate *tls.Certificate, path string) error {
	return os.WriteFile(path, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate.Certificate[0]}), 0o644)
}
