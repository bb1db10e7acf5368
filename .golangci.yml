version: "2"

run:
  build-tags: [interop, documents]
  timeout: 15m

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - errorlint
    - forbidigo
    - gocognit
    - gocritic
    - misspell
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usestdlibvars
  settings:
    forbidigo:
      analyze-types: true
      forbid:
        - pattern: ^(gomega|ginkgo)\.(Expect|Ω|Eventually|Consistently|Default|New(Gomega)?(WithT)?|Fail|Skip|StopTrying|InterceptGomega.*)(WithOffset)?$
          msg: it reports to Ginkgo's global handler and not to the check; use reply.Expect or c.Skip
    gocognit:
      min-complexity: 30
    nolintlint:
      require-explanation: true
      require-specific: true
    revive:
      enable-default-rules: true
      rules:
        - name: dot-imports
          arguments:
            - allowedPackages: [github.com/onsi/ginkgo/v2, github.com/onsi/gomega]
    staticcheck:
      dot-import-whitelist: [github.com/onsi/ginkgo/v2, github.com/onsi/gomega]
  exclusions:
    presets: [std-error-handling]
    rules:
      # Only the specs themselves must assert through the check that is running.
      - linters: [forbidigo]
        path-except: ^specs/(openstackv.|hpv.|internal)/
      # A function that declares specs is a list of them, however deep its loops and closures nest.
      - linters: [gocognit]
        source: ^func describe
      - linters: [forbidigo]
        path: _test\.go$

formatters:
  enable: [gofmt, goimports]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
