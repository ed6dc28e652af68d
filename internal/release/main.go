// Release builds the render command for Linux, macOS and Windows, and packs each
// build with the manual and the licences of all that is linked into it. Run it
// from the root of a clone:
//
//	go run ./internal/release [-o DIR] [OS/ARCH...]
package main

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/hopbook/hopbook/internal/build"
)

const (
	mainPackage    = "./cmd/render"
	defaultTargets = "linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64"
)

func main() {
	log.SetFlags(0)
	out := flag.String("o", "dist", "write the archives to `DIR`")
	flag.Parse()
	targets := flag.Args()
	if len(targets) == 0 {
		targets = strings.Fields(defaultTargets)
	}
	if err := release(*out, targets); err != nil {
		log.Fatal("release: ", err)
	}
}

func release(out string, targets []string) error {
	if _, err := os.Stat(mainPackage); err != nil {
		return fmt.Errorf("run this from the root of a clone: %w", err)
	}
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	var sums []byte
	for _, name := range targets {
		system, arch, ok := strings.Cut(name, "/")
		if !ok {
			return fmt.Errorf("%s: write a target as OS/ARCH, such as linux/amd64", name)
		}
		file, data, err := target{system, arch}.archive()
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		if err := os.WriteFile(filepath.Join(out, file), data, 0o666); err != nil {
			return err
		}
		fmt.Printf("%s (%.1f MB)\n", filepath.Join(out, file), float64(len(data))/1e6)
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(data), file)
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums, 0o666)
}

type target struct{ system, arch string }

// goCommand runs the go command for t, and returns what it prints.
func (t target) goCommand(args ...string) ([]byte, error) {
	cmd := exec.Command("go", args...)
	cmd.Env = append(cmd.Environ(), "GOOS="+t.system, "GOARCH="+t.arch, "CGO_ENABLED=0")
	cmd.Stderr = os.Stderr
	return cmd.Output()
}

func (t target) archive() (name string, data []byte, err error) {
	files, err := t.licences(mainPackage)
	if err != nil {
		return "", nil, err
	}
	manual, err := readManual(os.DirFS("."))
	if err != nil {
		return "", nil, err
	}
	maps.Copy(files, manual)
	binary, err := t.build()
	if err != nil {
		return "", nil, err
	}
	root := fmt.Sprintf("hopbook-%s-%s-%s", build.Version, t.system, t.arch)
	if t.system == "windows" {
		files[program+".exe"] = binary
		data, err = packZip(root, files)
		return root + ".zip", data, err
	}
	files[program] = binary
	data, err = packTar(root, files)
	return root + ".tar.gz", data, err
}

func (t target) build() ([]byte, error) {
	dir, err := os.MkdirTemp("", "hopbook-release-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	file := filepath.Join(dir, program)
	_, err = t.goCommand("build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", file, mainPackage)
	if err != nil {
		return nil, err
	}
	return os.ReadFile(file)
}

// readManual returns the pages that a user of the binary needs.
func readManual(clone fs.FS) (map[string][]byte, error) {
	names, err := fs.Glob(clone, "docs/*")
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	for _, name := range append(names, "README.md", "LICENSE") {
		if files[name], err = fs.ReadFile(clone, name); err != nil {
			return nil, err
		}
	}
	return files, nil
}
