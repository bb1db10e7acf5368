package main

import (
	"encoding/json"
	"fmt"
	"os"
	"testing"

	"github.com/keystone-conformance/keystone-conformance/internal/testutil/runtest"
	"github.com/keystone-conformance/keystone-conformance/reports"
	"github.com/keystone-conformance/keystone-conformance/specs"
)

func TestList(t *testing.T) {
	t.Parallel()
	shell := runtest.NewShell(t)
	var listed []reports.Requirement
	if err := json.Unmarshal([]byte(shell.Run("list", "--profile", "hp-v2", "--format", "json").Exits(0).Stdout), &listed); err != nil {
		t.Fatal(err)
	}
	equal(t, "requirements", listed, specs.Requirements(reports.HPV2))
	shell.Run("list").Exits(0).Prints(oneCheck, "hp-v3.")
}

func TestRequirementsPageIsCurrent(t *testing.T) {
	t.Parallel()
	page, err := os.ReadFile("../../../docs/requirements.md")
	if err != nil {
		t.Fatal(err)
	}
	if runtest.NewShell(t).Run("list", "--format", "markdown").Exits(0).Prints("# Requirements\n", oneCheck).Stdout != string(page) {
		t.Error("docs/requirements.md is stale; run make docs")
	}
}

func TestValidate(t *testing.T) {
	t.Parallel()
	const fault = `{"error": {"code": 401, "title": "Unauthorized", "message": "no"}}`
	shell := runtest.NewShell(t)
	validate := func(profile, body string) *runtest.Outcome {
		shell.Write("body", "%s", body)
		return shell.Run("validate", "--profile", profile, "body")
	}
	validate("openstack-v3", fault).Exits(0).Prints("body: valid as v3 fault")
	validate("openstack-v3", `{"token": {"methods": 7}}`).Exits(1).Prints("not valid as v3 token", "methods", "expires_at")
	validate("openstack-v3", `{"token": `).Exits(1).Prints("not valid")
	const xml = `<unauthorized xmlns="http://docs.openstack.org/identity/api/%s" code="401"><message>no</message></unauthorized>`
	validate("hp-v2", fmt.Sprintf(xml, "v2.0")).Exits(0)
	validate("hp-v2", fmt.Sprintf(xml, "v9")).Exits(1)

	for _, headers := range []string{
		"HTTP/1.1 401 Unauthorized\r\nTransfer-Encoding: chunked\r\n\r\n",
		"\ufeffHTTP/2 401 \ncontent-length: 3\n\n",
		"HTTP/1.1 200 Connection established\r\n\r\nHTTP/1.1 100 Continue\r\n\r\nHTTP/1.0 307 Moved\r\nLocation: /x\r\n\r\nHTTP/3 401\r\n\r\n",
	} {
		validate("openstack-v3", headers+fault).Exits(0).Prints("valid as v3 fault")
		validate("openstack-v3", headers+`{"token": {}}`).Exits(1).Prints("not valid as v3 token")
		validate("hp-v2", headers+`<?xml version="1.0"?>`+fmt.Sprintf(xml, "v2.0")).Exits(0)
	}
	validate("openstack-v3", "HTTP/1.1 204 No Content\r\n\r\n").Refuses("no body")
	validate("openstack-v3", "HTTP/1.1 302 Found\r\n\r\n<html>").Refuses("curl -L")

	shell.Run("validate", "--profile", "hp-v2", "missing").Refuses("missing")
	shell.Run("validate", "body").Refuses("one --profile")
	shell.Stdin = fault
	shell.Run("validate", "--profile", "openstack-v3", "-").Exits(0)
}

func TestVersion(t *testing.T) {
	t.Parallel()
	shell := runtest.NewShell(t)
	version := shell.Run("run", "--focus", oneCheck).Exits(0).Report().ToolVersion
	equal(t, "--version", shell.Run("--version").Exits(0).Stdout, "keystone-conformance version "+version+"\n")
}
