//go:build interop

package keystone

import (
	"context"
	"crypto/rand"
	_ "embed"
	"encoding/base64"
	"fmt"
	"os"
	"path/filepath"
	"strings"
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

// folder holds one server's files.
type folder struct {
	// chroot is empty for a server that runs on the machine itself.
	chroot string
	// path is the folder as the server sees it.
	path string
}

func newFolder(ctx context.Context, release Release) (folder, error) {
	switch release {
	case Release22:
		path, err := os.MkdirTemp("", "keystone-")
		return folder{path: path}, err
	case Release27:
		chroot, err := Chroot(ctx)
		if err != nil {
			return folder{}, err
		}
		path, err := os.MkdirTemp(filepath.Join(chroot, "tmp"), "keystone-")
		return folder{chroot: chroot, path: strings.TrimPrefix(path, chroot)}, err
	}
	return folder{}, fmt.Errorf("the release must be %d or %d, not %d", Release22, Release27, release)
}

// file is the path of one of the server's files, as this process sees it.
func (f folder) file(name string) string { return filepath.Join(f.chroot, f.path, name) }

// write saves each text under its name.
func (f folder) write(files map[string]string) error {
	for name, content := range files {
		if err := os.MkdirAll(filepath.Dir(f.file(name)), 0o700); err != nil {
			return err
		}
		if err := os.WriteFile(f.file(name), []byte(content), 0o600); err != nil {
			return err
		}
	}
	return nil
}

type settings struct {
	release       Release
	tokenLifetime time.Duration
	adminPassword string
	extraConfig   string
	workers       int
	parts         []part
}

// write fills the server's folder. Writing the keys here saves two runs of keystone-manage.
func (s settings) write(dir folder) error {
	if s.tokenLifetime < time.Second || s.tokenLifetime%time.Second != 0 {
		return fmt.Errorf("the token lifetime must be a positive whole number of seconds, not %s", s.tokenLifetime)
	}
	return dir.write(map[string]string{
		appFile:    appSource,
		configFile: fmt.Sprintf(configTemplate, dir.path, s.tokenLifetime/time.Second) + s.extraConfig,
		"keys/0":   fernetKey(),
		"keys/1":   fernetKey(),
	})
}

func fernetKey() string {
	key := make([]byte, 32)
	rand.Read(key)
	return base64.URLEncoding.EncodeToString(key)
}
