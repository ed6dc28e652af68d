package scaffold

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/module"

	"github.com/hopbook/hopbook/templates/starter"
)

const (
	moduleTemplate = "module"
	moduleReport   = "reports/pendulum.md"
	modulePackage  = "pendulum"
	modulePath     = "example.com/project" // as the report spells it
)

// addModule adds the package that the report in files imports, and a go.mod
// unless dir has one.
func addModule(dir string, files map[string][]byte) error {
	goMod, err := os.ReadFile(filepath.Join(dir, "go.mod"))
	if errors.Is(err, fs.ErrNotExist) {
		goMod = fmt.Appendf(nil, "module %s\n\ngo 1.26.0\n", pathFor(dir))
		files["go.mod"] = goMod
	} else if err != nil {
		return err
	}
	path := modfile.ModulePath(goMod)
	if path == "" {
		return fmt.Errorf("%s has no module line", filepath.Join(dir, "go.mod"))
	}
	files[moduleReport] = bytes.ReplaceAll(files[moduleReport], []byte(modulePath), []byte(path))

	names, err := fs.Glob(starter.Files, modulePackage+"/*")
	for _, name := range names {
		files[name], _ = starter.Files.ReadFile(name) // embedded, so it is there
	}
	return err
}

// pathFor names a new module after its folder, if that makes a valid path.
func pathFor(dir string) string {
	absolute, err := filepath.Abs(dir)
	path := "example.com/" + strings.ToLower(filepath.Base(absolute))
	if err != nil || module.CheckPath(path) != nil || strings.HasSuffix(path, "/vendor") {
		return modulePath
	}
	return path
}
