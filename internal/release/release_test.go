package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

func TestFindLicences(t *testing.T) {
	module := fstest.MapFS{}
	want := []string{"LICENSE-SIL", "THIRD_PARTY_LICENSES/cephes.txt", "a/COPYING", "a/b/Licence.md"}
	for _, name := range append([]string{"README.md", "a/b/license.go", "unused/LICENSE"}, want...) {
		module[name] = &fstest.MapFile{Data: []byte(name)}
	}
	found, err := findLicences(module, []string{"a/b"})
	if got := slices.Sorted(maps.Keys(found)); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
	if _, err := findLicences(fstest.MapFS{"a.go": {}}, nil); err == nil {
		t.Error("a module with no licence was accepted")
	}
}

func TestTheCommandsLicencesTakeInTheFonts(t *testing.T) {
	t.Chdir("../..")
	files, err := target{"linux", "amd64"}.licences(mainPackage)
	if err != nil {
		t.Fatal(err)
	}
	for module, words := range map[string]string{
		"go":                                 "The Go Authors",
		"gonum.org/v1/plot":                  "The Gonum Authors",
		"codeberg.org/go-fonts/liberation":   "SIL OPEN FONT LICENSE",
		"codeberg.org/go-fonts/latin-modern": "GUST Font License",
	} {
		found := false
		for name, text := range files {
			found = found || strings.HasPrefix(name, "licences/"+module+"/") && bytes.Contains(text, []byte(words))
		}
		if !found {
			t.Errorf("no licence of %s says %q", module, words)
		}
	}
}

func sample() map[string][]byte {
	return map[string][]byte{"render": []byte("binary"), "docs/a.md": []byte("text")}
}

func TestTar(t *testing.T) {
	data, err := packTar("root", sample())
	if again, _ := packTar("root", sample()); err != nil || !bytes.Equal(data, again) {
		t.Fatalf("two archives differ, or %v", err)
	}
	unzipped, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	r := tar.NewReader(unzipped)
	for _, want := range []struct {
		name, text string
		mode       int64
	}{{"root/docs/a.md", "text", 0o644}, {"root/render", "binary", 0o755}} {
		header, err := r.Next()
		if err != nil {
			t.Fatal(err)
		}
		if text, _ := io.ReadAll(r); header.Name != want.name || header.Mode != want.mode || string(text) != want.text {
			t.Errorf("got %s, %o, %q; want %v", header.Name, header.Mode, text, want)
		}
	}
}

func TestZip(t *testing.T) {
	data, err := packZip("root", sample())
	if again, _ := packZip("root", sample()); err != nil || !bytes.Equal(data, again) {
		t.Fatalf("two archives differ, or %v", err)
	}
	r, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range sample() {
		if got, err := fs.ReadFile(r, "root/"+name); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}
