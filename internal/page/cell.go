package page

import (
	"github.com/hopbook/hopbook/internal/article"
	"github.com/hopbook/hopbook/internal/page/highlight"
)

// listing writes code, with a button that page.js shows and serves.
func (w *writer) listing(code, lang string, a article.Attrs) {
	w.open("div", a, "listing")
	if name := a.Values["filename"]; name != "" {
		w.write(`<div class="filename">`, escape(name), "</div>")
	}
	w.write("<pre><code")
	if lang != "" {
		w.attribute("class", "language-"+lang)
	}
	w.write(">", highlight.HTML(article.Clean(code), lang), "</code></pre>")
	w.write(`<button type="button" class="copy" aria-label="Copy the code"></button></div>`, "\n")
}

func (w *writer) cell(c *article.Cell) {
	w.open("div", article.Attrs{ID: c.ID}, "cell")
	if c.Code != "" {
		w.source(c)
	}
	w.grid(c.Columns, c.Content)
	w.scores(c.Scores)
	w.write("</div>\n")
}

func (w *writer) source(c *article.Cell) {
	if !c.Fold {
		w.listing(c.Code, c.Lang, article.Attrs{})
		return
	}
	w.write(`<details class="code"`)
	if c.Open {
		w.write(" open")
	}
	w.write("><summary>", escape(c.Summary), "</summary>")
	w.listing(c.Code, c.Lang, article.Attrs{})
	w.write("</details>\n")
}

func (w *writer) failure(f *article.Failure) {
	w.write(`<div class="failure"><p class="block-title">Error`)
	if f.Place != "" {
		w.write(` <span>at `, escape(f.Place), "</span>")
	}
	w.write("</p><pre><samp>", escape(f.Message), "</samp></pre></div>\n")
}

func (w *writer) scores(scores []article.Score) {
	if len(scores) == 0 {
		return
	}
	class := "cell-claims"
	if scores[0].Case != nil || len(scores) > 1 {
		class += " by-case"
	}
	w.write(`<p class="`, class, `">`)
	for i, score := range scores {
		if i > 0 {
			w.write("; ")
		}
		if score.Case != nil {
			w.nodes(score.Case)
			w.write(": ")
		} else if len(scores) > 1 {
			w.write("Other claims: ")
		}
		w.anchor(score.FirstID, "reference", "", score.Tally.String())
	}
	w.write("</p>")
}
