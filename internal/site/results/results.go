// Package results is the stored form of what a report computed, results.json,
// and the comparison of two such records.
package results

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/output"
	"github.com/hopbook/hopbook/internal/textfile"
)

// FileName is the name of the record in a report's folder of figures.
const FileName = "results.json"

const version = 1

// ErrNewer is the cause when Decode meets the format of a later release.
var ErrNewer = errors.New("recorded by a newer render")

// Results holds no line number, so that editing the prose leaves it as it is.
type Results struct {
	Version int     `json:"version"`
	Params  []Value `json:"params,omitempty"`
	Claims  []Claim `json:"claims,omitempty"`
	Values  []Value `json:"values,omitempty"`  // named by their inline expressions
	Printed []Block `json:"printed,omitempty"` // named by their cells
	Tables  []Block `json:"tables,omitempty"`
	Figures []Block `json:"figures,omitempty"`
}

// Value is a parameter or the text of an inline expression.
type Value struct {
	Name  string `json:"name"`
	Value string `json:"value"`
	pos   diag.Pos
}

// Claim is a verdict and what it rests on.
type Claim struct {
	Group     string `json:"group,omitempty"`
	Text      string `json:"text"`
	Stated    string `json:"stated"`
	Computed  string `json:"computed"`
	Tolerance string `json:"tolerance,omitempty"`
	Holds     bool   `json:"holds"`
	pos       diag.Pos
}

// Block is CSV or printed text, as lines so that a diff shows the one that changed.
type Block struct {
	Name  string   `json:"name"`
	Lines []string `json:"lines"`
	pos   diag.Pos
}

// NewBlock returns the Block for text.
func NewBlock(name, text string) Block {
	b := Block{Name: name, Lines: []string{}}
	for line := range strings.Lines(storable(text)) {
		b.Lines = append(b.Lines, strings.TrimRight(line, "\r\n"))
	}
	return b
}

// storable returns s as it will be after a trip through JSON.
func storable(s string) string { return strings.ToValidUTF8(s, "\uFFFD") }

// New gathers the results of a run. Its figures and tables come with the names
// that the page gave them.
func New(doc *document.Document, run *output.Run, figures, tables []Block) *Results {
	r := &Results{Version: version, Figures: figures, Tables: tables}
	for _, p := range doc.Params {
		r.Params = append(r.Params, Value{Name: p.Name, Value: storable(p.Text)})
	}
	cells := 0
	for i, code := range doc.Code {
		if code.Inline {
			name := storable(strings.TrimSpace(code.Text))
			r.Values = append(r.Values, Value{name, storable(run.Cells[i].Value), code.Pos})
		} else {
			cells++
		}
		var text strings.Builder
		for _, item := range run.Cells[i].Items {
			text.WriteString(item.Text)
			if item.Failure != nil {
				fmt.Fprintln(&text, "error:", item.Failure.Message)
			}
			if item.Claim != nil {
				r.Claims = append(r.Claims, newClaim(item.Claim, code.Pos))
			}
		}
		if text.Len() > 0 {
			printed := NewBlock(cellName(code, cells), text.String())
			printed.pos = code.Pos
			r.Printed = append(r.Printed, printed)
		}
	}
	return r
}

func cellName(code document.Code, number int) string {
	switch {
	case code.Inline:
		return storable(strings.TrimSpace(code.Text))
	case code.Options.Label != "":
		return code.Options.Label
	}
	return fmt.Sprint("cell ", number)
}

func newClaim(c *output.Claim, pos diag.Pos) Claim {
	computed := c.Exact
	if computed == "" {
		computed = c.Computed
	}
	return Claim{
		storable(c.Group), storable(c.Text), storable(c.Stated), storable(computed), storable(c.Tolerance),
		c.Holds, pos,
	}
}

// Encode returns the content of results.json.
func (r *Results) Encode() []byte {
	var b bytes.Buffer
	enc := json.NewEncoder(&b)
	enc.SetEscapeHTML(false)
	enc.SetIndent("", "  ")
	_ = enc.Encode(r) // strings and a bytes.Buffer cannot fail
	return b.Bytes()
}

// Decode reads the content of results.json; file is its name for errors.
func Decode(file string, data []byte) (*Results, error) {
	damaged := func(pos diag.Pos, text string, cause any) error {
		pos.File = file
		const remedy = "restore this file, or run render to record them afresh"
		return diag.Errorf(pos, text, "the recorded results are damaged (%v); %s", cause, remedy)
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, damaged(diag.Pos{}, "", "not text")
	}
	var r Results
	err = json.Unmarshal([]byte(text), &r)
	if r.Version > version { // before err, since a newer format may not fit this one's types
		return nil, fmt.Errorf("%s: %w (format %d; this one knows %d); upgrade, or choose another folder",
			file, ErrNewer, r.Version, version)
	}
	if bad, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, damaged(posAt(text, bad.Offset), text, bad)
	}
	if bad, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return nil, damaged(posAt(text, bad.Offset), text, "unexpected "+bad.Value)
	}
	if err != nil || r.Version < 1 {
		return nil, damaged(diag.Pos{}, "", "no version")
	}
	// A result under a name that is not read would go unchecked.
	strict := json.NewDecoder(strings.NewReader(text))
	strict.DisallowUnknownFields()
	if err := strict.Decode(new(Results)); err != nil {
		return nil, damaged(diag.Pos{}, "", strings.TrimPrefix(err.Error(), "json: "))
	}
	return &r, nil
}

func posAt(text string, offset int64) diag.Pos {
	before := text[:min(max(int(offset)-1, 0), len(text))]
	return diag.Pos{Line: strings.Count(before, "\n") + 1, Col: len(before) - strings.LastIndexByte(before, '\n')}
}

// Summary counts the results, as in "3 figures, 1 table".
func (r *Results) Summary() string {
	var parts []string
	count := func(n int, noun string) {
		if n > 1 {
			noun += "s"
		}
		if n > 0 {
			parts = append(parts, fmt.Sprint(n, " ", noun))
		}
	}
	count(len(r.Figures), "figure")
	count(len(r.Tables), "table")
	count(len(r.Values), "inline value")
	count(len(r.Claims), "claim")
	count(len(r.Printed), "printed output")
	if parts == nil {
		return "no results"
	}
	return strings.Join(parts, ", ")
}
