package toolchain

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"go/version"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hopbook/hopbook"
)

// StepsToImportHopbook tells the user how the project's own builds come to find
// Hopbook's libraries, which are not published. Without a clone to point at, it
// unpacks the built-in ones for that.
func (p *Project) StepsToImportHopbook() ([]string, error) {
	if len(p.modules) == 0 || p.used(Module) != "" {
		return nil, nil
	}
	steps := []string{"To build the program, save it in a folder of its own in the module, and run there:"}
	if p.Clone() == "" {
		dir, err := unpackLibraries()
		if err != nil {
			return nil, fmt.Errorf("cannot unpack Hopbook's libraries: %w", err)
		}
		replace := Module + "=" + dir
		if strings.ContainsAny(dir, " '()&") {
			replace = `"` + replace + `"`
		}
		steps = append(steps, "    go mod edit -require="+Module+"@v0.0.0 -replace="+replace)
	}
	steps = append(steps, "    go mod tidy")
	if len(p.vendored) > 0 {
		steps = append(steps, "    go mod vendor")
	}
	if own := p.modules[0].Go; own != nil && version.Compare("go"+own.Version, "go1.22") < 0 {
		steps = append(steps, fmt.Sprintf("This raises the go line of go.mod from %s to %s, which gives each pass of "+
			"a loop its own variables, and so can change what the module's packages compute.", own.Version, oldestGo))
	}
	if p.Clone() == "" {
		steps = append(steps, "The folder above holds a copy of Hopbook's libraries; a clone of Hopbook does as well.")
	}
	return steps, nil
}

// unpackLibraries writes the built-in libraries as a module in the user's
// cache folder, under a name that changes with them.
func unpackLibraries() (string, error) {
	names := []string{"go.mod", "go.sum"}
	for _, folder := range slices.Concat(runtimeFolders, allLibraryFolders()) {
		for _, name := range sourceFiles(hopbook.Sources, folder) {
			names = append(names, path.Join(folder, name))
		}
	}
	contents := map[string][]byte{}
	h := sha256.New()
	for _, name := range names {
		contents[name], _ = hopbook.Sources.ReadFile(name) // embedded, so it is there
		fmt.Fprintf(h, "%q %q\n", name, contents[name])
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	dir := filepath.Join(cache, fmt.Sprintf("hopbook-libraries-%x", h.Sum(nil)[:6]))
	for _, name := range names {
		file := filepath.Join(dir, name)
		present, _ := os.ReadFile(file) // a missing one is written
		if !slices.Equal(present, contents[name]) {
			err = errors.Join(err, os.MkdirAll(filepath.Dir(file), 0o700), os.WriteFile(file, contents[name], 0o600))
		}
	}
	return dir, err
}
