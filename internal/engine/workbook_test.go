package engine

import (
	"go/format"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/hopbook/hopbook/internal/program/programtest"
)

func TestCellsReadWorkbooks(t *testing.T) {
	onBothEngines(t, func(t *testing.T, opts Options) {
		doc := programtest.Load(t, cells(
			`must(report.ReadTable("d.xlsx")).Numbers("x")`,
			`_, err := report.File("d.xlsx").Sheet("May").ReadTable(); fmt.Println(err)`,
		))
		book := excelize.NewFile()
		if err := book.SetSheetCol("Sheet1", "A1", &[]any{"x", 1.5, 2}); err != nil {
			t.Fatal(err)
		}
		if err := book.SaveAs(filepath.Join(filepath.Dir(doc.Path), "d.xlsx")); err != nil {
			t.Fatal(err)
		}
		got, err := run(t.Context(), t, doc, opts)
		if err != nil {
			t.Fatal(err)
		}
		for i, want := range []string{"[1.5 2]", `d.xlsx: there is no sheet "May"`} {
			if text := got.Cells[i].Items[0].Text; !strings.HasPrefix(text, want) {
				t.Errorf("got %q, want %q", text, want)
			}
		}
	})
}

func TestExportImportsTheWorkbookReaderOnlyIfNeeded(t *testing.T) {
	for name, want := range map[string]int{"d.XLSX": 1, "d.csv": 0} {
		doc := programtest.Load(t, cells(`report.ReadTable("`+name+`")`))
		source, _, err := Export(t.Context(), doc, filepath.Dir(doc.Path))
		if err != nil {
			t.Fatal(err)
		}
		formatted, err := format.Source(source)
		if err != nil || string(formatted) != string(source) || strings.Count(string(source), "lib/xlsx") != want {
			t.Errorf("%s: got %v\n%s", name, err, source)
		}
	}
}
