package page

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"html/template"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/tex/mathfont"
	"github.com/hopbook/hopbook/internal/textfile"
	"github.com/hopbook/hopbook/templates"
)

// theme is the embedded templates, with a project's own in their place.
type theme struct {
	dir      string
	text     map[string]string // by file name
	sheets   []string          // in the order of the cascade
	replaced []sourceFile      // the project's files that change anything
}

// shell is what both page.html and index.html get.
type shell struct {
	PageTitle string // plain text
	Lang      string
	Home      string
	Style     template.CSS
	Script    template.JS
}

// loadTheme reads dir, which may be "". A file there replaces the embedded one
// of its name, and any other style sheet is added after those.
func loadTheme(dir string) (*theme, error) {
	t := &theme{dir: dir, text: map[string]string{}, sheets: templates.StyleSheets()}
	embedded, _ := fs.ReadDir(templates.FS, ".") // an embed.FS cannot fail
	for _, e := range embedded {
		data, _ := fs.ReadFile(templates.FS, e.Name())
		t.text[e.Name()] = string(data)
	}
	if dir == "" {
		return t, nil
	}
	own, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, diag.Errorf(diag.Pos{File: dir}, "", "cannot read the templates: %v", cause(err))
	}
	for _, e := range own {
		name := e.Name()
		_, known := t.text[name]
		if e.IsDir() || strings.HasPrefix(name, ".") || !known && filepath.Ext(name) != ".css" {
			continue
		}
		text, err := readText(filepath.Join(dir, name))
		if err != nil {
			pos := diag.Pos{File: filepath.Join(dir, name)}
			return nil, diag.Errorf(pos, "", "cannot read this template: %v", cause(err))
		}
		if !known {
			t.sheets = append(t.sheets, name)
		} else if text == t.text[name] {
			continue
		}
		sum := sha256.Sum256([]byte(text))
		t.text[name] = text
		digest := hex.EncodeToString(sum[:])
		t.replaced = append(t.replaced, sourceFile{Name: "templates/" + name, Role: "template", SHA256: digest})
	}
	return t, nil
}

func readText(path string) (string, error) {
	const largest = 32 << 20
	switch info, err := os.Stat(path); {
	case err != nil:
		return "", err
	case !info.Mode().IsRegular():
		return "", errors.New("it is not an ordinary file")
	case info.Size() > largest:
		return "", fmt.Errorf("it is larger than %d MB", largest>>20)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	return textfile.Decode(data)
}

func cause(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	return err
}

// mathRules stands in the style until the page's maths is known. No text of a
// report can spell it earlier in the page, where "<" is escaped.
const mathRules = "/*<maths>*/"

func (t *theme) shell(title, lang string) shell {
	style := mathRules + "\n"
	for _, name := range t.sheets {
		style += t.text[name] + "\n"
	}
	script := t.text["page.js"] + "\n" + t.text["chart.js"]
	// Either end tag would close its element early.
	return shell{
		PageTitle: title, Lang: lang,
		Style:  template.CSS(strings.ReplaceAll(style, "</", `<\/`)),
		Script: template.JS(strings.NewReplacer("</s", `<\/s`, "</S", `<\/S`).Replace(script)),
	}
}

func (t *theme) execute(name string, data any) ([]byte, error) {
	set := template.New("")
	for _, file := range []string{"head.html", "claims.html", "provenance.html", name} {
		_, err := set.New(file).Parse(t.text[file])
		if err != nil {
			return nil, t.locate(name, err)
		}
	}
	var b bytes.Buffer
	err := set.ExecuteTemplate(&b, name, data)
	if err != nil {
		return nil, t.locate(name, err)
	}
	page := b.Bytes()
	if len(bytes.TrimSpace(page)) == 0 {
		return nil, t.locate(name, errors.New("it makes an empty page"))
	}
	if !utf8.Valid(page) { // a template lets such bytes through
		page = bytes.ToValidUTF8(page, []byte("\uFFFD"))
	}
	before, after, found := bytes.Cut(page, []byte(mathRules))
	if !found {
		return page, nil
	}
	return slices.Concat(before, []byte(mathfont.CSS(string(after))), after), nil
}

// locate turns an error of html/template into a fault in the project's file.
func (t *theme) locate(name string, err error) error {
	place := regexp.MustCompile(`(?s)^(?:html/)?template: ?([\w.]+)(?::(\d+))?(?::(\d+))?: (?:executing "[^"]*" )?(.*)`)
	pos, msg := diag.Pos{}, err.Error()
	if m := place.FindStringSubmatch(msg); m != nil {
		name, msg = m[1], m[4]
		pos.Line, _ = strconv.Atoi(m[2])
		pos.Col, _ = strconv.Atoi(m[3])
		pos.Col++
	}
	pos.File = filepath.Join(t.dir, name)
	return diag.Errorf(pos, t.text[name], "%s", plainWords(msg))
}

// plainWords rewords the errors that speak of Go's types and not of the template.
func plainWords(msg string) string {
	if strings.HasPrefix(msg, "ends in a non-text context") {
		return "it ends inside a tag, a comment, a script or a style"
	}
	m := regexp.MustCompile(`can't evaluate field (\w+) in type (\S+)`).FindStringSubmatch(msg)
	if m == nil {
		return msg
	}
	var known []string
	for _, t := range []reflect.Type{reflect.TypeFor[view](), reflect.TypeFor[indexView]()} {
		for _, field := range reflect.VisibleFields(t) {
			if t.String() == m[2] && field.IsExported() {
				known = append(known, field.Name)
			}
		}
	}
	return "there is no ." + m[1] + " here" + diag.Suggest(m[1], known)
}
