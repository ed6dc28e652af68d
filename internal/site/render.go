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
	"time"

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

// Render writes the page and figures of each report, and the index. A report
// that fails keeps its last good output, and does not stop the others.
func (b *Builder) Render(ctx context.Context, plan *Plan, to Target) error {
	if err := b.prepare(plan); err != nil {
		return err
	}
	for _, dir := range []string{to.Out, to.Figures} {
		if info, err := os.Stat(dir); err == nil && !info.IsDir() {
			return WrongCall("%s is a file, where a folder for the output is needed", dir)
		}
	}
	layout := plan.Layout()
	if index, _ := to.pages().Record(indexName); index.Files != nil {
		layout.Home = true // a page rendered on its own stays part of its site
	}
	var links crossLinks
	failed := b.forEach(ctx, plan.Reports, func(r Report) ([]string, error) { return b.renderOne(ctx, r, layout, to, &links) })
	if ctx.Err() != nil {
		// An index quotes abstracts, so it must follow the pages that were finished.
		b.Console.Tell(nil, b.writeIndex(&Plan{Reports: plan.Reports}, to.pages()))
		return ctx.Err()
	}
	b.Console.Say(links.dead(to.Out)...)
	b.removeOrphans(plan, to.pages())
	if to.Figures != "" {
		b.removeOrphans(plan, to.figures())
	}
	if err := b.writeIndex(plan, to.pages()); err != nil {
		return err
	}
	return b.verdict(failed, plan, "failed")
}

func (b *Builder) prepare(plan *Plan) error {
	for _, path := range plan.Skipped {
		b.Console.Say(path + ": skipped, since a name that starts with _ marks a part to include")
	}
	return b.CheckParams(plan.Reports)
}

func (b *Builder) verdict(failed int, plan *Plan, what string) error {
	if failed == 0 {
		return nil
	}
	if len(plan.Reports) > 1 {
		b.Console.Say(fmt.Sprintf("%d of %d reports %s", failed, len(plan.Reports), what))
	}
	return ErrFailed
}

func (b *Builder) renderOne(ctx context.Context, r Report, layout *Layout, to Target, links *crossLinks) ([]string, error) {
	start := time.Now()
	build, err := b.Load(r)
	if err == nil {
		err = b.Complete(ctx, build, layout)
	}
	if err != nil {
		return build.Notes, err
	}
	updates := []outdir.Update{build.pageUpdate(to.pages())}
	if to.Figures != "" {
		figures := build.figuresUpdate(to.figures())
		if err := refuseDowngrade(figures); err != nil {
			return build.Notes, err
		}
		updates = append(updates, figures)
	}
	takeover := takeoverNote(r, to.pages())
	notes, err := outdir.Commit(updates...)
	if err != nil {
		return build.Notes, err
	}
	links.add(build)
	notes = append(append(build.Notes, takeover...), notes...)
	return append(notes, fmt.Sprintf("%s -> %s (%s)", r.Path, filepath.Join(to.Out, r.Page()), build.Summary(start))), nil
}

// takeoverNote warns when r is about to replace the output of another report.
func takeoverNote(r Report, dir outdir.Dir) []string {
	record, _ := dir.Record(r.Name)
	other, errOther := os.Stat(dir.Locate(record.Source, nil))
	self, errSelf := os.Stat(r.Path)
	if errOther != nil || errSelf != nil || os.SameFile(other, self) {
		return nil
	}
	return []string{fmt.Sprintf("%s: replaces the output of %s, which has the same name", r.Path, filepath.Join(dir.Path, record.Source))}
}

func (r Report) source(dir outdir.Dir) string {
	rel, _ := filepath.Rel(absolute(r.Folder), absolute(r.Path))
	return dir.Source(r.Folder, rel)
}

func (b *Build) pageUpdate(dir outdir.Dir) outdir.Update {
	entry, _ := json.Marshal(storedEntry(b.Report.Entry(b.Page))) // strings cannot fail
	return outdir.Update{
		Dir: dir, Name: b.Report.Name, Source: b.Report.source(dir), Summary: entry,
		Files: map[string][]byte{b.Report.Page(): b.Page.HTML},
		Ours:  isOurPage,
	}
}

func isOurPage(html []byte) bool {
	return bytes.Contains(html[:min(len(html), 2048)], []byte(`<meta name="generator" content="Hopbook`))
}

func (b *Build) figuresUpdate(dir outdir.Dir) outdir.Update {
	name := b.Report.Name
	files := map[string][]byte{name + "/" + results.FileName: b.results().Encode()}
	add := func(label, ext string, data []byte) {
		if len(data) > 0 {
			files[name+"/"+label+ext] = data
		}
	}
	for _, f := range b.Page.Figures {
		add(f.Name, ".svg", []byte(f.SVG))
		add(f.Name, ".csv", []byte(f.CSV))
		add(f.Name, ".pdf", f.PDF)
		add(f.Name, ".png", f.PNG)
	}
	for _, t := range b.Page.Tables {
		add(t.Name, ".csv", []byte(t.CSV))
	}
	return outdir.Update{
		Dir: dir, Name: name, Source: b.Report.source(dir), Files: files,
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

func (b *Build) results() *results.Results {
	var figures, tables []results.Block
	for _, f := range b.Page.Figures {
		figures = append(figures, results.NewBlock(f.Name, f.CSV))
	}
	for _, t := range b.Page.Tables {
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

func (b *Builder) removeOrphans(plan *Plan, dir outdir.Dir) {
	for _, name := range orphans(plan, dir) {
		removed, notes := dir.Remove(name)
		if removed != nil {
			notes = append(notes, fmt.Sprintf("%s: removed the output of %s, whose report is gone", dir.Path, name))
		}
		b.Console.Say(notes...)
	}
}
