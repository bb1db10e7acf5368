//go:build interop

package keystone

import (
	"crypto/rand"
	_ "embed"
	"encoding/base64"
	"fmt"
	"os"
	"path/filepath"
	"time"
)

const (
	appFile    = "app.py"
	configFile = "keystone.conf"
	logFile    = "keystone.log"
	outputFile = "uwsgi.log"
)

//go:embed app.py
var appSource string

const configTemplate = `[DEFAULT]
log_file = %[1]s/` + logFile + `
[database]
connection = sqlite:///%[1]s/keystone.db
sqlite_synchronous = false
[identity]
password_hash_rounds = 4
[token]
expiration = %[2]d
[fernet_tokens]
key_repository = %[1]s/keys
[fernet_receipts]
key_repository = %[1]s/keys
[credential]
key_repository = %[1]s/keys
`

type settings struct {
	tokenLifetime time.Duration
	adminPassword string
	extraConfig   string
	workers       int
}

// write fills the server's folder. Writing the keys here saves two runs of keystone-manage.
func (s settings) write(dir string) error {
	if s.tokenLifetime < time.Second || s.tokenLifetime%time.Second != 0 {
		return fmt.Errorf("the token lifetime must be a positive whole number of seconds, not %s", s.tokenLifetime)
	}
	if err := os.Mkdir(filepath.Join(dir, "keys"), 0o700); err != nil {
		return err
	}
	for name, content := range map[string]string{
		appFile:    appSource,
		configFile: fmt.Sprintf(configTemplate, dir, s.tokenLifetime/time.Second) + s.extraConfig,
		"keys/0":   fernetKey(),
		"keys/1":   fernetKey(),
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			return err
		}
	}
	return nil
}

func fernetKey() string {
	key := make([]byte, 32)
	rand.Read(key)
	return base64.URLEncoding.EncodeToString(key)
}
