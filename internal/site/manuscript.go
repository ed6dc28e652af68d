package site

import (
	"bytes"
	"os"
	"path"
	"path/filepath"

	"github.com/hopbook/hopbook/internal/build"
	"github.com/hopbook/hopbook/internal/latex"
	"github.com/hopbook/hopbook/internal/site/outdir"
)

// The LaTeX and the PDF have records of their own, so that a render of one kind
// leaves the others alone.
func (t Target) manuscripts() outdir.Dir { return outdir.Dir{Path: t.Out, Kind: "latex"} }
func (t Target) pdfs() outdir.Dir        { return outdir.Dir{Path: t.Out, Kind: "pdf"} }

func manuscriptUpdate(b *build.Build, dir outdir.Dir, summary []byte) outdir.Update {
	name := b.Report.Name
	files := map[string][]byte{name + ".tex": b.Manuscript.Source}
	for file, data := range b.Manuscript.Files {
		files[path.Join(path.Dir(name), file)] = data
	}
	return outdir.Update{
		Dir: dir, Name: name, Source: sourceOf(b.Report, dir), Summary: summary, Files: files,
		Ours: func([]byte) bool {
			source, _ := os.ReadFile(filepath.Join(dir.Path, name+".tex"))
			return bytes.Contains(source[:min(len(source), 512)], []byte(latex.Mark))
		},
	}
}

func pdfUpdate(b *build.Build, dir outdir.Dir, summary []byte) outdir.Update {
	return outdir.Update{
		Dir: dir, Name: b.Report.Name, Source: sourceOf(b.Report, dir), Summary: summary,
		Files: map[string][]byte{b.Report.Name + ".pdf": b.PDF},
		Ours:  isOurPDF,
	}
}

// isOurPDF also knows one that latexmk made of our LaTeX. hyperref writes the
// name of the creator as it is, or in UTF-16 with octal escapes.
func isOurPDF(pdf []byte) bool {
	return bytes.Contains(pdf, []byte(`/Creator(Hopbook)`)) ||
		bytes.Contains(pdf, []byte(`/Creator(\376\377\000H\000o\000p\000b\000o\000o\000k)`))
}

// saveEdits copies a manuscript that somebody has edited, before it is written
// anew. The copy is in no record, so no render replaces or removes it.
func saveEdits(u outdir.Update) (notes []string, err error) {
	name := u.Name + ".tex"
	record, _ := u.Dir.Record(u.Name)
	current, err := os.ReadFile(filepath.Join(u.Dir.Path, name))
	sum := digest(current)
	if err != nil || record.Files[name] == "" || record.Files[name] == sum || bytes.Equal(current, u.Files[name]) {
		return nil, nil // Commit reports a file that it cannot read
	}
	copied := filepath.Join(u.Dir.Path, u.Name+"-edited-"+sum[:6]+".tex")
	return []string{copied + ": holds the edited version"}, os.WriteFile(copied, current, 0o666)
}
