package keep

import (
	"cmp"
	"encoding/binary"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"time"
)

// Suffix ends the name of every file in the cache's folder.
const Suffix = ".run"

// Unfinished starts the name of a file that is being written.
const Unfinished = "new-"

// An entry is a file of two sections, each followed by its length and its CRC-32C.
// The running program writes the first, an image of the cell's variables. The
// render command, which holds what the cell printed, adds the second and then
// gives the file its name. The format needs no version: keys name the binary.
const trailerSize = 8 + 4

// Entry is a kept cell.
type Entry struct {
	Record []byte // as given to AddRecord
	image  []byte
}

func (s Store) path(key string) string { return filepath.Join(s.Dir, key+Suffix) }

// read returns the entry under key, or nil if there is none or it is damaged.
func (s Store) read(key string) *Entry {
	data, err := os.ReadFile(s.path(key))
	if err != nil {
		return nil
	}
	rest, record, recordOK := cutSection(data)
	_, image, imageOK := cutSection(rest)
	if !recordOK || !imageOK {
		return nil
	}
	now := time.Now()
	_ = os.Chtimes(s.path(key), now, now) // the least recently used entries are dropped
	return &Entry{Record: record, image: image}
}

// cutSection takes the last section off data.
func cutSection(data []byte) (rest, section []byte, ok bool) {
	end := len(data) - trailerSize
	if end < 0 {
		return nil, nil, false
	}
	size := binary.LittleEndian.Uint64(data[end:])
	if size > uint64(end) {
		return nil, nil, false
	}
	rest, section = data[:end-int(size)], data[end-int(size):end]
	sum := crc32.Checksum(section, crc32.MakeTable(crc32.Castagnoli))
	return rest, section, sum == binary.LittleEndian.Uint32(data[end+8:])
}

// begin writes an entry's first section to a new file, and returns its name in
// the folder, or "" if that failed.
func (s Store) begin(variables *image) string {
	if os.MkdirAll(s.Dir, 0o700) != nil {
		return ""
	}
	f, err := os.CreateTemp(s.Dir, Unfinished+"*"+Suffix)
	if err != nil {
		return ""
	}
	if appendSection(f, variables.encode) != nil {
		_ = os.Remove(f.Name())
		return ""
	}
	return filepath.Base(f.Name())
}

// AddRecord completes the entry that Attempt.Finish began in the file at path.
func AddRecord(path string, record []byte) error {
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return appendSection(f, func(w io.Writer) error {
		_, err := w.Write(record)
		return err
	})
}

// appendSection adds a section to f, and closes it.
func appendSection(f *os.File, write func(io.Writer) error) error {
	sum := crc32.New(crc32.MakeTable(crc32.Castagnoli))
	start, startErr := f.Seek(0, io.SeekEnd)
	writeErr := write(io.MultiWriter(f, sum))
	end, endErr := f.Seek(0, io.SeekCurrent)
	trailer := binary.LittleEndian.AppendUint64(nil, uint64(end-start))
	_, trailerErr := f.Write(binary.LittleEndian.AppendUint32(trailer, sum.Sum32()))
	return cmp.Or(startErr, writeErr, endErr, trailerErr, f.Close())
}

// A mark is a small file which says that a cell's code has been slow, whatever it
// read. That makes it worth a long look at its inputs before it runs.

func (s Store) mark(key string, took time.Duration) {
	if os.MkdirAll(s.Dir, 0o700) == nil {
		_ = os.WriteFile(s.path(key), []byte(took.String()), 0o600) // without it the cell only runs again
	}
}

// marked returns how long the code took, or 0.
func (s Store) marked(key string) time.Duration {
	text, err := os.ReadFile(s.path(key))
	if err != nil {
		return 0
	}
	now := time.Now()
	_ = os.Chtimes(s.path(key), now, now)
	took, _ := time.ParseDuration(string(text))
	return took
}
