package toolchain

import (
	"crypto/sha256"
	"fmt"
	"hash"
	"maps"
	"path/filepath"
	"slices"
	"strings"
)

// Dependency is a module that a report ran against.
type Dependency struct {
	Path    string
	Version string // of a local module, the hash of the packages that the report uses
}

// files lists what the package is compiled from, by name from its folder.
func (pkg *listed) files() []string {
	return slices.Concat(pkg.GoFiles, pkg.CgoFiles, pkg.EmbedFiles,
		pkg.CFiles, pkg.CXXFiles, pkg.HFiles, pkg.FFiles, pkg.SFiles, pkg.SysoFiles, pkg.MFiles)
}

// isEditable reports whether pkg is in the user's folders, and so not named by a version.
func (l *Listing) isEditable(pkg *listed) bool {
	if l.isLibrary(pkg) {
		return len(l.changedFiles(pkg)) > 0
	}
	return pkg.Module.local()
}

// Dependencies returns the modules that the cells and the project's packages
// use, by path. It reads the local packages as they are now.
func (l *Listing) Dependencies() []Dependency {
	own := l.own()
	versions := map[string]string{}
	hashes := map[string]hash.Hash{}
	for _, path := range slices.Sorted(maps.Keys(l.packages)) {
		pkg := l.packages[path]
		m := pkg.Module
		switch {
		case l.isEditable(pkg):
			if hashes[m.Path] == nil {
				hashes[m.Path] = sha256.New()
			}
			l.hashPackage(hashes[m.Path], pkg)
		case slices.Contains(own, pkg), slices.Contains(numericModules, m.Path):
			versions[m.Path] = m.version()
		}
	}
	for path, h := range hashes {
		versions[path] = fmt.Sprintf("local packages, SHA-256 %x", h.Sum(nil))
		if v, ok := l.w.project.vendoredModule(path); ok {
			versions[path] = fmt.Sprintf("%s, vendored, SHA-256 %x", v.version, h.Sum(nil))
		}
	}
	var list []Dependency
	for _, path := range slices.Sorted(maps.Keys(versions)) {
		list = append(list, Dependency{path, versions[path]})
	}
	return list
}

// hashPackage takes in no absolute path, so that a copy of the project has the same hash.
func (l *Listing) hashPackage(h hash.Hash, pkg *listed) {
	for _, name := range pkg.files() {
		data, err := l.w.readFile(filepath.Join(pkg.Dir, name))
		if !slices.Contains(pkg.EmbedFiles, name) && !slices.Contains(pkg.SysoFiles, name) {
			data = withLF(data) // line ends do not change what source means
		}
		sum := sha256.Sum256(data)
		fmt.Fprintf(h, "%q go%s %q %t %x\n", pkg.ImportPath, pkg.Module.GoVersion, name, err == nil, sum)
	}
}

// Identity names all that the listed packages are compiled from, but for the
// toolchain and the built-in libraries. It reads them as they are now.
func (l *Listing) Identity() string {
	h := sha256.New()
	fmt.Fprintf(h, "%q\n", l.Dependencies())
	if l.w.project != nil {
		fmt.Fprintf(h, "%q\n", l.w.project.toolchainLines())
	}
	for _, pkg := range l.order {
		if !pkg.Standard && !pkg.Module.local() {
			fmt.Fprintln(h, pkg.ImportPath, pkg.Module.version())
		}
	}
	return fmt.Sprintf("%x", h.Sum(nil))
}

// SharedIdentity is the part of Identity that bears on every cell. It leaves out
// the library's Sources, each of which has a digest for the cells that reach it.
func (l *Listing) SharedIdentity() string {
	h := sha256.New()
	if l.w.project != nil {
		fmt.Fprintf(h, "%q\n", l.w.project.toolchainLines())
	}
	own := l.own()
	versions := map[string]string{}
	for _, path := range slices.Sorted(maps.Keys(l.packages)) {
		switch pkg := l.packages[path]; {
		case within(path, "image") || path == "time/tzdata": // to import one registers a format, or the zones
			fmt.Fprintln(h, path)
		case pkg.Standard || slices.Contains(own, pkg):
		case l.isEditable(pkg):
			l.hashPackage(h, pkg)
		default:
			versions[pkg.Module.Path] = pkg.Module.version()
		}
	}
	fmt.Fprintln(h, versions)
	return fmt.Sprintf("%x", h.Sum(nil))
}

// digest names what pkg is compiled from. earlier has the digests of what it imports.
func (l *Listing) digest(pkg *listed, earlier map[string]string) string {
	h := sha256.New()
	fmt.Fprintln(h, pkg.ImportPath, pkg.Module.version())
	if l.isEditable(pkg) {
		l.hashPackage(h, pkg)
	}
	for _, imported := range pkg.Imports {
		fmt.Fprintln(h, earlier[imported])
	}
	return fmt.Sprintf("%x", h.Sum(nil))
}

// Watch returns the files and folders in which an edit can change the listed packages.
func (l *Listing) Watch() (files, folders []string) {
	for _, pkg := range l.order {
		switch {
		case pkg.Dir == "" && l.wouldBeIn(pkg.ImportPath) != "":
			folders = append(folders, l.wouldBeIn(pkg.ImportPath))
		case !pkg.Module.local(), pkg.Module.Path == Module && l.w.project.Clone() == "":
		default:
			folders = append(folders, pkg.Dir)
			folders = append(folders, embedFolders(pkg)...)
			files = append(files, pkg.Module.GoMod)
			for _, name := range slices.Concat(pkg.EmbedFiles, pkg.EmbedPatterns) {
				files = append(files, filepath.Join(pkg.Dir, strings.TrimPrefix(name, "all:")))
			}
		}
	}
	slices.Sort(files)
	slices.Sort(folders)
	return slices.Compact(files), slices.Compact(folders)
}

// embedFolders returns the folders in which a new file may match one of pkg's embed patterns.
func embedFolders(pkg *listed) []string {
	var folders []string
	for _, name := range pkg.EmbedFiles {
		for dir := filepath.Dir(name); dir != "."; dir = filepath.Dir(dir) {
			folders = append(folders, filepath.Join(pkg.Dir, dir))
		}
	}
	return folders
}
