// Package toolchain compiles reports with the installed go command, against
// Hopbook's libraries and whatever the project's own module can import. It
// writes nothing into the project: the go command sees a temporary go.work and
// an overlay.
package toolchain

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/semver"
)

// Project is the Go module, or the workspace of modules, that a report is in.
type Project struct {
	Dir string // the report's folder
	// Files decide what the project can import: go.mod and its like, and the
	// places where one would count if it were there.
	Files []string

	modules  []*modfile.File   // the report's own first
	work     *modfile.WorkFile // nil without a go.work
	vendored []vendored
	err      error // matters only to a report that needs the project
}

// FindProject reads the go.mod and go.work that govern dir. It runs no command.
func FindProject(dir string) *Project {
	p := &Project{Dir: realPath(dir)}
	goMod := p.findAbove("go.mod")
	goWork := os.Getenv("GOWORK")
	switch goWork {
	case "off":
		goWork = ""
	case "", "auto":
		goWork = p.findAbove("go.work")
	}
	if goMod != "" {
		p.readModule(goMod)
	}
	if goWork != "" {
		p.readWork(goWork)
	}
	if p.Exists() && p.err == nil {
		p.readVendor()
	}
	return p
}

// Exists reports whether the report is under a go.mod or a go.work.
func (p *Project) Exists() bool { return len(p.modules) > 0 || p.err != nil }

// findAbove returns the nearest file of that name in or above the report's folder, or "".
func (p *Project) findAbove(name string) string {
	for dir := p.Dir; ; dir = filepath.Dir(dir) {
		file := filepath.Join(dir, name)
		info, err := os.Stat(file)
		if err == nil && !info.IsDir() {
			return file
		}
		if dir == filepath.Dir(dir) {
			break
		}
	}
	p.Files = append(p.Files, filepath.Join(p.Dir, name), filepath.Join(filepath.Dir(p.Dir), name))
	return ""
}

func (p *Project) read(file string) []byte {
	p.Files = append(p.Files, file)
	data, err := os.ReadFile(file)
	p.err = errors.Join(p.err, err)
	return data
}

func (p *Project) readModule(file string) {
	known := func(m *modfile.File) bool { return m.Syntax.Name == file }
	if slices.ContainsFunc(p.modules, known) {
		return
	}
	module, err := modfile.Parse(file, p.read(file), nil)
	p.Files = append(p.Files, filepath.Join(filepath.Dir(file), "go.sum"))
	if err == nil && module.Module == nil {
		err = errors.New(file + ": there is no module line")
	}
	if err != nil {
		p.err = errors.Join(p.err, err)
		return
	}
	p.modules = append(p.modules, module)
}

func (p *Project) readWork(file string) {
	work, err := modfile.ParseWork(file, p.read(file), nil)
	if err != nil {
		p.err = errors.Join(p.err, err)
		return
	}
	p.work = work
	for _, use := range work.Use {
		p.readModule(filepath.Join(locate(work.Syntax, use.Path), "go.mod"))
	}
}

// root is where the user would run "go get": the folder of the report's go.mod.
func (p *Project) root() string { return folderOf(p.modules[0].Syntax) }

// required returns the version of each module that the project asks for.
func (p *Project) required() map[string]string {
	versions := map[string]string{}
	for _, module := range p.modules {
		for _, r := range module.Require {
			if semver.Compare(r.Mod.Version, versions[r.Mod.Path]) > 0 {
				versions[r.Mod.Path] = r.Mod.Version
			}
		}
	}
	return versions
}

// used returns the folder of the project's module of that path, or "".
func (p *Project) used(path string) string {
	for _, module := range p.modules {
		if module.Module.Mod.Path == path {
			return folderOf(module.Syntax)
		}
	}
	return ""
}

// replacement reports whether a replace directive applies to the module of that
// path. dir is where it leads, if that is a folder.
func (p *Project) replacement(path string) (dir string, replaced bool) {
	version := p.required()[path]
	find := func(file *modfile.FileSyntax, list []*modfile.Replace) {
		for _, r := range list {
			if replaced || r.Old.Path != path || r.Old.Version != "" && r.Old.Version != version {
				continue
			}
			replaced = true
			if r.New.Version == "" {
				dir = locate(file, r.New.Path)
			}
		}
	}
	if p.work != nil {
		find(p.work.Syntax, p.work.Replace)
	}
	for _, module := range p.modules {
		find(module.Syntax, module.Replace)
	}
	return dir, replaced
}

func folderOf(file *modfile.FileSyntax) string { return filepath.Dir(file.Name) }

// locate returns the folder that a path in a go.mod or go.work stands for.
func locate(file *modfile.FileSyntax, path string) string {
	if !filepath.IsAbs(path) {
		path = filepath.Join(folderOf(file), path)
	}
	return realPath(path)
}

// realPath resolves links, so that an overlay names files as the go command does.
func realPath(path string) string {
	resolved, err := filepath.EvalSymlinks(path)
	if err != nil {
		return path
	}
	return resolved
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

// Display returns an absolute path as a message should give it: from the
// working folder, if it is near.
func Display(path string) string {
	here, err := os.Getwd()
	if err != nil {
		return path
	}
	rel, err := filepath.Rel(realPath(here), path)
	if err != nil || len(rel) >= len(path) {
		return path
	}
	return rel
}
