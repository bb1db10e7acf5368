package main

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"io"
	"log"
	"net"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
)

// selfSigned saves a certificate for loopback as NAME.pem, with its key as NAME-key.pem.
func selfSigned(t *testing.T, shell *runtest.Shell, name string) tls.Certificate {
	t.Helper()
	public, private, _ := ed25519.GenerateKey(nil)
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, Subject: pkix.Name{CommonName: name}}
	der, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	if err != nil {
		t.Fatal(err)
	}
	key, _ := x509.MarshalPKCS8PrivateKey(private)
	certificate, err := tls.LoadX509KeyPair(
		shell.Write(name+".pem", "%s", pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der})),
		shell.Write(name+"-key.pem", "%s", pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})))
	if err != nil {
		t.Fatal(err)
	}
	return certificate
}

func serveTLS(t *testing.T, config *tls.Config) (url string) {
	t.Helper()
	server := httptest.NewUnstartedServer(loadedFake(t))
	server.TLS, server.Config.ErrorLog = config, log.New(io.Discard, "", 0)
	server.StartTLS()
	t.Cleanup(server.Close)
	return server.URL
}

func TestServerCertificate(t *testing.T) {
	t.Parallel()
	shell := runtest.NewShell(t, memberRC...)
	url := serveTLS(t, &tls.Config{Certificates: []tls.Certificate{selfSigned(t, shell, "server")}})
	selfSigned(t, shell, "other")
	run := func(flags ...string) *runtest.Outcome {
		return shell.Run(append([]string{"run", "--url", url, "--focus", oneCheck}, flags...)...)
	}
	run().Refuses("certificate", "--cacert", "--insecure")
	run("--cacert", "other.pem").Refuses("certificate", "--cacert")
	run("--cacert", "server-key.pem").Refuses("holds no certificate")
	run("--cacert", "missing.pem").Refuses("cannot read the CA file")
	equal(t, "with the CA", run("--cacert", "server.pem").Exits(0).Report().Setting("server certificate"), "")
	equal(t, "without a check", run("--insecure").Exits(0).Report().Setting("server certificate"), "not checked")
	run("--url", strings.Replace(url, "https", "http", 1)).Refuses("https://")

	runtest.NewShell(t, "OS_CACERT="+filepath.Join(shell.Dir, "server.pem")).
		Run("run", "--url", url, "--focus", oneCheck, "--fixtures", "conformance").Exits(0)
	for setting, status := range map[string]int{"cacert: server.pem": 0, "verify: false": 0, "verify: true": 2} {
		shell.Write("clouds.yaml", "clouds: {lab: {%s, auth: {auth_url: %q, username: conformance-member}}}", setting, url)
		shell.Run("run", "--os-cloud", "lab", "--focus", oneCheck).Exits(status)
	}
}

func TestClientCertificate(t *testing.T) {
	t.Parallel()
	shell := runtest.NewShell(t, memberRC...)
	clients := x509.NewCertPool()
	clients.AddCert(selfSigned(t, shell, "client").Leaf)
	url := serveTLS(t, &tls.Config{
		Certificates: []tls.Certificate{selfSigned(t, shell, "server")}, ClientAuth: tls.RequireAndVerifyClientCert, ClientCAs: clients,
	})
	args := []string{"run", "--url", url, "--focus", oneCheck, "--cacert", "server.pem"}
	shell.Run(args...).Refuses("--cert and --key")
	shell.Run(append(args, "--cert", "client.pem", "--key", "server-key.pem")...).Refuses("cannot load the client certificate")
	shell.Run(append(args, "--cert", "client.pem", "--key", "client-key.pem")...).Exits(0)
}
