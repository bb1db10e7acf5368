//go:build interop

package keystone

import (
	"context"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"errors"
	"fmt"
	"net"
	"os/exec"
	"time"
)

// part sets up something that operators run beside Keystone, and returns what keystone.conf must say of it. The
// daemons run where Keystone does, so they serve Release22 alone.
type part func(*Server, context.Context) (ini string, err error)

func with(p part) Option { return func(s *settings) { s.parts = append(s.parts, p) } }

// WithMemcached has Keystone cache in memcached. It needs the packages memcached and python3-memcache.
func WithMemcached() Option { return with((*Server).startMemcached) }

// WithLDAPDefault puts the users of the default domain, AdminUser alone, in a read-only directory. Other domains stay
// in the database. It needs the packages slapd, python3-ldap and python3-ldappool.
func WithLDAPDefault() Option { return with((*Server).startSlapd) }

// WithNginx serves Keystone over TLS under /identity, behind a rate limit that answers 503. It needs the package
// nginx-light.
func WithNginx() Option { return with((*Server).startNginx) }

// WithJWSTokens replaces Fernet tokens by signed ones.
func WithJWSTokens() Option { return with((*Server).writeJWSKeys) }

func (s *Server) startMemcached(ctx context.Context) (ini string, err error) {
	address, err := freeAddress()
	if err != nil {
		return "", err
	}
	host, port, _ := net.SplitHostPort(address)
	ini = "[cache]\nenabled = true\nbackend = dogpile.cache.memcached\nmemcache_servers = " + address + "\n"
	// It refuses to run as root unless told to, and ignores the user otherwise.
	return ini, s.startDaemon(ctx, address, "/usr/bin/memcached", "--listen", host, "--port", port, "--user", "root")
}

const (
	slapdConfig = `include /etc/ldap/schema/core.schema
include /etc/ldap/schema/cosine.schema
include /etc/ldap/schema/inetorgperson.schema
database ldif
directory %s
suffix o=test
`
	directoryEntries = `dn: o=test
objectClass: organization
o: test

dn: ou=Groups,o=test
objectClass: organizationalUnit
ou: Groups

dn: ou=Users,o=test
objectClass: organizationalUnit
ou: Users

dn: cn=%[1]s,ou=Users,o=test
objectClass: inetOrgPerson
cn: %[1]s
sn: %[1]s
userPassword: %[2]s
`
	ldapDomainConfig = `[identity]
driver = ldap
[ldap]
url = ldap://%s
suffix = o=test
user_tree_dn = ou=Users,o=test
group_tree_dn = ou=Groups,o=test
`
)

func (s *Server) startSlapd(ctx context.Context) (ini string, err error) {
	address, err := freeAddress()
	if err != nil {
		return "", err
	}
	if err := s.dir.write(map[string]string{
		"ldap/slapd.conf":   fmt.Sprintf(slapdConfig, s.dir.file("ldap")),
		"ldap/entries.text": fmt.Sprintf(directoryEntries, AdminUser, s.AdminPassword),

		"domains/keystone." + DomainName + ".conf": fmt.Sprintf(ldapDomainConfig, address),
	}); err != nil {
		return "", err
	}
	config := s.dir.file("ldap/slapd.conf")
	load := exec.CommandContext(ctx, "/usr/sbin/slapadd", "-f", config, "-l", s.dir.file("ldap/entries.text"))
	if output, err := load.CombinedOutput(); err != nil {
		return "", fmt.Errorf("fill the directory: %w (install slapd)\n%s", err, output)
	}
	ini = "[identity]\ndomain_specific_drivers_enabled = true\ndomain_config_dir = " + s.dir.file("domains") + "\n"
	// Any debug level keeps it in the foreground.
	return ini, s.startDaemon(ctx, address, "/usr/sbin/slapd", "-d", "none", "-f", config, "-h", "ldap://"+address)
}

// nginxConfig allows no burst, so that two requests at once meet the limit however slow the machine is.
const nginxConfig = `daemon off;
master_process off;
pid nginx.pid;
events {}
http {
	access_log off;
	client_body_temp_path .;
	proxy_temp_path .;
	fastcgi_temp_path .;
	scgi_temp_path .;
	uwsgi_temp_path .;
	limit_req_zone $binary_remote_addr zone=clients:1m rate=50r/s;
	server {
		listen %s ssl;
		ssl_certificate certificate.pem;
		ssl_certificate_key key.pem;
		location /identity/ {
			limit_req zone=clients;
			proxy_pass %s/;
		}
	}
}
`

func (s *Server) startNginx(ctx context.Context) (ini string, err error) {
	address, err := freeAddress()
	if err != nil {
		return "", err
	}
	key, err := newKeyPair()
	if err != nil {
		return "", err
	}
	if err := s.dir.write(map[string]string{
		"nginx/nginx.conf":      fmt.Sprintf(nginxConfig, address, s.DirectURL),
		"nginx/certificate.pem": key.certificate,
		"nginx/key.pem":         key.private,
	}); err != nil {
		return "", err
	}
	s.URL, s.caFile = "https://"+address+"/identity", s.dir.file("nginx/certificate.pem")
	ini = "[DEFAULT]\npublic_endpoint = " + s.URL + "\n"
	return ini, s.startDaemon(ctx, address, "/usr/sbin/nginx", "-p", s.dir.file("nginx"), "-c", "nginx.conf", "-e", "stderr")
}

func (s *Server) writeJWSKeys(context.Context) (ini string, err error) {
	key, err := newKeyPair()
	if err != nil {
		return "", err
	}
	ini = fmt.Sprintf("[token]\nprovider = jws\n[jwt_tokens]\njws_private_key_repository = %[1]s/private\n"+
		"jws_public_key_repository = %[1]s/public\n", s.dir.path)
	return ini, s.dir.write(map[string]string{"private/private.pem": key.private, "public/public.pem": key.public})
}

// keyPair is a P-256 key in PEM, with a self-signed certificate for loopback.
type keyPair struct{ private, public, certificate string }

func newKeyPair() (keyPair, error) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return keyPair{}, err
	}
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: "keystone"}, IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, NotAfter: time.Now().AddDate(0, 0, 1),
	}
	private, privateErr := x509.MarshalPKCS8PrivateKey(key)
	public, publicErr := x509.MarshalPKIXPublicKey(key.Public())
	certificate, certificateErr := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	encode := func(kind string, der []byte) string {
		return string(pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}))
	}
	return keyPair{encode("PRIVATE KEY", private), encode("PUBLIC KEY", public), encode("CERTIFICATE", certificate)},
		errors.Join(privateErr, publicErr, certificateErr)
}
