package latex

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/hopbook/hopbook/internal/document"
)

// paper is the class and the shape of its page. No TeX runs before the figures
// are drawn, so the lengths, in points, come from a table of the usual classes.
// They only decide sizes: the manuscript gives each width as a share of the line.
type paper struct {
	class    string
	options  []string
	geometry []string
	chapters bool

	fontSize             float64
	column, text, height float64 // column is less than text if there are two
}

func (p paper) twoColumns() bool { return p.column < p.text }

func (p paper) has(option string) bool { return slices.Contains(p.options, option) }

func paperOf(settings document.LaTeX) paper {
	p := paper{class: cmp.Or(settings.DocumentClass, "article")}
	p.options, p.geometry = splitOptions(settings.ClassOptions), splitOptions(settings.Geometry)
	if settings.FontSize != "" {
		p.options = append(p.options, settings.FontSize)
	}
	if size := settings.PaperSize; size != "" {
		p.options = append(p.options, strings.TrimSuffix(strings.ToLower(size), "paper")+"paper")
	}
	for _, use := range fileUses(lines(settings.Header...)) {
		if use.name == "geometry" {
			p.geometry = append(p.geometry, splitOptions([]string{use.options})...)
		}
	}
	if settings.DocumentClass == "" && p.geometry == nil {
		p.geometry = []string{"margin=1in"} // article's own leave too little room for a table
	}
	p.chapters = slices.Contains([]string{"report", "book", "scrreprt", "scrbook", "memoir"}, p.class)
	p.fontSize = 10
	if strings.HasPrefix(p.class, "scr") {
		p.fontSize = 11
	}
	for _, option := range p.options {
		if size := points(strings.TrimPrefix(option, "fontsize=")); size > 0 {
			p.fontSize = size
		}
	}
	two, between := p.measureClass()
	if p.geometry != nil {
		p.measureGeometry()
	}
	p.column = p.text
	if two {
		p.column = (p.text - between) / 2
	}
	return p
}

// splitOptions takes apart "a4paper, total={6in,8in}".
func splitOptions(list []string) (options []string) {
	for _, item := range list {
		for t := tokenize(withoutControls(item)); len(t) > 0; {
			option, next := t.until(0, ",")
			if text := strings.TrimSpace(option.String()); text != "" {
				options = append(options, text)
			}
			t = t[next:]
		}
	}
	return options
}

// measureClass sets the size of the text as TeX Live 2022's classes have it, and
// returns whether it has two columns, and the space between them.
func (p *paper) measureClass() (two bool, between float64) {
	two, between = p.has("twocolumn"), 10
	switch {
	case p.class == "IEEEtran":
		p.text, p.height = 516, 672
		return !p.has("onecolumn"), 12
	case p.class == "elsarticle" && p.has("5p"):
		p.text, p.height = 522, 682
		return !p.has("onecolumn"), 18
	case p.class == "elsarticle" && p.has("3p"):
		p.text, p.height, between = 468, 622, 24
	case p.class == "elsarticle" && p.has("1p"):
		p.text, p.height = 384, 562
	case strings.HasPrefix(p.class, "revtex"):
		p.text, p.height = 510, 672
		return two || p.has("reprint"), 18
	case p.class == "acmart" && (p.has("sigconf") || p.has("sigplan") || p.has("acmtog")):
		p.text, p.height = 506, 626
		return true, 24
	case strings.HasPrefix(p.class, "scr"):
		p.text, p.height = 418, 595
	case two:
		width, _ := p.sheet()
		p.text, p.height = width-144, 550
	default:
		p.text, p.height = 345, 541
		if p.fontSize > 10 {
			p.text = 360 + 30*(min(p.fontSize, 12)-11)
		}
	}
	return two, between
}

// sheet returns the size of the paper.
func (p paper) sheet() (width, height float64) {
	sizes := map[string][2]float64{
		"a3paper": {845, 1195}, "a4paper": {597, 845}, "a5paper": {421, 597}, "b5paper": {501, 711},
		"legalpaper": {614, 1012}, "executivepaper": {524, 759},
	}
	width, height = 614, 795
	all := slices.Concat(p.options, p.geometry)
	for _, option := range all {
		if size, known := sizes[strings.TrimPrefix(option, "paper=")]; known {
			width, height = size[0], size[1]
		}
	}
	if slices.Contains(all, "landscape") {
		return height, width
	}
	return width, height
}

// measureGeometry follows the common options of the geometry package.
func (p *paper) measureGeometry() {
	given := map[string]string{}
	for _, option := range p.geometry {
		name, value, _ := strings.Cut(option, "=")
		given[strings.TrimSpace(name)] = strings.Trim(value, " {}")
	}
	// length reads the first of names that is given. Of a pair it takes that part.
	length := func(part int, names ...string) float64 {
		for _, name := range names {
			if values := strings.Split(given[name], ","); given[name] != "" {
				return points(values[min(part, len(values)-1)])
			}
		}
		return 0
	}
	// body is the text's extent. A margin that is not given mirrors the other.
	body := func(sheet, whole, first, second float64) float64 {
		if first == 0 && second == 0 {
			return cmp.Or(whole, 0.7*sheet)
		}
		return cmp.Or(whole, max(sheet-cmp.Or(first, second)-cmp.Or(second, first), 72))
	}
	width, height := p.sheet()
	p.text = body(cmp.Or(length(0, "paperwidth", "papersize"), width),
		length(0, "textwidth", "width", "text", "body", "total"),
		length(0, "left", "lmargin", "inner", "hmargin", "margin"),
		cmp.Or(length(1, "right", "rmargin", "outer", "hmargin"), length(0, "margin")))
	p.height = body(cmp.Or(length(1, "paperheight", "papersize"), height),
		length(1, "textheight", "height", "text", "body", "total"),
		cmp.Or(length(0, "top", "tmargin", "vmargin"), length(1, "margin")),
		length(1, "bottom", "bmargin", "vmargin", "margin"))
}

// points returns a length such as 2.5cm, or 0 if it is none.
func points(length string) float64 {
	units := map[string]float64{"pt": 1, "bp": 1.00375, "pc": 12, "in": 72.27, "cm": 28.4528, "mm": 2.84528, "px": 0.75}
	length = strings.TrimSpace(length)
	if len(length) < 3 {
		return 0
	}
	value, err := strconv.ParseFloat(strings.TrimSpace(length[:len(length)-2]), 64)
	if err != nil || !(value > 0 && value < 1e5) {
		return 0
	}
	return value * units[length[len(length)-2:]]
}
