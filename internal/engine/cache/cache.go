// Package cache keeps the results of running reports, so that an edit of the
// prose runs no cell. It only ever saves time: whatever goes wrong in it reads
// as a miss.
package cache

import (
	"bytes"
	"crypto/sha256"
	"encoding/gob"
	"encoding/hex"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/hopbook/hopbook/internal/host"
	"github.com/hopbook/hopbook/internal/output"
)

const (
	// An entry is this line, the SHA-256 of its key and body, then the body: a
	// gob of the output.Run.
	header = "hopbook cache 1\n"
	suffix = ".run"

	defaultLimit = 256 << 20
	// Charging small entries this much bounds their number, and so trim's time.
	leastCharge = 128 << 10
)

// Cache is a folder of entries. It is safe for any number of goroutines and
// processes. The zero Cache holds nothing and stores nothing.
type Cache struct {
	Dir   string
	Limit int64 // in bytes
}

// Default returns the user's cache.
func Default() Cache {
	dir, err := os.UserCacheDir()
	if err != nil {
		return Cache{}
	}
	return Cache{Dir: filepath.Join(dir, "hopbook"), Limit: defaultLimit}
}

// Get returns the run stored under key, or nil if there is none, it is damaged,
// or a file that it read has changed.
func (c Cache) Get(key Key, files host.Files) *output.Run {
	if c.Dir == "" || key == "" {
		return nil
	}
	data, err := os.ReadFile(c.path(key))
	rest, ok := bytes.CutPrefix(data, []byte(header))
	if err != nil || !ok || len(rest) < sha256.Size {
		return nil
	}
	sum, body := rest[:sha256.Size], rest[sha256.Size:]
	var run output.Run
	if !bytes.Equal(sum, checksum(key, body)) || gob.NewDecoder(bytes.NewReader(body)).Decode(&run) != nil {
		return nil
	}
	for _, read := range run.Reads {
		if sum, ok := Hash(files.Path(read.Name)); !ok || sum != read.SHA256 {
			return nil
		}
	}
	now := time.Now()
	_ = os.Chtimes(c.path(key), now, now) // trim drops the least recently used
	return &run
}

// Changed returns the name of a file that is no longer as run read it, or "".
func Changed(run *output.Run, files host.Files) string {
	for _, read := range run.Reads {
		if sum, ok := Hash(files.Path(read.Name)); ok && sum != read.SHA256 {
			return read.Name
		}
	}
	return ""
}

// Put stores run under key.
func (c Cache) Put(key Key, run *output.Run) {
	if c.Dir == "" || key == "" {
		return
	}
	var body bytes.Buffer
	if gob.NewEncoder(&body).Encode(run) != nil || int64(body.Len()) > c.Limit/2 || os.MkdirAll(c.Dir, 0o700) != nil {
		return
	}
	f, err := os.CreateTemp(c.Dir, "new-*"+suffix) // trim also collects what a killed process leaves
	if err != nil {
		return
	}
	_, err = io.Copy(f, io.MultiReader(strings.NewReader(header), bytes.NewReader(checksum(key, body.Bytes())), &body))
	if closeErr := f.Close(); err != nil || closeErr != nil || os.Rename(f.Name(), c.path(key)) != nil {
		_ = os.Remove(f.Name())
	}
	c.trim()
}

func (c Cache) path(key Key) string { return filepath.Join(c.Dir, string(key)+suffix) }

func checksum(key Key, body []byte) []byte {
	h := sha256.New()
	h.Write([]byte(key))
	h.Write(body)
	return h.Sum(nil)
}

// trim removes the least recently used entries beyond the limit.
func (c Cache) trim() {
	list, _ := os.ReadDir(c.Dir)
	var entries []fs.FileInfo
	for _, e := range list {
		if info, err := e.Info(); err == nil && strings.HasSuffix(e.Name(), suffix) {
			entries = append(entries, info)
		}
	}
	slices.SortFunc(entries, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	var total int64
	for _, e := range entries {
		if total += max(e.Size(), leastCharge); total > c.Limit {
			_ = os.Remove(filepath.Join(c.Dir, e.Name()))
		}
	}
}

// Hash returns what output.Read would record for the file now. ok is false for
// a pipe or a device, which cannot be read twice to the same effect.
func Hash(path string) (sum string, ok bool) {
	info, err := os.Stat(path)
	if err != nil || info.IsDir() {
		return "", true
	}
	if !info.Mode().IsRegular() {
		return "", false
	}
	f, err := os.Open(path)
	if err != nil {
		return "", true
	}
	defer f.Close()
	h := sha256.New()
	if _, err := io.Copy(h, f); err != nil {
		return "", true
	}
	return hex.EncodeToString(h.Sum(nil)), true
}
