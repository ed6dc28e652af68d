package xlsx

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/hopbook/hopbook/internal/datafile"
)

func must[T any](v T, err error) T {
	check(err)
	return v
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

// workbook returns a file with rows in its first sheet.
func workbook(rows ...[]any) *excelize.File {
	f := excelize.NewFile()
	for i, row := range rows {
		check(f.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
	}
	return f
}

func saved(f *excelize.File) []byte { return must(f.WriteToBuffer()).Bytes() }

// edited returns the workbook with the text of its parts replaced.
func edited(workbook []byte, old, replacement string) []byte {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for _, part := range must(zip.NewReader(bytes.NewReader(workbook), int64(len(workbook)))).File {
		text := string(must(io.ReadAll(must(part.Open()))))
		must(io.WriteString(must(w.Create(part.Name)), strings.Replace(text, old, replacement, 1)))
	}
	check(w.Close())
	return b.Bytes()
}

func TestStoredValues(t *testing.T) {
	for _, c := range []struct {
		value    any
		format   any // a built-in one's number, or a custom one
		from1904 bool
		want     string
	}{
		{1.23456789012345, 2, false, "1.23456789012345"},
		{0.125, 9, false, "0.125"},
		{1234567, `#,##0 "days"`, false, "1234567"},
		{5, `[Red]0\m`, false, "5"},
		{1.5e-9, 11, false, "1.5e-09"},
		{true, 0, false, "TRUE"},
		{"007", 14, false, "007"},
		{45352, 14, false, "2024-03-01"},
		{45352, "mmm-yy", false, "2024-03-01"},
		{45352, 14, true, "2028-03-02"},
		{45352 + 11.5/24, `[$-409]d/m/yy\ h:mm:ss.0`, false, "2024-03-01 11:30:00"},
		{0.75, 20, false, "18:00:00"},
		{1.5, "[h]:mm", false, "1.5"},
		{59, 14, false, "1900-02-28"},
	} {
		f, style := workbook([]any{c.value}), new(excelize.Style)
		if custom, ok := c.format.(string); ok {
			style.CustomNumFmt = &custom
		} else {
			style.NumFmt = c.format.(int)
		}
		check(f.SetCellStyle("Sheet1", "A1", "A1", must(f.NewStyle(style))))
		check(f.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &c.from1904}))
		if got, err := sheetText(saved(f), ""); got != c.want+"\n" {
			t.Errorf("%v as %v: got %q, %v", c.value, c.format, got, err)
		}
	}
}

func TestSheetAsATable(t *testing.T) {
	data := saved(workbook(
		[]any{"Notes", nil, nil, "by the way"},
		[]any{"name", "x", "typed", "y"},
		[]any{"two\nlines", 1.234, "1.234", 1},
		nil,
		[]any{"b", 2.5, "1.234,5", "NA"},
	))
	table, hints, err := datafile.Parse("f.xlsx", data, nil, datafile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	table.Decimal = ',' // concerns text, and not the workbook's own numbers
	got := fmt.Sprint(must(table.Numbers("x", nil)), must(table.Numbers("typed", nil)), must(table.Strings("typed")),
		must(table.Numbers("y", new(math.NaN()))), table.Line(1))
	if got != "[1.234 2.5] [1234 1234.5] [1.234 1.234,5] [1 NaN] 5" ||
		!strings.Contains(fmt.Sprint(hints), "row 4 is left out") {
		t.Errorf("got %s, %q", got, hints)
	}
}

func TestChoiceOfSheet(t *testing.T) {
	f := workbook([]any{"hidden"})
	for _, name := range []string{"May", "June", "Blank"} {
		f.SetActiveSheet(must(f.NewSheet(name)))
	}
	check(f.SetCellValue("May", "A1", "first"))
	check(f.SetCellValue("June", "A1", "second"))
	check(f.SetSheetVisible("Sheet1", false))
	for name, want := range map[string]string{
		"": "first", "june": "second", "Sheet1": "hidden", "Blank": `the sheet "Blank" is empty`,
		"July": `there is no sheet "July"; the workbook has "Sheet1", "May", "June", "Blank"`,
	} {
		if got := fmt.Sprint(sheetText(saved(f), name)); !strings.HasPrefix(got, want) {
			t.Errorf("%q: got %s", name, got)
		}
	}
}

func TestAChartIsNotTheFirstSheet(t *testing.T) {
	f := workbook([]any{"hidden"})
	series := []excelize.ChartSeries{{Values: "Data!$A$1:$A$1"}}
	check(f.AddChartSheet("Chart", &excelize.Chart{Type: excelize.Line, Series: series}))
	must(f.NewSheet("Data"))
	check(f.SetCellValue("Data", "A1", 1))
	data := edited(saved(f), `name="Sheet1"`, `name="Sheet1" state="hidden"`)
	if got, err := sheetText(data, ""); got != "1\n" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestNotesAsWideAsTheHeader(t *testing.T) {
	data := saved(workbook(
		[]any{"notes", nil, "in", "cells"}, []any{"more"}, []any{"a", "b", "c", "d"}, []any{1, 2, 3, 4},
	))
	table, _, err := datafile.Parse("f.xlsx", data, nil, datafile.Options{})
	if err != nil || fmt.Sprint(table.Headers(), table.Len()) != "[a b c d] 1" {
		t.Errorf("got %v, %v", table, err)
	}
}

func TestRefusals(t *testing.T) {
	plain := saved(workbook([]any{"x"}, []any{1}, []any{2}))
	sparse := workbook([]any{"x"})
	check(sparse.SetCellValue("Sheet1", "XFD1000", 1))
	var large bytes.Buffer
	w := zip.NewWriter(&large)
	must(w.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: maxUnpacked + 1}))
	check(w.Close())
	for _, c := range []struct {
		data []byte
		want string
	}{
		{plain[:len(plain)/2], "this workbook cannot be read"},
		{edited(plain, "<v>1</v>", "<v>1</w>"), "this workbook cannot be read"},
		{edited(plain, "<v>2</v>", "<f>A2+1</f>"), `row 3, column x: the formula "=A2+1" has no stored value`},
		{saved(sparse), "a sheet may have 10 million cells"},
		{large.Bytes(), "a workbook may be 256 MiB, unpacked"},
	} {
		table, _, err := datafile.Parse("f.xlsx", c.data, nil, datafile.Options{})
		if err == nil {
			_, err = table.Numbers("x", new(math.NaN()))
		}
		if !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}
