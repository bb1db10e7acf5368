//go:build interop

package clients

import (
	"strings"
	"testing"
)

func TestSwiftCommand(t *testing.T) {
	onEveryVersion(t, func(t *testing.T, c *cloud, env []string) {
		exports := strings.Fields(strings.ReplaceAll(run(t, env, "swift", "auth"), "export ", ""))
		if len(exports) != 2 || exports[0] != "OS_STORAGE_URL="+c.storageURL() {
			t.Fatalf("swift auth printed %q, want the storage URL %s and a token", exports, c.storageURL())
		}
		c.store.checkLists(t, programLister(t, exports, "swift", "list"))
		c.store.checkLogsInAgain(t, programLister(t, env, "swift", "list"))
	})
}

func TestRclone(t *testing.T) {
	onEveryVersion(t, func(t *testing.T, c *cloud, env []string) {
		c.store.checkLogsInAgain(t, programLister(t, env, "rclone", "lsf", "--dir-slash=false", ":swift,env_auth:"))
	})
}
