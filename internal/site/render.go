package site

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/build"
	"github.com/hopbook/hopbook/internal/site/outdir"
	"github.com/hopbook/hopbook/internal/site/results"
)

// Target is where Render writes.
type Target struct {
	Out     string
	Figures string // "" writes no figures
}

func (t Target) pages() outdir.Dir   { return outdir.Dir{Path: t.Out, Kind: "pages"} }
func (t Target) figures() outdir.Dir { return outdir.Dir{Path: t.Figures, Kind: "figures"} }

// Render writes the page, manuscript and figures of each report, and the index. A report
// that fails keeps its last good output, and does not stop the others.
func Render(ctx context.Context, b *build.Builder, plan *Plan, to Target) error {
	defer b.Console.Count()
	if err := prepare(b, plan); err != nil {
		return err
	}
	for _, dir := range []string{to.Out, to.Figures} {
		if info, err := os.Stat(dir); err == nil && !info.IsDir() {
			return build.WrongCall("%s is a file, where a folder for the output is needed", dir)
		}
	}
	layout := plan.Layout()
	if index, _ := to.pages().Record(build.IndexName); index.Files != nil {
		layout.Home = true // a page rendered on its own stays part of its site
	}
	var links crossLinks
	failed := forEach(ctx, b, plan.Reports, layout, func(made *build.Build) ([]string, error) {
		return store(made, to, &links)
	})
	if ctx.Err() != nil {
		if b.To.Page() { // an index quotes abstracts, so it must follow the pages that were finished
			b.Console.Tell(nil, writeIndex(b, &Plan{Reports: plan.Reports}, to.pages()))
		}
		return ctx.Err()
	}
	b.Console.Say(links.dead(to.Out)...)
	removeOrphans(b, plan, to.manuscripts())
	removeOrphans(b, plan, to.pdfs())
	if to.Figures != "" {
		removeOrphans(b, plan, to.figures())
	}
	if b.To.Page() {
		removeOrphans(b, plan, to.pages())
		err := writeIndex(b, plan, to.pages())
		if err != nil {
			return err
		}
	}
	return verdict(b, failed, plan, "failed")
}

func prepare(b *build.Builder, plan *Plan) error {
	for _, path := range plan.Skipped {
		b.Console.Say(path + ": skipped, since a name that starts with _ marks a part to include")
	}
	return b.CheckParams(plan.Reports)
}

func verdict(b *build.Builder, failed int, plan *Plan, what string) error {
	if failed == 0 {
		return nil
	}
	if len(plan.Reports) > 1 {
		b.Console.Say(fmt.Sprintf("%d of %d reports %s", failed, len(plan.Reports), what))
	}
	return ErrFailed
}

// store writes the files of a report that has been built.
func store(made *build.Build, to Target, links *crossLinks) ([]string, error) {
	r := made.Report
	var updates []outdir.Update
	var written []string
	add := func(u outdir.Update, ext string) {
		updates, written = append(updates, u), append(written, filepath.Join(to.Out, r.Name+ext))
	}
	now := editionOf(made)
	summary, _ := json.Marshal(now) // strings cannot fail
	if made.Page != nil {
		add(pageUpdate(made, to.pages(), now), ".html")
	}
	var saved []string
	if made.Manuscript != nil {
		manuscript := manuscriptUpdate(made, to.manuscripts(), summary)
		add(manuscript, ".tex")
		var err error
		saved, err = saveEdits(manuscript)
		if err != nil {
			return nil, err
		}
	}
	if made.PDF != nil {
		add(pdfUpdate(made, to.pdfs(), summary), ".pdf")
	}
	if to.Figures != "" {
		figures := figuresUpdate(made, to.figures())
		if err := refuseDowngrade(figures); err != nil {
			return nil, err
		}
		updates = append(updates, figures)
	}
	takeover := takeoverNote(r, updates[0].Dir)
	notes, err := outdir.Commit(updates...)
	if err != nil {
		return nil, err
	}
	if made.Page != nil {
		links.add(made)
	}
	done := fmt.Sprintf("%s -> %s (%s)", r.Path, strings.Join(written, ", "), made.Summary())
	return slices.Concat(takeover, notes, saved, settleOutdated(made, to, now), []string{done}), made.PDFError
}

