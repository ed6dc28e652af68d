package cache

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"regexp"
	"sync"

	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/host"
	"github.com/hopbook/hopbook/internal/output"
)

// Key names an entry. Nothing is stored under the empty Key.
type Key string

// Setup is what decides a run's results, besides the document and its data.
type Setup struct {
	Engine   string            // with all that names its toolchain and packages
	Given    map[string]string // as in host.Files
	PDF, PNG bool
	Rooms    map[int]output.Room
}

// KeyOf returns the key for running doc with this binary. Prose, captions and
// positions are no part of it.
func KeyOf(doc *document.Document, setup Setup) Key { return keyOf(self(), doc, setup) }

func keyOf(binary string, doc *document.Document, setup Setup) Key {
	if binary == "" {
		return ""
	}
	// %#v quotes strings, sorts maps, and takes in any field added later.
	h := sha256.New()
	fmt.Fprintf(h, "%q %#v %#v\n", binary, setup, doc.Params)
	fmt.Fprintln(h, environment())
	for _, code := range doc.Code {
		fmt.Fprintf(h, "%t %q %#v\n", code.Inline, code.Text, code.Options)
	}
	return Key(hex.EncodeToString(h.Sum(nil)))
}

var self = sync.OnceValue(func() string {
	// On Linux this is the running program, even after a new one took its name.
	if id := identify("/proc/self/exe"); id != "" {
		return id
	}
	path, err := os.Executable()
	if err != nil {
		return ""
	}
	return identify(path)
})

// identify returns a string that changes with the content of an executable, or
// "". The linker puts a build ID near the start (in an ELF note, or quoted at
// the head of the text) whose last part is a hash of all the rest: see
// cmd/go/internal/work/buildid.go. A file without one is hashed.
func identify(path string) string {
	f, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer f.Close()
	head := make([]byte, 32<<10)
	n, _ := io.ReadFull(f, head)
	buildID := regexp.MustCompile(`Go(?:\x00\x00| build ID: ")((?:[\w-]{20}/){3}[\w-]{20})`)
	size, err := f.Seek(0, io.SeekEnd)
	if m := buildID.FindSubmatch(head[:n]); m != nil && err == nil {
		return fmt.Sprintf("%s %d", m[1], size)
	}
	sum, _ := host.Hash(path)
	return sum
}
