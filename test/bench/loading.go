package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// loading compares the time per user of a large fixtures file with that of one a tenth the size. Each load is a new
// process, since the small file would otherwise reuse the memory that the large one had paid for.
func loading(s settings) ([]row, error) {
	result, err := compare(3, loadPerUser(s, manyUsers), loadPerUser(s, manyUsers/10))
	return []row{result.row("Loading a file of 100,000 users, per user, against 10,000", "%.1f µs", "about 1")}, err
}

func loadPerUser(s settings, users int) func() (float64, error) {
	var projects, accounts strings.Builder
	for i := range users {
		fmt.Fprintf(&projects, "  - {name: %s}\n", userName(i))
		fmt.Fprintf(&accounts, "  - {name: %[1]s, password: %[1]s, roles: [{role: member, project: %[1]s}]}\n", userName(i))
	}
	world := "roles: [{name: member}]\nprojects:\n" + projects.String() + "users:\n" + accounts.String()
	return func() (float64, error) {
		file := filepath.Join(s.dir, "world.yaml")
		if err := os.WriteFile(file, []byte(world), 0o600); err != nil {
			return 0, err
		}
		began := time.Now()
		fake, err := start(exec.Command(s.command, "--listen", "127.0.0.1:0", "--fixtures", file))
		if err != nil {
			return 0, err
		}
		defer fake.stop()
		return float64(time.Since(began).Microseconds()) / float64(users), nil
	}
}
