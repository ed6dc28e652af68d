package host

import (
	"crypto/sha256"
	"encoding/hex"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/hopbook/hopbook/internal/output"
	"github.com/hopbook/hopbook/internal/textfile"
)

// Files says where the data files that a report names are.
type Files struct {
	Dir string // the report's folder, absolute
	// Given maps a name typed on the command line to its absolute path, since
	// its user meant it from where they stood.
	Given map[string]string
}

// Path returns the location of the file that a cell calls name. A report may
// come from another system, which spells accents or separators differently.
func (f Files) Path(name string) string {
	if path, ok := f.Given[name]; ok {
		return path
	}
	if filepath.IsAbs(name) {
		return name
	}
	for _, spelling := range append([]string{name}, textfile.Spellings(strings.ReplaceAll(name, `\`, "/"))...) {
		path := filepath.Join(f.Dir, spelling)
		if _, err := os.Stat(path); err == nil {
			return path
		}
	}
	return filepath.Join(f.Dir, name)
}

// Unchanged reports whether reading the files again would surely give what reads record.
func (f Files) Unchanged(reads []output.Read) bool {
	for _, read := range reads {
		sum, ok := Hash(f.Path(read.Name))
		if !ok || sum != read.SHA256 {
			return false
		}
	}
	return true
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
