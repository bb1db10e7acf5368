package config

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/keystone-conformance/keystone-conformance/reports"
)

// ConnectionFlags adds the flags that say how to reach a server.
func (s *Settings) ConnectionFlags(flags *pflag.FlagSet) {
	flags.StringVar(&s.URL, "url", s.URL, "the server's root `URL`, with or without /v3 or /v2.0")
	flags.StringVar(&s.TargetFile, "target", s.TargetFile, "a target `FILE`, as init writes; flags override it")
	flags.StringVar(&s.OSCloud, "os-cloud", s.OSCloud, "take the URL and the account from this `NAME` in clouds.yaml")
	flags.StringVar(&s.AdminURL, "admin-url", s.AdminURL, "the `URL` for admin calls, if it is another")
	flags.StringVar(&s.TLS.CAFile, "cacert", s.TLS.CAFile, "trust the certificates in this PEM `FILE`")
	flags.StringVar(&s.TLS.CertFile, "cert", s.TLS.CertFile, "the client certificate, a PEM `FILE`")
	flags.StringVar(&s.TLS.KeyFile, "key", s.TLS.KeyFile, "the client certificate's key, a PEM `FILE`")
	flags.BoolVar(&s.TLS.Insecure, "insecure", s.TLS.Insecure, "do not check the server's certificate")
	flags.DurationVar(&s.Timeout, "timeout", s.Timeout, "the time-out of each request")
	flags.Float64Var(&s.RateLimit, "rate-limit", s.RateLimit, "send at most `N` requests a second")
}

// RunFlags adds every flag of a run.
func (s *Settings) RunFlags(flags *pflag.FlagSet) {
	s.ConnectionFlags(flags)
	flags.StringVar(&s.Image.Name, "image", s.Image.Name, "start this container `IMAGE` and test it")
	flags.IntVar(&s.Image.Port, "image-port", s.Image.Port, "the `PORT` that the image listens on")
	flags.StringArrayVar(&s.Image.Env, "image-env", s.Image.Env, "`NAME=VALUE` for the container, or NAME to pass on (repeatable)")
	flags.StringVar(&s.Image.Path, "image-path", s.Image.Path, "the `PREFIX` that the image serves the API under")
	flags.StringVar(&s.Image.ReadyPath, "image-ready-path", s.Image.ReadyPath, "the `PATH` that answers once the image is ready")
	flags.DurationVar(&s.Image.ReadyTimeout, "image-ready-timeout", s.Image.ReadyTimeout, "how long the image may take to get ready")

	flags.BoolVar(&s.Provision, "provision", s.Provision, "create the conformance world as the OS_* admin, and remove it afterwards")
	flags.StringVar(&s.Fixtures, "fixtures", s.Fixtures, "the server already holds this `WORLD`: conformance, or a file")
	flags.BoolVar(&s.Allow.WrongPassword, "allow-wrong-password", s.Allow.WrongPassword, "let checks send your own account a wrong password")
	flags.BoolVar(&s.Allow.SharedRevoke, "allow-shared-revoke", s.Allow.SharedRevoke, "let checks revoke tokens that your other clients may share")

	flags.StringVar(&s.Control.URL, "control-url", s.Control.URL, "the `URL` of the server's /_control routes, or their path under its root")
	flags.StringVar((*string)(&s.Control.Token), "control-token", string(s.Control.Token),
		"their bearer `TOKEN`; or set "+controlTokenVariable)
	flags.StringArrayVar(&s.Control.ClockCommand, "clock-command", s.Control.ClockCommand,
		"a `PROGRAM` that moves the server's clock; repeat the flag for each argument")
	flags.StringArrayVar(&s.Control.EnableCommand, "enable-command", s.Control.EnableCommand,
		"a `PROGRAM` that disables and enables; repeat the flag for each argument")
	flags.DurationVar(&s.TokenLifetime, "token-lifetime", s.TokenLifetime, "how long the server's tokens last")
	flags.DurationVar(&s.WaitBudget, "wait-budget", s.WaitBudget, "wait in real time for tokens that last no longer than this")

	ProfileFlag(flags, &s.Profiles, "judge by this `PROFILE` (repeatable; detected by default)")
	flags.Var((*featureFlag)(&s.Features), "feature", "declare an optional feature: `NAME` or NAME=false (repeatable)")
	flags.StringSliceVar(&s.Focus, "focus", s.Focus, "run only this requirement `ID`, or the ids under this prefix (repeatable)")
	flags.StringVar(&s.KnownFailures, "known-failures", s.KnownFailures, "a `FILE` of requirement ids that are expected to fail")
	flags.BoolVar(&s.UpdateKnownFailures, "update-known-failures", s.UpdateKnownFailures, "write that file from this run, keeping your comments")
	flags.BoolVar(&s.Strict, "strict", s.Strict, "exit 1 unless the verdict is conformant")

	flags.StringVar(&s.ReportDir, "report-dir", s.ReportDir, "the `FOLDER` for the reports")
	flags.StringVar(&s.Vendor, "vendor", s.Vendor, "the vendor's `NAME`, for the report")
	flags.StringVar(&s.Product, "product", s.Product, "the product's `NAME`, for the report")
	flags.StringVar(&s.ProductVersion, "product-version", s.ProductVersion, "the product's `VERSION`, for the report")
	flags.BoolVarP(&s.Verbose, "verbose", "v", s.Verbose, "show every check with its exchanges")
}

