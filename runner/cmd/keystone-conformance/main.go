// Command keystone-conformance tells whether a server implements the Keystone token APIs, rule by rule.
package main

import (
	"os"

	"github.com/keystone-conformance/keystone-conformance/runner/internal/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:])) }