// takeoverNote warns when r is about to replace the output of another report.
func takeoverNote(r build.Report, dir outdir.Dir) []string {
	record, _ := dir.Record(r.Name)
	other, errOther := os.Stat(dir.Locate(record.Source, nil))
	self, errSelf := os.Stat(r.Path)
	if errOther != nil || errSelf != nil || os.SameFile(other, self) {
		return nil
	}
	source := filepath.Join(dir.Path, record.Source)
	return []string{fmt.Sprintf("%s: replaces the output of %s, which has the same name", r.Path, source)}
}

func sourceOf(r build.Report, dir outdir.Dir) string {
	rel, _ := filepath.Rel(build.Absolute(r.Folder), build.Absolute(r.Path))
	return dir.Source(r.Folder, rel)
}

func pageUpdate(b *build.Build, dir outdir.Dir, now edition) outdir.Update {
	entry, _ := json.Marshal(struct { // strings cannot fail
		storedEntry
		edition
	}{storedEntry(b.Report.Entry(b.Page)), now})
	return outdir.Update{
		Dir: dir, Name: b.Report.Name, Source: sourceOf(b.Report, dir), Summary: entry,
		Files: map[string][]byte{b.Report.Page(): b.Page.HTML},
		Ours:  isOurPage,
	}
}

func isOurPage(html []byte) bool {
	return bytes.Contains(html[:min(len(html), 2048)], []byte(`<meta name="generator" content="Hopbook`))
}

func figuresUpdate(b *build.Build, dir outdir.Dir) outdir.Update {
	name := b.Report.Name
	files := map[string][]byte{name + "/" + results.FileName: resultsOf(b).Encode()}
	add := func(label, ext string, data []byte) {
		if len(data) > 0 {
			files[name+"/"+label+ext] = data
		}
	}
	for _, f := range b.Article.Figures {
		add(f.Name, ".svg", []byte(f.SVG))
		add(f.Name, ".csv", []byte(f.CSV))
		add(f.Name, ".pdf", f.PDF)
		add(f.Name, ".png", f.PNG)
	}
	for _, t := range b.Article.Tables {
		add(t.Name, ".csv", []byte(t.CSV))
	}
	for file, data := range b.Fragments {
		add(file, "", data)
	}
	return outdir.Update{
		Dir: dir, Name: name, Source: sourceOf(b.Report, dir), Files: files,
		Ours: func([]byte) bool {
			_, err := readResults(filepath.Join(dir.Path, name))
			return err == nil
		},
	}
}

// refuseDowngrade fails if u would replace results in a later release's format,
// which may hold more than this release can write.
func refuseDowngrade(u outdir.Update) error {
	file := filepath.Join(u.Dir.Path, u.Name, results.FileName)
	old, err := os.ReadFile(file)
	if err != nil || bytes.Equal(old, u.Files[u.Name+"/"+results.FileName]) {
		return nil // Commit reports a file that it cannot read
	}
	if _, err := results.Decode(file, old); errors.Is(err, results.ErrNewer) {
		return err
	}
	return nil
}

func resultsOf(b *build.Build) *results.Results {
	var figures, tables []results.Block
	for _, f := range b.Article.Figures {
		figures = append(figures, results.NewBlock(f.Name, f.CSV))
	}
	for _, t := range b.Article.Tables {
		tables = append(tables, results.NewBlock(t.Name, t.CSV))
	}
	return results.New(b.Doc, b.Run, figures, tables)
}

// orphans returns the names in dir whose reports no longer exist. It finds none
// unless a folder is being rendered: naming files says nothing of the others.
func orphans(plan *Plan, dir outdir.Dir) []string {
	if len(plan.Folders) == 0 {
		return nil
	}
	planned := map[string]bool{}
	for _, r := range plan.Reports {
		planned[r.Name] = true
	}
	var names []string
	for _, name := range dir.Names() {
		if planned[name] {
			continue
		}
		record, _ := dir.Record(name)
		if source := dir.Locate(record.Source, plan.Folders); source != "" {
			if _, err := os.Lstat(source); errors.Is(err, fs.ErrNotExist) {
				names = append(names, name)
			}
		}
	}
	return names
}

func removeOrphans(b *build.Builder, plan *Plan, dir outdir.Dir) {
	for _, name := range orphans(plan, dir) {
		removed, notes := dir.Remove(name)
		if removed != nil {
			notes = append(notes, fmt.Sprintf("%s: removed the output of %s, whose report is gone", dir.Path, name))
		}
		b.Console.Say(notes...)
	}
}
