package reports

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// WriteDir writes report.json, report.html, junit.xml and summary.md, creating dir if need be. A reader sees the
// old file or the new one, never a part, and no file is replaced until all four have been written.
func (r *Report) WriteDir(dir string) (err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("cannot write the reports to %s: %w", dir, err)
		}
	}()
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	formats := []struct {
		name  string
		write func(io.Writer) error
	}{
		{"junit.xml", r.WriteJUnit},
		{"summary.md", r.WriteSummary},
		{"report.html", r.WriteHTML},
		{"report.json", r.WriteJSON},
	}
	suffix := draftSuffix()
	for _, format := range formats {
		draft := filepath.Join(dir, format.name+suffix)
		defer os.Remove(draft)
		if err := writeFile(draft, format.write); err != nil {
			return err
		}
	}
	for _, format := range formats {
		path := filepath.Join(dir, format.name)
		err = errors.Join(err, os.Rename(path+suffix, path))
	}
	return err
}

func writeFile(path string, write func(io.Writer) error) error {
	var content bytes.Buffer
	if err := write(&content); err != nil {
		return err
	}
	return os.WriteFile(path, content.Bytes(), 0o666)
}

// replaceFile puts content in place in one step. It keeps the file's permissions, and a link that leads to the file.
func replaceFile(path string, content []byte) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	draft := path + draftSuffix()
	defer os.Remove(draft)
	if err := os.WriteFile(draft, content, 0o666); err != nil {
		return err
	}
	if old, err := os.Stat(path); err == nil {
		if !old.Mode().IsRegular() {
			return errors.New("it is not a regular file")
		}
		if err := os.Chmod(draft, old.Mode().Perm()); err != nil {
			return err
		}
	}
	return os.Rename(draft, path)
}

func draftSuffix() string { return "." + rand.Text() + ".tmp" }
