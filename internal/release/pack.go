package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"time"
)

const program = "render"

// stamp is every file's time, so that one source always gives the same archive.
// A zip file can hold none before 1980.
func stamp() time.Time { return time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC) }

func modeOf(name string) fs.FileMode {
	if strings.TrimSuffix(name, ".exe") == program {
		return 0o755
	}
	return 0o644
}

// packTar returns a .tar.gz of files, in the folder root.
func packTar(root string, files map[string][]byte) ([]byte, error) {
	var b bytes.Buffer
	compressed := gzip.NewWriter(&b)
	w := tar.NewWriter(compressed)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		header := &tar.Header{
			Name: root + "/" + name, Mode: int64(modeOf(name)), Size: int64(len(files[name])), ModTime: stamp(),
		}
		if err := w.WriteHeader(header); err != nil {
			return nil, err
		}
		if _, err := w.Write(files[name]); err != nil {
			return nil, err
		}
	}
	err := errors.Join(w.Close(), compressed.Close())
	return b.Bytes(), err
}

// packZip returns a .zip of files, in the folder root.
func packZip(root string, files map[string][]byte) ([]byte, error) {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		header := &zip.FileHeader{Name: root + "/" + name, Method: zip.Deflate, Modified: stamp()}
		header.SetMode(modeOf(name))
		f, err := w.CreateHeader(header)
		if err != nil {
			return nil, err
		}
		if _, err := f.Write(files[name]); err != nil {
			return nil, err
		}
	}
	err := w.Close()
	return b.Bytes(), err
}
