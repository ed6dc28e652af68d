package report

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/hopbook/hopbook/internal/figure"
	"github.com/hopbook/hopbook/internal/host"
	"github.com/hopbook/hopbook/internal/output"
)

func render(v any, options host.FigureOptions) (*output.Figure, error) {
	f, ok := v.(*Figure)
	if !ok {
		f = Panels(v)
	}
	return figure.Render(f.figure, options)
}

func drawWith(t testing.TB, v any, options host.FigureOptions) *output.Figure {
	t.Helper()
	f, err := render(v, options)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func drawn(t testing.TB, v any) *output.Figure {
	t.Helper()
	return drawWith(t, v, host.FigureOptions{})
}

type fataler interface {
	Helper()
	Fatalf(format string, args ...any)
}

// checkSVG checks that svg is well formed, finite and safe to stand in a page,
// and returns its lines of text.
func checkSVG(t fataler, svg string) (texts []string) {
	t.Helper()
	inText := false
	for d := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return texts
		} else if err != nil {
			t.Fatalf("the SVG is not XML: %v", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if !strings.Contains(" svg rect path image text tspan ", " "+token.Name.Local+" ") {
				t.Fatalf("the SVG has a %s element", token.Name.Local)
			}
			for _, a := range token.Attr {
				if a.Name.Local == "id" || a.Name.Local != "href" &&
					(strings.Contains(a.Value, "NaN") || strings.Contains(a.Value, "Inf")) {
					t.Fatalf("the SVG has %s=%q", a.Name.Local, a.Value)
				}
			}
			if token.Name.Local == "text" {
				inText, texts = true, append(texts, "")
			}
		case xml.EndElement:
			inText = inText && token.Name.Local != "text"
		case xml.CharData:
			if inText {
				texts[len(texts)-1] += string(token)
			}
		}
	}
}

// failure returns the message with which call panics, or "".
func failure(call func()) (message string) {
	defer func() {
		if r := recover(); r != nil {
			message = fmt.Sprint(r)
		}
	}()
	call()
	return ""
}

func valueOf[T any](v T, err error) T {
	must(err)
	return v
}
