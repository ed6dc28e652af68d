package latex

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"text/template"

	"github.com/hopbook/hopbook/internal/article"
	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/textfile"
	"github.com/hopbook/hopbook/templates"
)

const templateName = "manuscript.tex"

// form is the template of a manuscript: the built-in one, or a project's own.
type form struct {
	path string
	text string
	own  []article.File // for the provenance; nil if it is the built-in one
}

func loadTemplate(dir string) (*form, error) {
	f := &form{path: filepath.Join(dir, templateName), text: templates.Manuscript}
	if dir == "" {
		return f, nil
	}
	data, err := os.ReadFile(f.path)
	if errors.Is(err, fs.ErrNotExist) {
		return f, nil
	}
	if err == nil {
		f.text, err = textfile.Decode(data)
	}
	if err != nil {
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err
		}
		return nil, diag.Errorf(diag.Pos{File: f.path}, "", "cannot read this template: %v", err)
	}
	f.text = withoutControls(f.text)
	if f.text != templates.Manuscript {
		sum := fmt.Sprintf("%x", sha256.Sum256([]byte(f.text)))
		f.own = []article.File{{Name: "templates/" + templateName, Role: "template", SHA256: sum}}
	}
	return f, nil
}

// execute fills the template. Its actions stand between << and >>, since braces are TeX's.
func (f *form) execute(v *view) (string, error) {
	t, err := template.New("").Delims("<<", ">>").Option("missingkey=zero").
		Funcs(template.FuncMap{"join": strings.Join}).Parse(f.text)
	if err != nil {
		return "", f.locate(err)
	}
	var b strings.Builder
	err = t.Execute(&b, v)
	if err != nil {
		return "", f.locate(err)
	}
	if !strings.Contains(f.text, ".Body") {
		return "", f.locate(errors.New("this template leaves out <<.Body>>, which is the report's text"))
	}
	return b.String(), nil
}

// locate turns an error of text/template into a fault in the project's file.
func (f *form) locate(err error) error {
	pos, message := diag.Pos{File: f.path}, err.Error()
	place := regexp.MustCompile(`(?s)^template: :(\d+)(?::(\d+))?: (?:executing "[^"]*" )?(.*)`)
	if found := place.FindStringSubmatch(message); found != nil {
		pos.Line, _ = strconv.Atoi(found[1])
		pos.Col, _ = strconv.Atoi(found[2])
		pos.Col, message = pos.Col+1, found[3]
	}
	if found := regexp.MustCompile(`can't evaluate field (\w+)`).FindStringSubmatch(message); found != nil {
		var known []string
		for field := range reflect.TypeFor[view]().Fields() {
			known = append(known, field.Name)
		}
		message = "there is no ." + found[1] + " here" + diag.Suggest(found[1], known)
	}
	return diag.Errorf(pos, f.text, "%s", message)
}
