package account

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/internal/textfile"
	"github.com/keystone-conformance/keystone-conformance/internal/yamlfile"
)

const maxFileSize = 4 * textfile.MiB

// searchPath returns the folders in which the openstack command looks for its files, in its order.
func searchPath() []string {
	home, _ := os.UserHomeDir() // without one, its folders are not found
	var user, site string
	switch runtime.GOOS {
	case "windows":
		user, site = filepath.Join(os.Getenv("LOCALAPPDATA"), "OpenStack"), filepath.Join(os.Getenv("ProgramData"), "OpenStack")
	case "darwin":
		user, site = filepath.Join(home, "Library", "Application Support"), "/Library/Application Support"
	default:
		user = cmp.Or(os.Getenv("XDG_CONFIG_HOME"), filepath.Join(home, ".config"))
		site = expandHome(cmp.Or(os.Getenv("XDG_CONFIG_DIRS"), "/etc/xdg"))
	}
	folders := []string{"."}
	for _, parent := range []string{user, filepath.Join(cmp.Or(os.Getenv("SNAP_REAL_HOME"), home), ".config"), site, "/etc"} {
		// The command takes a list in XDG_CONFIG_DIRS for the name of one folder, and so finds nothing there.
		if folder := filepath.Join(parent, "openstack"); !slices.Contains(folders, folder) && !strings.Contains(parent, string(os.PathListSeparator)) {
			folders = append(folders, folder)
		}
	}
	return folders
}

func expandHome(path string) string {
	home, err := os.UserHomeDir()
	if err == nil && (path == "~" || strings.HasPrefix(path, "~/")) {
		return home + path[1:]
	}
	return path
}

// file is clouds.yaml, secure.yaml or clouds-public.yaml. Its path is empty if none was found.
type file struct {
	path    string
	content *settings
}

// firstFile reads the file that the variable names, or else the first one on the search path. No later one counts.
func (r *reader) firstFile(stem, variableName string) (file, error) {
	var paths []string
	named := variable(variableName)
	if named.isSet() {
		paths = append(paths, named.trimmed())
	}
	for _, folder := range searchPath() {
		for _, suffix := range []string{".yaml", ".yml", ".json"} {
			paths = append(paths, filepath.Join(folder, stem+suffix))
		}
	}
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil || info.IsDir() {
			if path == named.trimmed() {
				r.ignore(variableName + ", which names no file")
			}
			continue
		}
		data, err := textfile.ReadBytes(path, maxFileSize)
		if errors.Is(err, fs.ErrPermission) {
			r.ignore(path + ", which you may not read")
			continue
		}
		if err != nil {
			return file{}, err
		}
		content, err := parseFile(path, data)
		return file{path, content}, err
	}
	return file{content: &settings{}}, nil
}

func parseFile(path string, data []byte) (*settings, error) {
	document, err := yamlfile.Parse(path, data)
	if err != nil {
		return nil, err
	}
	root, err := valueOf(document.Root(), origin{file: path, line: 1})
	if err != nil {
		return nil, err
	}
	return root.asMapping()
}
