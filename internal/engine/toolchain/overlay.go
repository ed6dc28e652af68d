package toolchain

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"sync"

	"github.com/hopbook/hopbook"
)

// writeOverlay returns the file that tells the go command of the sources that
// are not on the disk: the program, the built-in libraries, and the go.mod
// files that a vendor folder lacks.
func (w *Workspace) writeOverlay() (string, error) {
	file := filepath.Join(w.temp, "overlay.json")
	if w.overlay != nil {
		return file, nil
	}
	w.overlay = map[string]string{w.mainFile(): filepath.Join(w.temp, "main.go")}
	var err error
	for _, name := range []string{"go.mod", "go.sum"} {
		if !exists(filepath.Join(w.root, name)) {
			err = errors.Join(err, w.addBuiltIn(name))
		}
	}
	for _, folder := range slices.Concat(runtimeFolders, allLibraryFolders()) {
		err = errors.Join(err, w.addPackage(folder))
	}
	for _, v := range w.vendoredInUse() {
		goMod := fmt.Sprintf("module %q\ngo %s\n", v.path, v.goVersion)
		err = errors.Join(err, w.add(filepath.Join(v.dir, "go.mod"), []byte(goMod)))
	}
	data, _ := json.Marshal(struct{ Replace map[string]string }{w.overlay}) // strings cannot fail
	return file, errors.Join(err, os.WriteFile(file, data, 0o600))
}

// allLibraryFolders is libraryFolders for every library.
var allLibraryFolders = sync.OnceValue(func() []string {
	entries, _ := hopbook.Sources.ReadDir("lib") // embedded, so it is there
	var imports []string
	for _, e := range entries {
		imports = append(imports, Module+"/lib/"+e.Name())
	}
	return libraryFolders(imports)
})

// addPackage supplies a built-in package, unless the clone's copy is to run.
func (w *Workspace) addPackage(folder string) error {
	onDisk := sourceFiles(os.DirFS(w.root), folder)
	if len(onDisk) > 0 && (!isRuntime(folder) || len(changedFiles(w.root, folder)) == 0) {
		return nil
	}
	for _, name := range onDisk {
		w.overlay[filepath.Join(w.root, folder, name)] = "" // hides it
	}
	var err error
	for _, name := range sourceFiles(hopbook.Sources, folder) {
		err = errors.Join(err, w.addBuiltIn(path.Join(folder, name)))
	}
	return err
}

func (w *Workspace) addBuiltIn(name string) error {
	data, err := hopbook.Sources.ReadFile(name)
	return errors.Join(err, w.add(filepath.Join(w.root, name), data))
}

func (w *Workspace) add(path string, data []byte) error {
	file, err := os.CreateTemp(w.temp, "overlaid-")
	if err != nil {
		return err
	}
	w.overlay[path] = file.Name()
	_, err = file.Write(data)
	return errors.Join(err, file.Close())
}

// readFile reads a file as the go command sees it.
func (w *Workspace) readFile(path string) ([]byte, error) {
	return os.ReadFile(cmp.Or(w.overlay[path], path))
}
