// Package cache keeps the results of whole reports, so that an edit of the prose
// runs no cell, and looks after the folder that it shares with package keep. It
// only ever saves time: whatever goes wrong in it reads as a miss.
package cache

import (
	"bytes"
	"crypto/sha256"
	"encoding/gob"
	"encoding/hex"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/hopbook/hopbook/internal/host"
	"github.com/hopbook/hopbook/internal/keep"
	"github.com/hopbook/hopbook/internal/output"
)

const (
	// An entry is this line, the SHA-256 of its key and body, then the body: a
	// gob of the output.Run.
	header = "hopbook cache 1\n"
	suffix = keep.Suffix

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
	if !files.Unchanged(run.Reads) {
		return nil
	}
	now := time.Now()
	_ = os.Chtimes(c.path(key), now, now) // trim drops the least recently used
	return &run
}

// Changed returns the name of a file that is no longer as run read it, or "".
func Changed(run *output.Run, files host.Files) string {
	for _, read := range run.Reads {
		if sum, ok := host.Hash(files.Path(read.Name)); ok && sum != read.SHA256 {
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
	if gob.NewEncoder(&body).Encode(run) != nil || int64(body.Len()) > c.largest() || os.MkdirAll(c.Dir, 0o700) != nil {
		return
	}
	f, err := os.CreateTemp(c.Dir, keep.Unfinished+"*"+suffix)
	if err != nil {
		return
	}
	_, err = io.Copy(f, io.MultiReader(strings.NewReader(header), bytes.NewReader(checksum(key, body.Bytes())), &body))
	if closeErr := f.Close(); err != nil || closeErr != nil || os.Rename(f.Name(), c.path(key)) != nil {
		_ = os.Remove(f.Name())
	}
	c.Trim()
}

func (c Cache) path(key Key) string { return filepath.Join(c.Dir, string(key)+suffix) }

func checksum(key Key, body []byte) []byte {
	h := sha256.New()
	h.Write([]byte(key))
	h.Write(body)
	return h.Sum(nil)
}

// Trim removes the least recently used entries beyond the limit, and those that a
// killed process left half written.
func (c Cache) Trim() {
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
		isAbandoned := strings.HasPrefix(e.Name(), keep.Unfinished) && time.Since(e.ModTime()) > time.Hour
		if !isAbandoned {
			total += max(e.Size(), leastCharge)
		}
		if isAbandoned || total > c.Limit {
			_ = os.Remove(filepath.Join(c.Dir, e.Name()))
		}
	}
}

// Cells returns where a running program keeps its slow cells. setup names the
// engine and its settings. ok is false if there is no cache.
func (c Cache) Cells(setup string) (store keep.Store, ok bool) {
	if c.Dir == "" || self() == "" {
		return store, false
	}
	dir, err := filepath.Abs(c.Dir) // the program runs in the report's folder
	salt := sha256.Sum256(fmt.Appendf(nil, "%q %q %s", self(), setup, environment()))
	return keep.Store{Dir: dir, Largest: c.largest(), Salt: hex.EncodeToString(salt[:])}, err == nil
}

// Complete adds the record to a cell's entry, which a running program has begun in
// the file called name, and stores it under key. Call Trim after the last.
func (c Cache) Complete(name string, key Key, record []byte) {
	path := filepath.Join(c.Dir, filepath.Base(name))
	if int64(len(record)) > c.largest() || keep.AddRecord(path, record) != nil || os.Rename(path, c.path(key)) != nil {
		_ = os.Remove(path)
	}
}

// largest is the size of the largest entry that is worth what it would push out.
func (c Cache) largest() int64 { return c.Limit / 2 }

// Hash is [host.Hash].
func Hash(path string) (sum string, ok bool) { return host.Hash(path) }
