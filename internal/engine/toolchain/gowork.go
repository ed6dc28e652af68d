package toolchain

import (
	"errors"
	"fmt"
	"go/version"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
)

// writeGoWork writes the go.work that joins Hopbook's module and the project's.
func (w *Workspace) writeGoWork() error {
	lines := []string{"go " + w.neededGo()}
	if w.project == nil || w.project.used(Module) == "" {
		lines = append(lines, fmt.Sprintf("use %q", w.root))
	}
	var err error
	if p := w.project; p != nil {
		for _, module := range p.modules {
			lines = append(lines, fmt.Sprintf("use %q", folderOf(module.Syntax)))
		}
		lines = slices.Concat(lines, p.toolchainLines(), w.replaceLines())
		if p.work != nil {
			sums, _ := os.ReadFile(p.work.Syntax.Name + ".sum") // there may be none
			err = os.WriteFile(filepath.Join(w.temp, "go.work.sum"), sums, 0o600)
		}
	}
	text := strings.Join(lines, "\n") + "\n"
	return errors.Join(err, os.WriteFile(filepath.Join(w.temp, "go.work"), []byte(text), 0o600))
}

// neededGo returns the oldest release that every module of the workspace accepts.
func (w *Workspace) neededGo() string {
	needed := oldestGo
	raise := func(line *modfile.Go) {
		if line != nil && version.Compare("go"+line.Version, "go"+needed) > 0 {
			needed = line.Version
		}
	}
	if w.project == nil {
		return needed
	}
	for _, module := range w.project.modules {
		raise(module.Go)
	}
	if w.project.work != nil {
		raise(w.project.work.Go)
	}
	if needed == strings.TrimPrefix(version.Lang("go"+needed), "go") {
		needed += ".0" // a language version alone names no toolchain
	}
	return needed
}

// toolchainLines keep the toolchain and the run-time behaviour that the
// project's own builds have. An older go line means, for example, that
// rand.Seed still seeds.
func (p *Project) toolchainLines() []string {
	own := p.modules[0]
	goLine, toolchain, godebug := own.Go, own.Toolchain, own.Godebug
	if p.work != nil {
		goLine, toolchain, godebug = p.work.Go, p.work.Toolchain, p.work.Godebug
	}
	var lines []string
	if toolchain != nil {
		lines = append(lines, "toolchain "+toolchain.Name)
	}
	if goLine != nil {
		lines = append(lines, "godebug default="+version.Lang("go"+goLine.Version))
	}
	for _, setting := range godebug {
		lines = append(lines, "godebug "+setting.Key+"="+setting.Value)
	}
	return lines
}

// replaceLines carry over the replacements of the project's go.work, stand in
// for its vendor folder, and pin its other requirements. Without the pins,
// Hopbook's requirements would raise versions under the project's code.
func (w *Workspace) replaceLines() []string {
	p := w.project
	targets := map[string]string{} // by "path" or "path version"
	for _, v := range w.vendoredInUse() {
		targets[v.path] = fmt.Sprintf("%q", v.dir)
	}
	if p.work != nil {
		for _, r := range p.work.Replace {
			target := r.New.Path + " " + r.New.Version
			if r.New.Version == "" {
				target = fmt.Sprintf("%q", locate(p.work.Syntax, r.New.Path))
			}
			if targets[r.Old.Path] == "" && r.Old.Path != Module {
				targets[strings.TrimSpace(r.Old.Path+" "+r.Old.Version)] = target
			}
		}
	}
	for path, required := range p.required() {
		_, replaced := p.replacement(path)
		switch {
		case path == Module:
			targets[path+" "+required] = fmt.Sprintf("%q", w.root)
		case w.pinned && !replaced && targets[path] == "" && p.used(path) == "":
			targets[path] = path + " " + required
		}
	}
	var lines []string
	for _, old := range slices.Sorted(maps.Keys(targets)) {
		lines = append(lines, "replace "+old+" => "+targets[old])
	}
	return lines
}

// vendoredInUse returns the modules that are taken from the vendor folder.
func (w *Workspace) vendoredInUse() []vendored {
	if w.project == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(w.project.vendored), func(v vendored) bool {
		return v.path == Module || builtInRequirements()[v.path] != "" || w.project.used(v.path) != ""
	})
}
