package site

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/hopbook/hopbook/internal/build"
)

// Plan is what the paths on a command line stand for.
type Plan struct {
	Reports []build.Report
	Folders []string // the paths that are folders
	Walked  []string // every folder that was searched
	Skipped []string // files that were named, but are parts of reports

	// neighbours are reports that are not to be rendered now, but that a report
	// named on its own may link to.
	neighbours []build.Report
}

const howToStart = `To start a project:

    render new myproject
    cd myproject
    render serve

Or name a Markdown file or a folder of them: render notes.md`

// Find returns the reports in the given files and folders, or in DefaultFolder
// if there are none. Even with an error, the Plan holds what was found.
func Find(paths []string) (*Plan, error) {
	p := new(Plan)
	if len(paths) == 0 {
		if _, err := os.Stat(build.DefaultFolder); err != nil {
			return p, build.WrongCall("nothing to render: there is no folder %s here. %s",
				build.DefaultFolder, howToStart)
		}
		paths = []string{build.DefaultFolder}
	}
	var files []string
	var errs []error
	for _, path := range paths {
		switch info, err := os.Stat(path); {
		case err != nil:
			errs = append(errs, fmt.Errorf("%s: %w", path, errors.Unwrap(err)))
		case info.IsDir():
			p.Folders = append(p.Folders, filepath.Clean(path))
			errs = append(errs, p.walk(filepath.Clean(path)))
		case !isMarkdown(path):
			errs = append(errs, fmt.Errorf("%s is not a report: its name should end in .md or .qmd", path))
		case strings.HasPrefix(filepath.Base(path), "_"): // as a shell's *.md gives them
			p.Skipped = append(p.Skipped, path)
		default:
			files = append(files, filepath.Clean(path))
		}
	}
	p.addFiles(files)
	if err := errors.Join(append(errs, p.dropRepeats())...); err != nil {
		return p, build.WrongCall("%w", err)
	}
	if len(p.Reports) == 0 {
		const notReports = "README.md and names that start with _ or . are not reports"
		return p, build.WrongCall("nothing to render in %s (%s). %s", strings.Join(paths, ", "), notReports, howToStart)
	}
	return p, nil
}

func isMarkdown(path string) bool {
	return slices.Contains([]string{".md", ".qmd", ".markdown"}, strings.ToLower(filepath.Ext(path)))
}

func isHidden(name string) bool { return name[0] == '_' || name[0] == '.' }

func isReport(name string) bool {
	return isMarkdown(name) && !isHidden(name) && !strings.EqualFold(stem(name), "README")
}

func stem(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }

func newReport(folder, rel string) build.Report {
	// macOS may spell an accent as two characters, where links and git use one.
	name := norm.NFC.String(filepath.ToSlash(stem(rel)))
	return build.Report{Path: filepath.Join(folder, rel), Name: name, Folder: folder}
}

// walk adds the reports in and below folder. It follows no link to a folder.
func (p *Plan) walk(folder string) error {
	var visit func(rel string) error
	visit = func(rel string) error {
		dir := filepath.Join(folder, rel)
		entries, err := os.ReadDir(dir)
		if errors.Is(err, fs.ErrNotExist) {
			return nil // removed since it was listed
		}
		p.Walked = append(p.Walked, dir)
		for _, e := range entries {
			if e.IsDir() && !isHidden(e.Name()) && e.Name() != "node_modules" {
				err = errors.Join(err, visit(filepath.Join(rel, e.Name())))
			} else if !e.IsDir() && isReport(e.Name()) {
				p.Reports = append(p.Reports, newReport(folder, filepath.Join(rel, e.Name())))
			}
		}
		return err
	}
	return visit(".")
}

// addFiles adds reports that were named one by one. One inside DefaultFolder
// keeps the name that it has when the whole folder is rendered.
func (p *Plan) addFiles(files []string) {
	listed := map[string]bool{}
	for _, file := range files {
		folder, rel := filepath.Dir(file), filepath.Base(file)
		inside, err := filepath.Rel(build.Absolute(build.DefaultFolder), build.Absolute(file))
		if err == nil && filepath.IsLocal(inside) {
			folder, rel = build.DefaultFolder, inside
		}
		report := newReport(folder, rel)
		report.Path = file
		p.Reports = append(p.Reports, report)
		if !listed[folder] {
			listed[folder] = true
			p.neighbours = append(p.neighbours, reportsBeside(folder)...)
		}
	}
}

func reportsBeside(folder string) []build.Report {
	var p Plan
	if folder == build.DefaultFolder {
		_ = p.walk(folder) // what cannot be listed is not linked to
		return p.Reports
	}
	entries, _ := os.ReadDir(folder)
	for _, e := range entries {
		if isReport(e.Name()) {
			p.Reports = append(p.Reports, newReport(folder, e.Name()))
		}
	}
	return p.Reports
}

// dropRepeats keeps one of a report that was named twice, and refuses two of
// one name. Case does not tell them apart, as it does not on every system.
func (p *Plan) dropRepeats() (err error) {
	paths, names := map[string]bool{}, map[string]build.Report{}
	p.Reports = slices.DeleteFunc(p.Reports, func(r build.Report) bool {
		path, name := build.Absolute(r.Path), strings.ToLower(r.Name)
		if paths[path] {
			return true
		}
		paths[path] = true
		if first, taken := names[name]; taken {
			clash := fmt.Errorf("%s and %s would both be written to %s; rename one", first.Path, r.Path, first.Page())
			err = errors.Join(err, clash)
			return true
		}
		names[name] = r
		return false
	})
	return err
}

// Layout returns the layout of the site that p makes.
func (p *Plan) Layout() *build.Layout {
	return build.NewLayout(slices.Concat(p.neighbours, p.Reports), len(p.Folders) > 0)
}

// HasOwnIndex reports whether a report takes the place of the generated index.
func (p *Plan) HasOwnIndex() bool {
	isIndex := func(r build.Report) bool { return strings.EqualFold(r.Name, build.IndexName) }
	return slices.ContainsFunc(p.Reports, isIndex)
}
