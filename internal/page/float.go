package page

import (
	"github.com/hopbook/hopbook/internal/article"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

func (w *writer) float(f *article.Float) {
	class := "figure"
	switch f.Kind {
	case markdown.Table:
		class = "table"
	case markdown.Listing:
		class = "program"
	case article.Algorithm:
		class = "algorithm"
	}
	w.open("figure", f.Attrs, "float", class)
	w.write("\n")
	if f.Kind != markdown.Figure {
		w.caption(f)
	}
	w.grid(f.Columns, f.Content)
	if f.Kind == markdown.Figure {
		w.caption(f)
	}
	w.write("</figure>\n")
}

func (w *writer) caption(f *article.Float) {
	if f.Target == nil && f.Caption == nil {
		return
	}
	w.write("<figcaption>")
	switch t := f.Target; {
	case t == nil:
	case t.Letter != "":
		w.write(`<span class="label">(`, t.Letter, ")</span> ")
	case f.Caption == nil:
		w.write(`<span class="label">`, escape(t.Title()), "</span>")
	default:
		w.write(`<span class="label">`, escape(t.Title()), ".</span> ")
	}
	w.nodes(f.Caption)
	w.write("</figcaption>\n")
}

func (w *writer) pseudocode(p *article.Pseudocode) {
	w.write(`<div class="pseudocode">`, "\n")
	for _, step := range p.Steps {
		w.writef(`<div class="step" style="--indent:%d">`, step.Indent)
		if step.Number > 0 {
			w.writef(`<span class="number">%d</span> `, step.Number)
		}
		w.nodes(step.Content)
		w.write("</div>\n")
	}
	w.write("</div>\n")
}

// drawing writes a figure for wide screens and print and, if it has them, its
// panels for narrow screens to stack.
func (w *writer) drawing(d *article.Drawing) {
	f := d.Figure
	w.write(`<div class="drawing" role="img" aria-label="`, escape(d.Description), `">`)
	if len(f.Panels) == 0 {
		w.write(f.SVG)
	} else {
		w.write(`<div class="whole">`, f.SVG, `</div><div class="panels">`)
		w.write(f.Panels...)
		w.write("</div>")
	}
	w.write("</div>\n")
	w.download(f.Name, f.CSV)
}

// download offers data from within the page.
func (w *writer) download(name, csv string) {
	if csv == "" || w.bare {
		return
	}
	name = escape(name) + ".csv"
	w.write(`<p class="data"><a download="`, name, `" title="Download `, name, `"`)
	w.write(` href="`, dataURL("text/csv", csv), `">CSV</a></p>`, "\n")
}
