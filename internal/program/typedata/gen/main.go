// Gen rewrites the data folder of package typedata, where it must be run.
package main

import (
	"bytes"
	"errors"
	"go/version"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"

	"golang.org/x/tools/go/gcexportdata"
	"golang.org/x/tools/go/packages"

	"github.com/hopbook/hopbook/internal/program/typedata"
)

// Private packages, those whose interface differs between systems, and gonum's
// test support and graph file formats.
var skip = regexp.MustCompile(`(^|/)(internal|vendor|cmd)(/|$)` +
	`|^(unsafe|syscall|plugin|log/syslog|runtime/(cgo|race)|time/tzdata)$` +
	`|^gonum.*/(test[a-z]*|cmpimg|gob|formats/.*|vggio.*)$`)

// toolchain is fetched by the go command when a later release runs this program.
// The data must describe the release in go.mod, which is the oldest that may
// build them into render.
const toolchain = "go1.26.8"

func main() {
	if err := generate(); err != nil {
		log.Fatal(err)
	}
}

func generate() error {
	config := &packages.Config{
		Mode: packages.NeedName,
		Env:  append(os.Environ(), "GOOS=linux", "GOARCH=amd64", "CGO_ENABLED=0"),
	}
	if version.Lang(runtime.Version()) != version.Lang(toolchain) {
		config.Env = append(config.Env, "GOTOOLCHAIN="+toolchain, "GOROOT=")
	}
	all, err := packages.Load(config,
		"std", "gonum.org/v1/gonum/...", "gonum.org/v1/plot/...", "github.com/hopbook/hopbook/lib/...")
	if err != nil {
		return err
	}
	var paths []string
	for _, p := range all {
		if !skip.MatchString(p.PkgPath) && p.Name != "main" {
			paths = append(paths, p.PkgPath)
		}
	}
	config.Mode |= packages.NeedTypes
	loaded, err := packages.Load(config, paths...)
	if err != nil {
		return err
	}
	if packages.PrintErrors(loaded) > 0 {
		return errors.New("the packages do not build")
	}
	if err := errors.Join(os.RemoveAll("data"), os.Mkdir("data", 0o777)); err != nil {
		return err
	}
	for _, p := range loaded {
		// lib/xlsx exports nothing, but a cell may import it for its effect.
		if p.Types.Scope().Len() == 0 && !strings.HasPrefix(p.PkgPath, typedata.LibraryPrefix) {
			continue
		}
		// No positions: the data then change only when the interface does.
		var b bytes.Buffer
		if err := gcexportdata.Write(&b, nil, p.Types); err != nil {
			return err
		}
		name := strings.ReplaceAll(p.PkgPath, "/", "+") + ".bin"
		if err := os.WriteFile(filepath.Join("data", name), b.Bytes(), 0o666); err != nil {
			return err
		}
	}
	return writeFingerprints(paths)
}

// writeFingerprints records the interfaces of Hopbook's own libraries.
func writeFingerprints(paths []string) error {
	err := os.MkdirAll("fingerprints", 0o777)
	for _, importPath := range paths {
		if strings.HasPrefix(importPath, typedata.LibraryPrefix) {
			file := filepath.Join("fingerprints", filepath.Base(importPath))
			err = errors.Join(err, os.WriteFile(file, []byte(typedata.Fingerprint(importPath)), 0o666))
		}
	}
	return err
}
