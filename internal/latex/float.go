package latex

import (
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/article"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

// floatTypes are the environments, and the counters, of each kind of float.
var floatTypes = map[string]string{
	markdown.Figure: "figure", markdown.Table: "table",
	markdown.Listing: "codelisting", article.Algorithm: "pseudocode",
}

// frame is what surrounds the content of a float.
type frame struct {
	name    string // figure, table and so on
	step    string // see writer.count
	setup   string // see writer.captionSetup
	caption string // the text; "" for none
	label   string
	counted bool
	across  bool // it spans both columns
	floats  bool
	resumes bool // it goes on from the float before it
}

// continued returns the frame for the rest of what does not fit in fr.
func (fr frame) continued() frame {
	fr.step, fr.label, fr.caption, fr.resumes = "", "", "", true
	return fr
}

// frameOf reads f's caption, and so must be called once, in order.
func (w *writer) frameOf(f *article.Float) frame {
	fr := frame{name: floatTypes[f.Kind], floats: !w.nested, counted: f.Target != nil}
	w.needs["caption"], w.needs[fr.name] = true, true
	fr.caption = w.boxedPhrase(f.Caption)
	if !fr.counted {
		fr.label = w.anchor(f.Attrs.ID)
		return fr
	}
	fr.label = w.label(f.Target.Label)
	if f.Target.Letter == "" {
		fr.step, fr.setup = w.count(fr.name, f.Target), w.captionSetup(f)
	}
	return fr
}

// captionSetup gives a float the word that the author chose for its kind, if
// that is not the usual one.
func (w *writer) captionSetup(f *article.Float) string {
	word := strings.TrimRight(f.Target.CaptionPrefix, " \u00a0")
	if word == f.Kind {
		return ""
	}
	options := "name={" + w.line(word) + "}"
	if word == f.Target.CaptionPrefix { // as in "Figure E1"
		w.needs["joinedlabel"] = true
		options += ",labelformat=joined"
	}
	return `\captionsetup{` + options + "}"
}

// captionLine returns the caption for a float, or for what only looks like one.
func (fr frame) captionLine() string {
	if !fr.counted && fr.caption == "" {
		return fr.label
	}
	if fr.resumes {
		return fr.setup + `\caption[]{(continued)}`
	}
	command := `\caption`
	if !fr.counted {
		command += "*"
	} else if strings.Contains(fr.caption, `\begin`) {
		command += "[]" // the text would not survive the trip to a list of figures
	}
	return fr.setup + command + "{" + fr.caption + "}" + fr.label
}

// around returns a float, or several if its content takes more than a page.
func (fr frame) around(pages ...string) string {
	floats := []string{fr.step}
	for _, content := range pages {
		caption := fr.captionLine()
		body := lines(content, caption)
		if fr.name != "figure" {
			body = lines(caption, content)
		}
		start := `\centering`
		if fr.resumes && fr.counted {
			start = `\ContinuedFloat` + start
		}
		switch {
		case !fr.floats && caption == "":
			floats = append(floats, environment("center", "", body))
		case !fr.floats:
			box := environment("minipage", `{\linewidth}\captionsetup{type=`+fr.name+"}", lines(start, body))
			floats = append(floats, environment("center", "", box))
		case fr.across:
			floats = append(floats, environment(fr.name+"*", "[tp]", lines(start, body)))
		default:
			floats = append(floats, environment(fr.name, "[htbp]", lines(start, body)))
		}
		fr = fr.continued()
	}
	return lines(floats...)
}

func (w *writer) float(f *article.Float) string {
	if t := soleTable(f.Content); t != nil && f.Kind == markdown.Table {
		return w.table(t, f)
	}
	fr := w.frameOf(f)
	if f.Kind == markdown.Listing || f.Kind == article.Algorithm {
		return w.listing(f, fr)
	}
	fr.across = fr.floats && w.paper.twoColumns() && (f.Columns > 1 || holds(f.Content, isDrawnAcross))
	if fr.across {
		w.width = w.paper.text
	}
	fr.floats = fr.floats && (fr.counted || fr.across)
	w.nested, w.boxed = true, true
	captionHeight := w.heightOf([]article.Node{&article.Paragraph{Content: f.Caption}}, w.width)
	return fr.around(w.floatPages(f, captionHeight)...)
}

func soleTable(nodes []article.Node) *article.Table {
	if len(nodes) != 1 {
		return nil
	}
	if c, ok := nodes[0].(*article.Cell); ok && shownCode(c) == "" {
		return soleTable(c.Content)
	}
	if f, ok := nodes[0].(*article.Float); ok && f.Target == nil && f.Caption == nil {
		return soleTable(f.Content)
	}
	t, _ := nodes[0].(*article.Table)
	return t
}

func isDrawnAcross(n article.Node) bool {
	d, ok := n.(*article.Drawing)
	return ok && d.Figure.Print != nil && d.Figure.Print.Across
}

// bareDrawing returns a figure with no caption. It stays in its place, unless it
// needs both columns.
func (w *writer) bareDrawing(d *article.Drawing) string {
	fr := frame{name: "figure", floats: !w.nested && isDrawnAcross(d)}
	if fr.floats {
		fr.across, w.width = true, w.paper.text
	}
	return fr.around(w.drawing(d))
}

// listing does not float, since code may run over a page break. A short one is
// kept together.
func (w *writer) listing(f *article.Float, fr frame) string {
	box := func(content string) string {
		setup := `{\linewidth}\captionsetup{type=` + fr.name + `,singlelinecheck=false,position=top}`
		return lines(fr.step, `\par\medskip\noindent`, environment("minipage", setup, content))
	}
	w.nested = true
	switch {
	case fr.captionLine() == "":
		return w.blocks(f.Content)
	case w.heightOf(f.Content, w.width) < w.paper.height/3:
		w.boxed = true
		return box(lines(fr.captionLine(), w.blocks(f.Content))) + `\par\medskip`
	}
	return lines(box(fr.captionLine()), `\par\nopagebreak`, w.blocks(f.Content))
}

// floatPages lays out the content of a float in rows, and returns as many of
// them together as a page holds.
func (w *writer) floatPages(f *article.Float, captionHeight float64) (pages []string) {
	shares := evenShares(max(f.Columns, 1))
	room := 0.95*w.paper.height - captionHeight
	var rows []string
	used := 0.0
	for row := range slices.Chunk(partsOf(f.Content), len(shares)) {
		var boxes []string
		height := 0.0
		for i, n := range row {
			height = max(height, w.heightOf(row[i:i+1], shares[i]*w.width))
			boxes = append(boxes, w.part(n, f, shares[i]))
		}
		if used+height > room && rows != nil {
			pages, rows, used = append(pages, joinRows(rows)), nil, 0
		}
		rows, used = append(rows, sideBySide(boxes)), used+height
	}
	return append(pages, joinRows(rows))
}

func joinRows(rows []string) string { return joinFull(rows, "\n\\par\\medskip\n") }

// partsOf takes the pictures of a float out of the cells and paragraphs that hold them.
func partsOf(nodes []article.Node) (parts []article.Node) {
	for _, n := range nodes {
		if c, ok := n.(*article.Cell); ok && shownCode(c) == "" && c.Columns <= 1 {
			parts = append(parts, c.Content...)
		} else {
			parts = append(parts, n)
		}
	}
	return parts
}

// part returns one thing in a float: a subfigure, or a picture, or other content.
func (w *writer) part(n article.Node, whole *article.Float, share float64) string {
	defer w.enter()()
	w.at(n)
	w.width *= share
	size := "[b]{" + ofLine(share) + "}"
	if sub, ok := n.(*article.Float); ok && sub.Target != nil && sub.Target.Letter != "" && sub.Kind == whole.Kind {
		w.needs["subcaption"] = true
		fr := w.frameOf(sub)
		content := joinRows(w.floatPages(sub, 0))
		if fr.name == "table" {
			return environment("subtable", "[t]{"+ofLine(share)+"}", lines(`\centering`, fr.captionLine(), content))
		}
		return environment("subfigure", "[t]{"+ofLine(share)+"}", lines(`\centering`, content, fr.captionLine()))
	}
	var content string
	if d, ok := n.(*article.Drawing); ok {
		content = w.drawing(d)
	} else {
		content = w.block(n)
	}
	if share == 1 {
		return content
	}
	return environment("minipage", size, lines(`\centering`, content))
}
