MODULE  := github.com/keystone-conformance/keystone-conformance
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
LDFLAGS := -s -w -X $(MODULE)/internal/buildinfo.release=$(VERSION)

GOLANGCI_LINT_VERSION := v2.15.0
GOLANGCI_LINT := $(shell go env GOPATH)/bin/golangci-lint-$(GOLANGCI_LINT_VERSION)/golangci-lint

.PHONY: conformance build runner test test-product test-verification interop lint mutants survivors bench docs screenshot image dist libxml2 clean

# The values reach the shell through the environment, so that a URL or a path is never read as shell text.
export URL TARGET IMAGE PROFILE
# An empty one on the command line is passed on and refused, so that an unset variable cannot certify the bundled fake.
given = $(or $($1),$(filter command,$(origin $1)))
conformance: runner
	@bin/keystone-conformance run --report-dir reports/out \
		$(if $(call given,URL),--url "$$URL") $(if $(call given,TARGET),--target "$$TARGET") $(if $(call given,IMAGE),--image "$$IMAGE") \
		$(if $(PROFILE),$$(printf -- '--profile %s ' $$PROFILE)) $(ARGS)

build: runner
	CGO_ENABLED=0 go build -ldflags '$(LDFLAGS)' -o bin/ ./fakeserver/cmd/fake-keystone

runner: libxml2
	@CGO_ENABLED=1 go build -ldflags '$(LDFLAGS)' -o bin/ ./runner/cmd/keystone-conformance

# These packages run whole profiles, one check at a time, where the race detector would only add minutes.
WHOLE_RUNS := /specs$$|/runner/cmd/|/test/sloppy|/test/verification/
# make lint runs go vet.
TEST_FLAGS := -vet=off -timeout 20m
# The first half starts with tests that wait for real seconds to pass, so the second uses the idle cores. Each package
# of the second keeps all cores busy, and two at once would only slow each other down.
test: libxml2
	@$(MAKE) --no-print-directory -j2 test-product test-verification

test-product:
	go test $(TEST_FLAGS) $$(go list ./... | grep -E '$(WHOLE_RUNS)')
	go test -race $(TEST_FLAGS) $$(go list ./... | grep -Ev '$(WHOLE_RUNS)')
	go -C test test -race $(TEST_FLAGS) $$(go -C test list ./... | grep -Ev '$(WHOLE_RUNS)')

test-verification:
	nice go -C test test -p 1 $(TEST_FLAGS) $$(go -C test list ./... | grep -E '$(WHOLE_RUNS)')

mutants: libxml2
	@MUTATION=table go -C test test -count=1 -parallel 1 -timeout 30m -v ./verification/... | scripts/mutant-table

survivors: libxml2
	MUTATION=update go -C test test -count=1 -timeout 30m -run Generated ./verification/...

# One package at a time: each starts servers of its own, and some wait for real tokens to expire.
interop: libxml2
	go -C test test -tags interop -count=1 -p 1 -timeout 60m ./interop/...

# The first command needs wrk. The second needs Debian's Keystone and Tempest, as interop does.
bench: libxml2
	go -C test run ./bench
	go -C test test -tags interop -run '^$$' -bench . -benchtime 1x -timeout 20m ./interop/speed

lint: libxml2 $(GOLANGCI_LINT)
	go vet ./...
	go -C test vet -tags interop,documents ./...
	$(GOLANGCI_LINT) run
	cd test && $(GOLANGCI_LINT) run

$(GOLANGCI_LINT):
	GOBIN=$(@D) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_LINT_VERSION)

docs: runner
	bin/keystone-conformance list --format markdown > docs/requirements.md
	bin/keystone-conformance list --format json | sed -n 's/^ *"id": "\(.*\)",$$/\1/p' | \
		LC_ALL=C sort -u -o specs/testdata/ids.txt - specs/testdata/ids.txt

# Needs Chromium, as interop does.
screenshot: libxml2
	SCREENSHOT='$(CURDIR)/docs/report.png' go -C test test -tags interop -count=1 -run TestTheFirstScreen ./interop/htmlreport

IMAGE_TAG ?= fake-keystone:latest
image:
	IMAGE_TAG='$(IMAGE_TAG)' LDFLAGS='$(LDFLAGS)' scripts/image

PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
DIST_DIR ?= dist
dist: libxml2
	VERSION='$(VERSION)' LDFLAGS='$(LDFLAGS)' PLATFORMS='$(PLATFORMS)' DIST_DIR='$(DIST_DIR)' scripts/dist

libxml2:
	@scripts/need-libxml2

clean:
	rm -rf bin dist reports/out
