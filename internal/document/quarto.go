package document

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/hopbook/hopbook/internal/diag"
)

// This file answers the settings of Quarto's that are not read here, so that
// none is lost without a word.

func among(words, word string) bool { return slices.Contains(strings.Fields(words), word) }

// needlessKeys ask for what every page does, or speak to an editor.
const needlessKeys = "embed-resources self-contained self-contained-math standalone link-citations link-bibliography " +
	"html-math-method code-copy cache freeze keep-md keep-tex editor editor_options " +
	"project website book manuscript"

// unusedKeys are Quarto's, and near enough to a key that is read to be taken
// for a slip.
const unusedKeys = "image theme name code-tools code-link fig-format fig-align fig-dpi formats page tags note " +
	"toc-expand engines code-block-bg number-offset log lot lof type site pagetitle shorttitle"

const templateAdvice = "to change the page, put its template or CSS in the project's templates folder"

func keyAdvice(key string) string {
	switch key {
	case "references":
		return "put the entries in a BibTeX file, and name it as the bibliography"
	case "css", "template", "template-partials":
		return templateAdvice
	case "include-before-body", "include-after-body":
		return "write {{< include _part.md >}} in the text"
	case "date-format":
		return "the date is shown as it is written"
	case "thanks", "funding", "acknowledgements":
		return "it is not shown; write it in the text, or as a note to the title: ^[Text.]"
	case "draft":
		return "to keep a report off the site, start its file's name with _"
	}
	return ""
}

// unknownSetting answers a key of the front matter that nothing has read.
func (l *loader) unknownSetting(v value) {
	advice, suggestion := keyAdvice(v.key), diag.Suggest(v.key, keysLike(v.key))
	switch {
	case among(needlessKeys, v.key), v.key == "draft" && v.Value == "false":
	case advice != "":
		l.hintf(v.keyPos, "%s has no effect here: %s", v.key, advice)
	case suggestion != "" && !among(unusedKeys, v.key):
		l.hintf(v.keyPos, "%s means nothing in the front matter%s", v.key, suggestion)
	default:
		l.unused = append(l.unused, v)
	}
}

// keysLike returns the keys that key may be a slip for. Journals' formats have keys
// of their own, such as short-title, which is no slip for toc-title.
func keysLike(key string) []string {
	key = strings.ToLower(key)
	return slices.DeleteFunc(slices.Clone(frontKeys), func(known string) bool {
		return !strings.HasPrefix(key, known[:1]) || diag.Distance([]rune(key), []rune(known)) > 2
	})
}

// passOver notes the entries of v, if it is a map, that are not among those read.
func (v value) passOver(read string) {
	if !v.isMap() {
		return
	}
	for _, field := range v.fields() {
		if !among(read, field.key) {
			field.key = v.key + "." + field.key
			v.l.unused = append(v.l.unused, field)
		}
	}
}

// reportUnused names them all in one hint for each file, since a front matter
// copied from a Quarto project has many.
func (l *loader) reportUnused() {
	slices.SortStableFunc(l.unused, func(a, b value) int {
		return cmp.Or(strings.Compare(a.keyPos.File, b.keyPos.File), a.keyPos.Line-b.keyPos.Line)
	})
	var first diag.Pos
	var keys []string
	for i, v := range l.unused {
		if keys == nil {
			first = v.keyPos
		}
		if !slices.Contains(keys, v.key) {
			keys = append(keys, v.key)
		}
		if i+1 == len(l.unused) || l.unused[i+1].keyPos.File != first.File {
			l.hintf(first, "no effect here, and not shown: %s", strings.Join(keys, ", "))
			keys = nil
		}
	}
}

// quartoOptions change only how Quarto sets a result out or stores it, so a
// report that has them still says what its author meant.
const quartoOptions = "cache cache-lazy dependson collapse comment column classes " +
	"code-line-numbers code-overflow code-copy cap-location fig-align fig-asp fig-cap-location " +
	"fig-column fig-dpi fig-env fig-format fig-link fig-pos fig-responsive " +
	"fig-scap filename layout layout-align layout-nrow layout-valign lightbox out-height out-width " +
	"output-location panel renderings tbl-cap-location tbl-column tbl-colwidths tbl-subcap tidy keep-md"

// executeOptions say how Quarto's own engines are run.
const executeOptions = "keep-ipynb keep-hidden ipynb debug daemon-restart"

func (l *loader) unknownOption(v value, known []string) {
	if among(listingOptions, v.key) {
		return // visitListing reads them
	}
	if among(quartoOptions, v.key) || among(executeOptions, v.key) {
		l.hintf(v.keyPos, "Quarto's option %s has no effect here", v.key)
		return
	}
	advice := diag.Suggest(v.key, known)
	switch {
	case v.key == "results":
		advice = `; write "output: asis" or "output: false"`
	case v.key == "file", v.key == "child":
		advice = "; write {{< include _name >}} on a line of its own, in a cell or in the text"
	case v.key == "tags":
		advice = `; parameters are declared under "params:" in the front matter`
	case v.key == "enabled":
		advice = `; to run no cell, write "eval: false"`
	case advice == "":
		advice = "; the options are " + strings.Join(known, ", ")
	}
	l.errorf(v.keyPos, "unknown option %s%s", v.key, advice)
}

var inlineLink = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\[([^][]+)\]\([^()\s]*\)`) })

// plainText is the text of a value that is not read as Markdown. A link leaves its words.
func (v value) plainText() string {
	text := v.text()
	if strings.Contains(text, "](") {
		text = inlineLink().ReplaceAllString(text, "$1")
	}
	for _, mark := range []string{"`{go}", "^", `$\`} {
		if strings.Contains(text, mark) {
			v.l.hintf(v.pos(), "%s is plain text, so its marks are shown as they are written", v.key)
			break
		}
	}
	return text
}
