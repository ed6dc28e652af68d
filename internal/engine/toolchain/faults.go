package toolchain

import (
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
)

// Faults returns what keeps the listed packages from compiling. That a path
// given to List names no package is left to the importer, which knows its place.
func (l *Listing) Faults() error {
	var faults diag.List
	for _, pkg := range l.order {
		if l.w.project != nil {
			faults = append(faults, diag.From(l.w.project.checkVendoredCopy(pkg))...)
		}
		switch {
		case pkg.Error == nil:
		case l.isBrokenLibrary(pkg):
			return l.cannotLoad(pkg.Error.Err)
		case len(pkg.GoFiles)+len(pkg.CgoFiles) > 0 || pkg.Name != "":
			faults = append(faults, l.parseFaults(pkg.Error.Pos, pkg.Error.Err)...)
		case !slices.Contains(l.imports, pkg.ImportPath) || pkg.Error.Pos != "":
			msg := fmt.Sprintf("cannot import %q: %v", pkg.ImportPath, l.whyMissing(pkg))
			faults = append(faults, l.parseFaults(pkg.Error.Pos, msg)...)
		}
	}
	return faults.Err()
}

// cannotLoad explains a fault of Hopbook's libraries. The go command also gives
// them the blame for any of the project's requirements that it cannot get.
func (l *Listing) cannotLoad(output string) error {
	said := firstLine([]byte(output))
	module, _, _ := strings.Cut(said, "@")
	if p := l.w.project; p != nil && p.required()[module] != "" && builtInRequirements()[module] == "" {
		return fmt.Errorf("cannot get a module that go.mod requires (%s); %srun: go mod download", said, l.inRoot())
	}
	return cannotBuildLibraries(output)
}

var placedFault = regexp.MustCompile(`^(.+?\.\w+):(\d+)(?::(\d+))?: (.*)`)

// parseFaults takes the go command's messages apart. pos may be "".
func (l *Listing) parseFaults(pos, text string) diag.List {
	if pos != "" {
		text = pos + ": " + text
	}
	var faults diag.List
	for line := range strings.Lines(text) {
		line = strings.TrimRight(line, "\r\n")
		m := placedFault.FindStringSubmatch(line)
		switch {
		case strings.HasPrefix(line, "# "): // the package's name
		case m != nil && line[0] != '\t':
			at := diag.Pos{File: m[1]}
			at.Line, _ = strconv.Atoi(m[2])
			at.Col, _ = strconv.Atoi(m[3])
			if !filepath.IsAbs(at.File) {
				at.File = filepath.Join(l.w.dir(), at.File)
			}
			source, _ := l.w.readFile(at.File) // without it there is only no excerpt
			at.File = Display(at.File)
			faults = append(faults, diag.Errorf(at, string(source), "%s", m[4]))
		case len(faults) > 0:
			faults[len(faults)-1].Msg += "\n" + line
		default:
			faults = append(faults, &diag.Error{Msg: line})
		}
	}
	return faults
}

// whyMissing says why there is no such package, and what to do.
func (l *Listing) whyMissing(pkg *listed) error {
	p, path := l.w.project, pkg.ImportPath
	if dir := l.wouldBeIn(path); dir != "" && !strings.Contains(pkg.Error.Err, "build constraints") {
		return fmt.Errorf("there are no Go files in %s", Display(dir))
	}
	first, _, _ := strings.Cut(path, "/")
	if !strings.Contains(first, ".") && strings.Contains(pkg.Error.Err, "is not in std") {
		return fmt.Errorf("the standard library of %s has no such package%s", l.w.GoVersion, l.ownPaths())
	}
	if p == nil {
		return NoModule(path)
	}
	if strings.Contains(pkg.Error.Err, "no required module") || strings.Contains(pkg.Error.Err, "cannot find module") {
		return l.goGet(path)
	}
	return fmt.Errorf("%s", strings.TrimSpace(pkg.Error.Err))
}

func (l *Listing) goGet(path string) error {
	return fmt.Errorf("go.mod requires no module that has it; %srun: go get %s", l.inRoot(), path)
}

func (l *Listing) inRoot() string {
	if dir := Display(l.w.dir()); dir != "." {
		return "in " + dir + ", "
	}
	return ""
}

func (l *Listing) ownPaths() string {
	if l.w.project == nil {
		return ", and the report is not under a go.mod"
	}
	return ", and the paths of this module's packages start with " + l.w.project.modules[0].Module.Mod.Path
}

// NoModule is why a report outside any module cannot import path.
func NoModule(path string) error {
	return fmt.Errorf("it is not built in, and the report is not under a go.mod; "+
		"in the project's folder, run: go mod init myproject && go get %s", path)
}

// wouldBeIn returns the folder for path, if that is in one of the project's own modules.
func (l *Listing) wouldBeIn(path string) string {
	if l.w.project == nil {
		return ""
	}
	for _, m := range l.w.project.modules {
		if within(path, m.Module.Mod.Path) {
			return filepath.Join(folderOf(m.Syntax), strings.TrimPrefix(path, m.Module.Mod.Path))
		}
	}
	return ""
}

// Raised says which modules run in a newer version than the project asks for.
func (l *Listing) Raised() []string {
	if l.w.pinned {
		return nil
	}
	required := l.w.project.required()
	notes := map[string]bool{}
	for _, pkg := range l.order {
		m := pkg.Module
		if asked := required[m.Path]; asked != "" && m.Replace == nil && !m.Main && m.Version != asked {
			const note = "go.mod requires %s %s, but %s runs, since Hopbook's libraries need it; " +
				"%srun: go get %[1]s@%[3]s"
			notes[fmt.Sprintf(note, m.Path, asked, m.Version, l.inRoot())] = true
		}
	}
	return slices.Sorted(maps.Keys(notes))
}