// Resolve returns the settings in force: those of the target file, if the flags named one, under the flags that were
// given. The flags must be bound to s.
func (s *Settings) Resolve(given *pflag.FlagSet) (*Settings, error) {
	if s.TargetFile == "" {
		return s, s.check(given)
	}
	merged, err := Load(s.TargetFile)
	if err != nil {
		return nil, err
	}
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	merged.RunFlags(flags)
	given.Visit(func(flag *pflag.Flag) {
		for _, value := range Values(flag) {
			_ = flags.Set(flag.Name, value) // it has been parsed once already; a command's own flags are not settings
		}
	})
	return merged, merged.check(given)
}

// Values returns what a flag was set to, one item for each time that it would be repeated.
func Values(flag *pflag.Flag) []string {
	if list, ok := flag.Value.(interface{ GetSlice() []string }); ok {
		return list.GetSlice()
	}
	return []string{flag.Value.String()}
}

// ProfileFlag adds --profile, which may be repeated or hold a list with commas.
func ProfileFlag(flags *pflag.FlagSet, profiles *[]reports.Profile, usage string) {
	flags.Var(&profileFlag{profiles: profiles}, "profile", usage)
}

type profileFlag struct {
	profiles *[]reports.Profile
	given    []string
}

func (f *profileFlag) Type() string       { return "profile" }
func (f *profileFlag) String() string     { return strings.Join(f.given, ",") }
func (f *profileFlag) GetSlice() []string { return f.given }

func (f *profileFlag) Set(list string) error {
	if f.given == nil {
		*f.profiles = nil
	}
	for name := range strings.SplitSeq(list, ",") {
		profile := reports.Profile(strings.TrimSpace(name))
		if err := checkProfile(profile); err != nil {
			return err
		}
		f.given, *f.profiles = append(f.given, string(profile)), append(*f.profiles, profile)
	}
	return nil
}

type featureFlag map[reports.Feature]bool

func (f *featureFlag) Type() string   { return "feature" }
func (f *featureFlag) String() string { return strings.Join(f.GetSlice(), ",") }

func (f *featureFlag) GetSlice() (items []string) {
	for _, feature := range slices.Sorted(maps.Keys(*f)) {
		items = append(items, string(feature)+"="+strconv.FormatBool((*f)[feature]))
	}
	return items
}

func (f *featureFlag) Set(item string) error {
	name, value, _ := strings.Cut(item, "=")
	offered, err := strconv.ParseBool(cmp.Or(value, "true"))
	if err != nil {
		return errors.New("write NAME, NAME=true or NAME=false")
	}
	if *f == nil {
		*f = featureFlag{}
	}
	(*f)[reports.Feature(name)] = offered
	return nil
}
