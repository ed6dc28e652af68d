package page

import (
	"fmt"
	"regexp"
	"strings"
	"sync"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
	"github.com/hopbook/hopbook/internal/output"
	"github.com/hopbook/hopbook/internal/page/highlight"
)

func (r *renderer) fence(p *document.Prose, f *markdown.Fence) {
	if c := r.cells[p.Cells[f]]; c != nil {
		r.cell(c)
		return
	}
	a := markdown.AttrsOf(f)
	if len(a.Classes) > 0 && a.Classes[0] == f.Lang {
		a.Classes = a.Classes[1:]
	}
	r.listing(f.Value, f.Lang, a)
}

// listing writes code, with a button that page.js shows and serves.
func (r *renderer) listing(code, lang string, a markdown.Attrs) {
	r.open("div", a, "listing")
	if name := a.Values["filename"]; name != "" {
		r.write(`<div class="filename">`, escape(name), "</div>")
	}
	r.write("<pre><code")
	if lang != "" {
		r.attribute("class", "language-"+lang)
	}
	r.write(">", highlight.HTML(clean(code), lang), "</code></pre>")
	r.write(`<button type="button" class="copy" aria-label="Copy the code"></button></div>`, "\n")
}

func (r *renderer) cell(c *shownCell) {
	r.open("div", markdown.Attrs{ID: c.id}, "cell")
	if c.Source != "" {
		r.source(c)
	}
	columns := c.Columns
	if len(c.pieces) < 2 {
		columns = 0
	}
	r.grid(columns, func() { r.writePieces(c, c.pieces) })
	if c.claims.Total > 0 && c.Hidden == "" {
		r.write(`<p class="cell-claims">`)
		r.anchor(c.firstClaim, "reference", "", c.claims.String())
		r.write("</p>")
	}
	r.write("</div>\n")
}

func (r *renderer) source(c *shownCell) {
	lang := "go"
	if strings.HasPrefix(c.Source, "```") { // echo: fenced
		lang = "markdown"
	}
	if !c.Fold {
		r.listing(c.Source, lang, markdown.Attrs{})
		return
	}
	r.write(`<details class="code"`)
	if c.Open {
		r.write(" open")
	}
	r.write("><summary>", escape(c.Summary), "</summary>")
	r.listing(c.Source, lang, markdown.Attrs{})
	r.write("</details>\n")
}

// terminalCodes are the colours and cursor moves that a program may print.
var terminalCodes = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile("\x1b\\[[0-?]*[ -/]*[@-~]") })

func (r *renderer) writePieces(c *shownCell, pieces []*piece) {
	for _, p := range pieces {
		switch {
		case p.kind != "":
			f := float{kind: p.kind, attrs: markdown.Attrs{ID: p.label}, target: p.target, columns: p.columns}
			f.content = func() { r.writePieces(c, p.inner) }
			if p.caption != nil {
				f.caption = func() { r.children(p.caption, p.caption.Root) }
			}
			r.float(f)
		case p.figure != nil:
			r.figure(p.figure, p.alt)
		case p.table != nil:
			r.computedTable(p.table, c.Pos)
		case p.prose != nil:
			r.children(p.prose, p.prose.Root)
		case p.failure != nil:
			r.failure(p.failure)
		default:
			text := strings.TrimRight(p.text, "\r\n")
			if strings.Contains(text, "\x1b") {
				text = terminalCodes().ReplaceAllString(text, "")
			}
			r.write(`<pre class="output"><samp>`, escape(text), "</samp></pre>\n")
		}
	}
}

func (r *renderer) failure(f *output.Failure) {
	r.write(`<div class="failure"><p class="block-title">Error`)
	if f.Code >= 0 && f.Code < len(r.Doc.Code) {
		lines := r.Doc.Code[f.Code].Lines
		r.write(` <span>at `, escape(r.place(lines[max(0, min(f.Line, len(lines)-1))])), "</span>")
	}
	r.write("</p><pre><samp>", escape(f.Message), "</samp></pre></div>\n")
}

// place names a line wherever the report's folder is.
func (r *renderer) place(pos diag.Pos) string {
	for _, s := range r.Doc.Sources {
		if s.Path == pos.File {
			return fmt.Sprintf("%s:%d", s.Name, pos.Line)
		}
	}
	return fmt.Sprint("line ", pos.Line)
}
