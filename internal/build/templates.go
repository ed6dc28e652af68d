package build

import (
	"os"
	"path/filepath"
	"slices"
)

// TemplateFolders returns where the project of a folder of reports may keep its
// own templates, in order of preference.
func TemplateFolders(folder string) []string {
	const name = "templates"
	if filepath.Base(Absolute(folder)) == DefaultFolder {
		folder = filepath.Join(folder, "..")
	}
	return slices.Compact([]string{filepath.Join(folder, name), name})
}

// Templates returns the first of TemplateFolders that exists, or "".
func Templates(folder string) string {
	for _, dir := range TemplateFolders(folder) {
		if info, err := os.Stat(dir); err == nil && info.IsDir() {
			return dir
		}
	}
	return ""
}
