package toolchain

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// vendored is a module that vendor/modules.txt lists. A workspace ignores the
// vendor folders of its modules, so each is given to it as a replacement.
type vendored struct {
	path, version string
	goVersion     string
	dir           string
}

func (p *Project) readVendor() {
	folder := filepath.Join(p.root(), "vendor")
	if p.work != nil {
		folder = filepath.Join(folderOf(p.work.Syntax), "vendor")
	}
	list := filepath.Join(folder, "modules.txt")
	flags := os.Getenv("GOFLAGS")
	if !exists(list) || strings.Contains(flags, "-mod=mod") || strings.Contains(flags, "-mod=readonly") {
		return
	}
	// A module has the lines "# path version [=> replacement]" and "## explicit; go 1.21".
	for line := range strings.Lines(string(p.read(list))) {
		fields := strings.Fields(line)
		if len(fields) >= 3 && fields[0] == "#" && fields[2] != "=>" {
			dir := filepath.Join(folder, filepath.FromSlash(fields[1]))
			p.vendored = append(p.vendored, vendored{path: fields[1], version: fields[2], goVersion: "1.16", dir: dir})
		}
		_, goVersion, found := strings.Cut(line, " go ")
		if found && fields[0] == "##" && len(p.vendored) > 0 {
			p.vendored[len(p.vendored)-1].goVersion = strings.TrimSpace(goVersion)
		}
	}
}

func (p *Project) vendoredModule(path string) (vendored, bool) {
	for _, v := range p.vendored {
		if v.path == path {
			return v, true
		}
	}
	return vendored{}, false
}

// checkVendor fails if the vendor folder holds other versions than go.mod asks
// for, as the go command would.
func (p *Project) checkVendor() error {
	required := p.required()
	for _, v := range p.vendored {
		if want := required[v.path]; want != "" && want != v.version {
			return fmt.Errorf("go.mod requires %s %s, but the vendor folder has %s; run: go mod vendor",
				v.path, want, v.version)
		}
	}
	return nil
}

// checkVendoredCopy fails if pkg comes from the module cache although the
// vendor folder holds an edited copy of it. A module that Hopbook needs too is
// taken from the cache, since a vendor folder holds only some of its packages.
func (p *Project) checkVendoredCopy(pkg *listed) error {
	v, ok := p.vendoredModule(pkg.Module.Path)
	if !ok || pkg.Module.local() || pkg.Module.version() != v.version {
		return nil
	}
	dir := filepath.Join(v.dir, strings.TrimPrefix(pkg.ImportPath, v.path))
	for _, name := range pkg.GoFiles {
		copied, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil {
			continue
		}
		original, err := os.ReadFile(filepath.Join(pkg.Dir, name))
		if err == nil && !sameText(original, copied) {
			return fmt.Errorf("%s has been edited, but Hopbook needs the whole of %s; "+
				"put your copy behind a replace directive", Display(filepath.Join(dir, name)), v.path)
		}
	}
	return nil
}

// sameText compares two files whatever their line ends.
func sameText(a, b []byte) bool { return bytes.Equal(a, b) || bytes.Equal(withLF(a), withLF(b)) }

func withLF(text []byte) []byte { return bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")) }
