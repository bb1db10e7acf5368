package main

import (
	"errors"
	"fmt"
	"net"
	"os"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/keystone-conformance/keystone-conformance/fakeserver"
	"github.com/keystone-conformance/keystone-conformance/fakeserver/internal/web"
)

type flags struct {
	listen, dialect, fixtures string
	publicURL, prefix         string
	tokenLifetime             time.Duration
	controlToken              string
	quirks                    []string
	exportUser                string
	quiet                     bool

	tls                       bool
	tlsCert, tlsKey, tlsCAOut string
}

func (f *flags) register(set *pflag.FlagSet) {
	set.StringVar(&f.listen, "listen", "127.0.0.1:5000", "the `address` to listen on; port 0 picks a free one")
	set.StringVar(&f.dialect, "dialect", string(fakeserver.OpenStack), "the `APIs` to serve: openstack or hp")
	set.StringVar(&f.fixtures, "fixtures", "starter", "the `world`: starter, devstack, conformance or a file")
	set.StringVar(&f.publicURL, "public-url", "", "the root `URL` in links and catalogs (default: each request's Host)")
	set.StringVar(&f.prefix, "prefix", "", "serve every route below this `path`, such as /identity")
	set.DurationVar(&f.tokenLifetime, "token-lifetime", 0, "how long a token lives (default 1h, and 12h for hp)")
	set.StringVar(&f.controlToken, "control-token", "", "the bearer `token` for /_control, which off loopback is closed without one")
	set.StringSliceVar(&f.quirks, "quirk", nil, fmt.Sprintf("switch on these `quirks`: %s", web.Quirks))
	set.StringVar(&f.exportUser, "export-user", "", "print the exports, password included, for this `user` (default: the first)")
	set.BoolVar(&f.quiet, "quiet", false, "do not log requests")
	set.BoolVar(&f.tls, "tls", false, "serve HTTPS with a self-signed certificate")
	set.StringVar(&f.tlsCert, "tls-cert", "", "serve HTTPS with the certificate in this PEM `file`")
	set.StringVar(&f.tlsKey, "tls-key", "", "the PEM `file` with the key of --tls-cert")
	set.StringVar(&f.tlsCAOut, "tls-ca-out", "", "write the self-signed certificate to this `file` (default: a temporary one)")
}

func (f *flags) check() error {
	switch _, _, err := net.SplitHostPort(f.listen); {
	case err != nil:
		return fmt.Errorf("--listen %q is not HOST:PORT, as in 127.0.0.1:5000", f.listen)
	case (f.tlsCert == "") != (f.tlsKey == ""):
		return errors.New("--tls-cert and --tls-key go together")
	case f.tlsCAOut != "" && !f.selfSigned():
		return errors.New("--tls-ca-out needs --tls, without --tls-cert")
	}
	return nil
}

func (f *flags) selfSigned() bool { return f.tls && f.tlsCert == "" }

func envName(flag string) string {
	return "FAKE_KEYSTONE_" + strings.ToUpper(strings.ReplaceAll(flag, "-", "_"))
}

// readEnvironment fills in the flags that the command line left out.
func readEnvironment(set *pflag.FlagSet) (err error) {
	set.VisitAll(func(flag *pflag.Flag) {
		name := envName(flag.Name)
		if value := os.Getenv(name); value != "" && !flag.Changed {
			if mistake := flag.Value.Set(value); mistake != nil {
				err = errors.Join(err, fmt.Errorf("%s=%q is not a valid %s", name, value, flag.Value.Type()))
			}
		}
	})
	return err
}
