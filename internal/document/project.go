package document

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"

	"github.com/hopbook/hopbook/internal/diag"
)

// This file finds the settings that a report shares with its project.

const sharedOptionAdvice = "%s: %s has no effect in shared settings; write it in the report's front matter"

// isShared reports whether v is from a file of settings, and not from the report.
func (v value) isShared() bool { return !v.absent() && v.l.isSettings(v.pos().File) }

// projectLayers returns the settings of _quarto.yml, and then of each
// _metadata.yml from there down to the report's folder.
func (l *loader) projectLayers() (layers []value) {
	folders, found := projectFolders(l.dir)
	if found {
		l.root = folders[len(folders)-1]
	}
	for i, dir := range slices.Backward(folders) {
		layers = append(layers, l.settingsIn(dir, "_quarto")...) // if there is none, it is watched for
		if found || i == 0 {
			layers = append(layers, l.settingsIn(dir, "_metadata")...)
		}
	}
	return layers
}

// projectFolders returns dir and those above it, up to the nearest that has a
// _quarto.yml. If none within the repository has, it returns the two where one
// is likely to be put.
func projectFolders(dir string) (folders []string, found bool) {
	absolute, _ := filepath.Abs(dir) // "" ends the search
	for {
		folders = append(folders, dir)
		if exists(filepath.Join(dir, "_quarto.yml")) || exists(filepath.Join(dir, "_quarto.yaml")) {
			return folders, true
		}
		if absolute == filepath.Dir(absolute) || exists(filepath.Join(dir, ".git")) {
			return folders[:min(len(folders), 2)], false
		}
		dir, absolute = filepath.Join(dir, ".."), filepath.Dir(absolute)
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// settingsIn returns the layers of stem.yml or stem.yaml, if dir has one.
func (l *loader) settingsIn(dir, stem string) []value {
	path := filepath.Join(dir, stem+".yml")
	if other := filepath.Join(dir, stem+".yaml"); !exists(path) && exists(other) {
		path = other
	}
	f := l.readText(path, RoleSettings)
	if f.err != nil && exists(path) {
		l.hintf(diag.Pos{File: path}, "cannot read these settings: %v", f.err)
	}
	return l.withMetadataFiles(l.parseSettings(f))
}

func (l *loader) parseSettings(f *file) value {
	var text mapped
	text.add(f.text, diag.Pos{File: f.path, Line: 1, Col: 1})
	return l.parseYAML(text, filepath.Base(f.path))
}

// withMetadataFiles returns the files that settings names under metadata-files,
// and then settings itself.
func (l *loader) withMetadataFiles(settings value) (layers []value) {
	defer l.tolerate()()
	for _, item := range settings.get("metadata-files", "metadata-file").items() {
		name := item.text()
		if name == "" {
			continue
		}
		f := l.find(name, item.pos(), RoleSettings)
		if f.err != nil {
			l.hintf(item.pos(), "%v", l.cannotRead("settings", item.Value, f))
			continue
		}
		layers = append(layers, l.parseSettings(f))
	}
	return append(layers, settings)
}

// SiteTitle returns the title that the project of a folder of reports gives its
// site, or "".
func SiteTitle(folder string) (title string) {
	l := newLoader(&Document{Path: filepath.Join(folder, "index.md")})
	l.muted = true // each report has said what is wrong
	for _, layer := range l.projectLayers() {
		for _, section := range []value{layer.get("project"), layer.get("book"), layer.get("website")} {
			title = cmp.Or(section.get("title").text(), title)
		}
		title = cmp.Or(title, layer.get("title").text())
	}
	return title
}
