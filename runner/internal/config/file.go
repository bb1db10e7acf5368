package config

import (
	_ "embed"
	"path/filepath"
	"strings"

	"github.com/keystone-conformance/keystone-conformance/internal/textfile"
	"github.com/keystone-conformance/keystone-conformance/internal/yamlfile"
)

const (
	formatVersion = 1
	maxFileBytes  = textfile.MiB
)

// Template is a target file with every key explained.
//
//go:embed target.yaml
var Template string

// Load reads a target file.
func Load(path string) (*Settings, error) {
	data, err := textfile.ReadBytes(path, maxFileBytes)
	if err != nil {
		return nil, err
	}
	if len(data) == 0 {
		return nil, textfile.Errorf(path, 0, "the file is empty; `keystone-conformance init` writes a target file")
	}
	return Parse(path, data)
}

// Parse reads the target file that is stored at path. The files that it names are relative to its folder.
func Parse(path string, data []byte) (*Settings, error) {
	document, err := yamlfile.Parse(path, data)
	if err != nil {
		return nil, err
	}
	settings := Defaults()
	if err := document.Decode(settings); err != nil {
		return nil, err
	}
	if problem := settings.firstProblem(); problem != nil {
		return nil, document.Errorf(problem.key, "%s %s", problem.key, problem.text)
	}
	settings.TargetFile = path
	settings.anchorPaths(filepath.Dir(path))
	return settings, nil
}

func (s *Settings) anchorPaths(folder string) {
	paths := []*string{&s.KnownFailures, &s.TLS.CAFile, &s.TLS.CertFile, &s.TLS.KeyFile}
	if s.Fixtures != "conformance" {
		paths = append(paths, &s.Fixtures)
	}
	for _, command := range [][]string{s.Control.ClockCommand, s.Control.EnableCommand} {
		if len(command) > 0 && strings.Contains(command[0], "/") { // a bare name is looked up in PATH
			paths = append(paths, &command[0])
		}
	}
	for _, path := range paths {
		if *path != "" && !filepath.IsAbs(*path) {
			*path = folder + string(filepath.Separator) + filepath.Clean(*path) // Join would drop the "./" of a program
		}
	}
}
