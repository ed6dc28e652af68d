package outdir

import (
	"path"
	"path/filepath"
	"strings"
)

// Source returns how a Record refers to the report at rel in folder. That is
// its path from d, which holds when a project is moved or cloned. Where such a
// path would climb to the root and so spell out an absolute one, a digest
// stands for the folder.
func (d Dir) Source(folder, rel string) string {
	from, to := resolve(d.Path), resolve(folder)
	way, err := filepath.Rel(from, to)
	if err != nil || top(from) != top(to) {
		return alias(folder) + filepath.ToSlash(rel)
	}
	return path.Join(filepath.ToSlash(way), filepath.ToSlash(rel))
}

// Locate returns the file that a Record's source refers to. It returns "" if
// there is none, or if it is in a folder that only a digest names and that is
// not one of folders.
func (d Dir) Locate(source string, folders []string) string {
	if source == "" {
		return ""
	}
	if !strings.HasPrefix(source, aliasMark) {
		return filepath.Join(resolve(d.Path), filepath.FromSlash(source))
	}
	for _, folder := range folders {
		if rel, ok := strings.CutPrefix(source, alias(folder)); ok {
			return filepath.Join(resolve(folder), filepath.FromSlash(rel))
		}
	}
	return ""
}

const aliasMark = "folder:"

func alias(folder string) string { return aliasMark + digest([]byte(resolve(folder)))[:16] + "/" }

// resolve returns the absolute path with no links in it, of a folder that need
// not exist yet.
func resolve(dir string) string {
	dir, _ = filepath.Abs(dir)
	if real, err := filepath.EvalSymlinks(dir); err == nil {
		return real
	}
	if parent := filepath.Dir(dir); parent != dir {
		return filepath.Join(resolve(parent), filepath.Base(dir))
	}
	return dir
}

// top returns the first folder below the root of an absolute path.
func top(abs string) string {
	first, _, _ := strings.Cut(strings.TrimPrefix(filepath.ToSlash(abs[len(filepath.VolumeName(abs)):]), "/"), "/")
	return first
}
