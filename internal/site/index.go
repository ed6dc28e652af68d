package site

import (
	"cmp"
	"encoding/json"
	"errors"
	"html/template"
	"path/filepath"

	"github.com/hopbook/hopbook/internal/build"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/page"
	"github.com/hopbook/hopbook/internal/site/outdir"
)

const indexTitle = "Reports"

// Index returns the home page that lists entries.
func Index(plan *Plan, entries []page.Entry) ([]byte, error) {
	folder := build.DefaultFolder
	if len(plan.Reports) > 0 {
		folder = plan.Reports[0].Folder
	}
	return page.Index(cmp.Or(document.SiteTitle(folder), indexTitle), entries, build.Templates(folder))
}

// storedEntry is a page.Entry in a page's record. From there the index can list
// a report that was not rendered this time, or that failed.
type storedEntry struct {
	URL       string        `json:"url"`
	Title     string        `json:"title"`
	Abstract  template.HTML `json:"abstract,omitempty"`
	Thumbnail string        `json:"thumbnail,omitempty"`
	Order     *int          `json:"order,omitempty"`
}

// writeIndex lists the reports of a folder. After single files it only brings
// an existing index up to date.
func writeIndex(b *build.Builder, plan *Plan, dir outdir.Dir) error {
	record, _ := dir.Record(build.IndexName)
	if plan.HasOwnIndex() || record.Source != "" && len(plan.Folders) == 0 {
		return nil
	}
	var names []string
	if len(plan.Folders) == 0 {
		_ = json.Unmarshal(record.Summary, &names) // no record, no index
	} else {
		for _, r := range plan.Reports {
			names = append(names, r.Name)
		}
	}
	var entries []page.Entry
	for _, name := range names {
		var entry storedEntry
		if record, _ := dir.Record(name); json.Unmarshal(record.Summary, &entry) == nil {
			entries = append(entries, page.Entry(entry))
		}
	}
	if len(entries) == 0 && record.Files == nil {
		return nil
	}
	html, err := Index(plan, entries)
	if err != nil {
		return err
	}
	list, _ := json.Marshal(names) // strings cannot fail
	notes, err := outdir.Commit(outdir.Update{
		Dir: dir, Name: build.IndexName, Summary: list,
		Files: map[string][]byte{build.IndexPage: html}, Ours: isOurPage,
	})
	if errors.Is(err, outdir.ErrForeign) {
		file := filepath.Join(dir.Path, build.IndexPage)
		notes, err = []string{file + ": kept in place of an index, since render did not write it"}, nil
	}
	b.Console.Say(notes...)
	return err
}
