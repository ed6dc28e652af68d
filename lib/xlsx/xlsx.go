// Package xlsx lets report.ReadTable read workbooks in a program of your own:
//
//	import _ "github.com/hopbook/hopbook/lib/xlsx"
//
// A report that render runs needs no such line, and "render export" adds it to a
// program that names a workbook.
package xlsx

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/hopbook/hopbook/internal/host"
)

func init() { host.ConvertSheet = sheetText }

// excelize holds a whole sheet in memory, at about ten times its unpacked size.
const (
	maxUnpacked = 256 << 20
	maxCells    = 10_000_000 // from A1 to the last row and column in use
)

// sheetText returns the named sheet of a workbook, or with "" the first, as
// tab-separated text with a record for each row. Dates are in ISO 8601, and text
// that looks like a decimal number has an apostrophe before it.
func sheetText(workbook []byte, name string) (text string, err error) {
	defer func() {
		if r := recover(); r != nil {
			err = damaged(fmt.Errorf("%v", r))
		}
	}()
	if err := checkArchive(workbook); err != nil {
		return "", err
	}
	// With equal limits, nothing is unpacked to a temporary file.
	options := excelize.Options{RawCellValue: true, UnzipSizeLimit: maxUnpacked, UnzipXMLSizeLimit: maxUnpacked}
	file, err := excelize.OpenReader(bytes.NewReader(workbook), options)
	if err != nil {
		return "", damaged(err)
	}
	defer file.Close()
	s, err := openSheet(file, name)
	if err != nil {
		return "", err
	}
	rows, err := s.rows()
	if err != nil {
		return "", err
	}
	var b strings.Builder
	w := csv.NewWriter(&b)
	w.Comma = '\t'
	if err := w.WriteAll(rows); err != nil {
		return "", err
	}
	if strings.TrimSpace(b.String()) == "" {
		return "", fmt.Errorf("the sheet %q is empty; %s", s.name, sheetAdvice(file))
	}
	return b.String(), nil
}

func damaged(cause error) error {
	return fmt.Errorf("this workbook cannot be read (%w); open it in a spreadsheet and save it again, or as CSV", cause)
}

// checkArchive goes by the sizes that the archive states, beyond which package zip does not unpack.
func checkArchive(workbook []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(workbook), int64(len(workbook)))
	if err != nil {
		return damaged(err)
	}
	var size uint64
	isWorkbook := false
	for _, part := range archive.File {
		size += min(part.UncompressedSize64, maxUnpacked+1)
		isWorkbook = isWorkbook || strings.HasSuffix(strings.ToLower(part.Name), "workbook.xml")
	}
	switch {
	case !isWorkbook:
		return errors.New("this is an archive, or a workbook of another kind than .xlsx; " +
			"unpack it, or save it as .xlsx or CSV")
	case size > maxUnpacked:
		return fmt.Errorf("a workbook may be %d MiB, unpacked, and this is larger; save the sheet as CSV",
			maxUnpacked>>20)
	}
	return nil
}

// openSheet finds the named sheet, in any letter case, or else the first that a user sees cells in.
func openSheet(file *excelize.File, name string) (*sheet, error) {
	names := file.GetSheetList()
	i := slices.IndexFunc(names, func(other string) bool {
		if name != "" {
			return strings.EqualFold(strings.TrimSpace(other), strings.TrimSpace(name))
		}
		visible, _ := file.GetSheetVisible(other)
		return visible && !isChart(file, other)
	})
	if exact := slices.Index(names, name); exact >= 0 {
		i = exact
	}
	switch {
	case i < 0 && name == "":
		return nil, fmt.Errorf("no sheet of cells is visible; %s", sheetAdvice(file))
	case i < 0:
		return nil, fmt.Errorf("there is no sheet %q; %s", name, sheetAdvice(file))
	}
	properties, err := file.GetWorkbookProps()
	if err != nil {
		return nil, damaged(err)
	}
	from1904 := properties.Date1904 != nil && *properties.Date1904
	return &sheet{file: file, name: names[i], from1904: from1904, kinds: map[int]numberKind{}}, nil
}

// isChart reports whether a sheet is a chart. excelize tells that only by an
// error, and only after loading the sheet, so one with rows is not asked.
func isChart(file *excelize.File, name string) bool {
	rows, err := file.Rows(name)
	if err != nil {
		return false
	}
	defer rows.Close()
	if rows.Next() {
		return false
	}
	_, err = file.GetSheetProps(name)
	return err != nil
}

func sheetAdvice(file *excelize.File) string {
	names := strings.Join(file.GetSheetList(), `", "`)
	return `the workbook has "` + names + `"; choose with report.File(name).Sheet(sheet).ReadTable()`
}
