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
	suffix := "." + rand.Text() + ".tmp"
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
